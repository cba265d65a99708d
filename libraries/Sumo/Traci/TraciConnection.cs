using System.Buffers.Binary;

namespace TrafficPlatform.Sumo;

/// <summary>
/// A TraCI client that batches. Commands are queued and go out together at the next <see cref="Exchange"/>, so a simulated
/// second costs one round trip however many signals and routes change. Queue changes first, and then questions.
/// </summary>
internal sealed class TraciConnection(Stream stream) : IDisposable
{
    /// <summary>The API of SUMO 1.2 to 1.18, so <see cref="SumoVersion"/> tells those apart. Later ones only add to it.</summary>
    public const int OldestApi = 20;

    private const int LongestReplyBytes = 256 << 20;

    /// <summary>SUMO's marker for a time that is not given: a subscription from now on, for ever.</summary>
    private const double NoTime = -1073741824;

    private readonly TraciWriter writer = new();
    private readonly List<(TraciCommand Command, Action<string>? OnRefusal)> changes = [];
    private byte[] reply = new byte[1 << 16];

    /// <summary>SUMO's name and version.</summary>
    public string CheckVersion()
    {
        writer.Command(TraciCommand.CmdGetversion);
        var reader = Exchange();
        reader.Accepted(TraciCommand.CmdGetversion);
        var version = reader.Command(TraciCommand.CmdGetversion);
        var (api, name) = (version.Int(), version.Text());
        return api >= OldestApi ? name : throw new SumoException($"{name} speaks TraCI {api}, and {OldestApi} or later is needed. Install SUMO 1.15 or later.");
    }

    /// <summary>Queues a change. Its value is written to the writer that is returned.</summary>
    /// <param name="onRefusal">Gets SUMO's reason. Without it, a refusal throws.</param>
    public TraciWriter Set(TraciCommand command, TraciVariable variable, string id, Action<string>? onRefusal = null)
    {
        changes.Add((command, onRefusal));
        return writer.Command(command).Byte((byte)variable).Text(id);
    }

    public TraciWriter SetVehicle(TraciVariable variable, string id, Action<string>? onRefusal = null) =>
        Set(TraciCommand.CmdSetVehicleVariable, variable, id, onRefusal);

    /// <summary>Queues a question about a vehicle, to be read with <see cref="TraciReader.Answer"/>.</summary>
    public void Ask(TraciVariable variable, string id) => writer.Command(TraciCommand.CmdGetVehicleVariable).Byte((byte)variable).Text(id);

    /// <summary>Queues a subscription. SUMO answers with a status and the present values.</summary>
    public void Subscribe(TraciCommand command, string id, params ReadOnlySpan<TraciVariable> variables)
    {
        BeginSubscription(command, id);
        List(variables);
    }

    /// <summary>Queues a subscription to whoever is within some distance of an edge.</summary>
    public void SubscribeToPeopleNear(string edge, double metres, params ReadOnlySpan<TraciVariable> variables)
    {
        BeginSubscription(TraciCommand.CmdSubscribeEdgeContext, edge).Byte((byte)TraciCommand.CmdGetPersonVariable).Double(metres);
        List(variables);
    }

    /// <summary>Runs SUMO up to a time on its own clock, and returns a reader at the number of subscription results.</summary>
    /// <param name="spansSteps">Whether that takes several of SUMO's steps. It then drops the statuses of the message's other commands.</param>
    public TraciReader Step(double untilSeconds, bool spansSteps)
    {
        if (spansSteps && changes.Count > 0)
        {
            Exchange();
        }

        writer.Command(TraciCommand.CmdSimstep).Double(untilSeconds);
        var reader = Exchange();
        reader.Accepted(TraciCommand.CmdSimstep);
        return reader;
    }

    public void Close()
    {
        writer.Command(TraciCommand.CmdClose);
        Exchange().Accepted(TraciCommand.CmdClose);
    }

    /// <summary>Sends the queue, and returns a reader at the first answer. It is valid until the next exchange.</summary>
    public TraciReader Exchange()
    {
        stream.Write(writer.Finish());
        var reader = new TraciReader(Receive());
        foreach (var (command, onRefusal) in changes)
        {
            if (onRefusal is null)
            {
                reader.Accepted(command);
            }
            else if (reader.Refusal(command) is { } reason)
            {
                onRefusal(reason);
            }
        }

        changes.Clear();
        return reader;
    }

    public void Dispose() => stream.Dispose();

    private TraciWriter BeginSubscription(TraciCommand command, string id) =>
        writer.Command(command).Double(NoTime).Double(NoTime).Text(id);

    private void List(ReadOnlySpan<TraciVariable> variables)
    {
        writer.Byte((byte)variables.Length);
        foreach (var variable in variables)
        {
            writer.Byte((byte)variable);
        }
    }

    private ReadOnlySpan<byte> Receive()
    {
        var received = stream.ReadAtLeast(reply, sizeof(int));
        var length = BinaryPrimitives.ReadInt32BigEndian(reply);
        if (length < received || length > LongestReplyBytes)
        {
            throw new SumoException($"SUMO's reply does not follow the TraCI protocol: it claims to be {length} bytes long.");
        }

        while (received < length)
        {
            if (received == reply.Length)
            {
                Array.Resize(ref reply, 2 * reply.Length);
            }

            received += stream.ReadAtLeast(reply.AsSpan(received, Math.Min(length, reply.Length) - received), 1);
        }

        return reply.AsSpan(sizeof(int), length - sizeof(int));
    }
}
