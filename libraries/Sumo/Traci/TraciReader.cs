using System.Buffers.Binary;
using System.Text;

namespace TrafficPlatform.Sumo;

/// <summary>Reads a TraCI reply in place. Anything short or unexpected throws <see cref="SumoException"/>.</summary>
internal ref struct TraciReader(ReadOnlySpan<byte> bytes)
{
    private ReadOnlySpan<byte> rest = bytes;

    public byte Byte() => Take(1)[0];

    public int Int() => BinaryPrimitives.ReadInt32BigEndian(Take(4));

    public double Double() => BinaryPrimitives.ReadDoubleBigEndian(Take(8)) is var value && double.IsFinite(value) ? value : throw Garbled("a number is not finite");

    /// <summary>A string, undecoded.</summary>
    public ReadOnlySpan<byte> Bytes() => Take(Int());

    public string Text() => Encoding.UTF8.GetString(Bytes());

    /// <summary>An item of a compound, each of which starts with its type.</summary>
    public int WholeValue()
    {
        Expect((byte)TraciType.TypeInteger);
        return Int();
    }

    /// <inheritdoc cref="WholeValue"/>
    public double Value()
    {
        Expect((byte)TraciType.TypeDouble);
        return Double();
    }

    /// <inheritdoc cref="WholeValue"/>
    public ReadOnlySpan<byte> TextValue()
    {
        Expect((byte)TraciType.TypeString);
        return Bytes();
    }

    /// <summary>The length of a list whose items take at least a byte each.</summary>
    public int Count() => Int() is >= 0 and var count && count <= rest.Length ? count : throw Garbled("a list is longer than its message");

    /// <summary>The content of the next command, whose length is one byte, or a zero and then four.</summary>
    public TraciReader Command(out TraciCommand code)
    {
        var length = Byte();
        var command = new TraciReader(Take(length > 0 ? length - 1 : Int() - 5));
        code = (TraciCommand)command.Byte();
        return command;
    }

    public TraciReader Command(TraciCommand expected)
    {
        var command = Command(out var code);
        return code == expected ? command : throw Garbled($"0x{(byte)code:X2} came in place of {expected}");
    }

    /// <summary>Reads the status of a command, and returns SUMO's reason if it was refused.</summary>
    public string? Refusal(TraciCommand command)
    {
        var status = Command(command);
        return status.Byte() == 0 ? null : status.Text();
    }

    public void Accepted(TraciCommand command)
    {
        if (Refusal(command) is { } reason)
        {
            throw new SumoException($"SUMO refused a command: {reason}");
        }
    }

    /// <summary>The answer to <see cref="TraciConnection.Ask"/>, positioned at its value.</summary>
    public TraciReader Answer(TraciVariable variable, TraciType type)
    {
        Accepted(TraciCommand.CmdGetVehicleVariable);
        var answer = Command(TraciCommand.ResponseGetVehicleVariable);
        answer.Expect((byte)variable);
        answer.Bytes();
        answer.Expect((byte)type);
        return answer;
    }

    /// <summary>Moves to the value of a subscription's next variable.</summary>
    public void Variable(TraciVariable variable, TraciType type)
    {
        var head = Take(3);
        if (head[0] != (byte)variable || head[1] != 0 || head[2] != (byte)type)
        {
            throw Garbled($"there is no value for {variable}");
        }
    }

    public void Expect(byte value)
    {
        if (Byte() != value)
        {
            throw Garbled($"0x{value:X2} is missing");
        }
    }

    private static SumoException Garbled(string cause) => new($"SUMO's reply does not follow the TraCI protocol: {cause}.");

    private ReadOnlySpan<byte> Take(int count)
    {
        if ((uint)count > (uint)rest.Length)
        {
            throw Garbled("it ends too early");
        }

        var taken = rest[..count];
        rest = rest[count..];
        return taken;
    }
}
