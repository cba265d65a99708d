using System.Buffers.Binary;
using System.Text;

namespace TrafficPlatform.Sumo;

/// <summary>Builds one TraCI message: its length, and then commands that each start with their own.</summary>
internal sealed class TraciWriter
{
    private byte[] buffer = new byte[4096];
    private int length = sizeof(int);
    private int commandStart = -1;

    /// <summary>Always in the long form, which SUMO accepts for commands of any length.</summary>
    public TraciWriter Command(TraciCommand code)
    {
        EndCommand();
        commandStart = length;
        return Byte(0).Int(0).Byte((byte)code);
    }

    public TraciWriter Byte(byte value)
    {
        Reserve(1)[0] = value;
        return this;
    }

    public TraciWriter Int(int value)
    {
        BinaryPrimitives.WriteInt32BigEndian(Reserve(4), value);
        return this;
    }

    public TraciWriter Double(double value)
    {
        BinaryPrimitives.WriteDoubleBigEndian(Reserve(8), value);
        return this;
    }

    public TraciWriter Text(string value)
    {
        var count = Encoding.UTF8.GetByteCount(value);
        Encoding.UTF8.GetBytes(value, Int(count).Reserve(count));
        return this;
    }

    public TraciWriter Type(TraciType type) => Byte((byte)type);

    public TraciWriter WholeValue(int value) => Type(TraciType.TypeInteger).Int(value);

    public TraciWriter Value(double value) => Type(TraciType.TypeDouble).Double(value);

    public TraciWriter Value(string value) => Type(TraciType.TypeString).Text(value);

    /// <summary>The finished message, valid until the next command starts another.</summary>
    public ReadOnlySpan<byte> Finish()
    {
        EndCommand();
        BinaryPrimitives.WriteInt32BigEndian(buffer, length);
        var message = buffer.AsSpan(0, length);
        (length, commandStart) = (sizeof(int), -1);
        return message;
    }

    private void EndCommand()
    {
        if (commandStart >= 0)
        {
            BinaryPrimitives.WriteInt32BigEndian(buffer.AsSpan(commandStart + 1), length - commandStart);
        }
    }

    private Span<byte> Reserve(int count)
    {
        if (length + count > buffer.Length)
        {
            Array.Resize(ref buffer, 2 * (length + count));
        }

        length += count;
        return buffer.AsSpan(length - count, count);
    }
}
