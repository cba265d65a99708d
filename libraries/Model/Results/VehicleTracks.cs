namespace TrafficPlatform.Model;

/// <summary>Where a vehicle was.</summary>
/// <param name="Lane">The nearest to the kerb of the stop line's lanes that its own leads to.</param>
/// <param name="DistanceMetres">From its front to the link's stop line.</param>
public readonly record struct TrackPoint(int Vehicle, bool IsCav, int Link, int Lane, float DistanceMetres);

/// <summary>The positions of the vehicles on the road during one cycle, to the nearest half metre.</summary>
/// <param name="FirstSeconds">The time of the first frame.</param>
/// <param name="StepSeconds">The time between frames.</param>
/// <param name="Data">
/// Whole numbers of 7 bits a byte, as <see cref="BinaryWriter"/> writes them. A frame is its count of vehicles, and then each in order of
/// its number. One that is still in its lane and follows the same vehicle as in the frame before is twice its advance. Any other is one
/// more than twice the rise in number, and then twice its lane plus 1 for a CAV, its link, and its distance.
/// </param>
public sealed record VehicleTracks(int FirstSeconds, int StepSeconds, byte[] Data)
{
    public const int CurrentVersion = 1;

    private const float UnitMetres = 0.5f;

    public int Version { get; init; } = CurrentVersion;

    /// <param name="frames">Each in order of the vehicles' numbers.</param>
    public static VehicleTracks Of(int firstSeconds, int stepSeconds, IEnumerable<TrackPoint[]> frames)
    {
        using var data = new MemoryStream();
        using var writer = new BinaryWriter(data);
        TrackPoint[] before = [];
        foreach (var frame in frames)
        {
            writer.Write7BitEncodedInt(frame.Length);
            var (number, next) = (-1, 0);
            foreach (var point in frame)
            {
                next = NextAfter(before, next, number);
                var isSame = next < before.Length && before[next].Vehicle == point.Vehicle
                    && before[next].Link == point.Link && before[next].Lane == point.Lane;
                if (isSame && Units(before[next]) - Units(point) is >= 0 and var advance)
                {
                    writer.Write7BitEncodedInt(2 * advance);
                }
                else
                {
                    writer.Write7BitEncodedInt((2 * (point.Vehicle - number)) + 1);
                    writer.Write7BitEncodedInt((2 * point.Lane) + (point.IsCav ? 1 : 0));
                    writer.Write7BitEncodedInt(point.Link);
                    writer.Write7BitEncodedInt(Units(point));
                }

                number = point.Vehicle;
            }

            before = frame;
        }

        return new VehicleTracks(firstSeconds, stepSeconds, data.ToArray());
    }

    /// <summary>In order of time.</summary>
    public IEnumerable<(int TimeSeconds, TrackPoint[] Vehicles)> Frames()
    {
        using var reader = new BinaryReader(new MemoryStream(Data));
        TrackPoint[] before = [];
        for (var time = FirstSeconds; reader.BaseStream.Position < Data.Length; time += StepSeconds)
        {
            var frame = new TrackPoint[reader.Read7BitEncodedInt()];
            var (number, next) = (-1, 0);
            for (var index = 0; index < frame.Length; index++)
            {
                next = NextAfter(before, next, number);
                var (amount, isNew) = int.DivRem(reader.Read7BitEncodedInt(), 2);
                frame[index] = isNew == 1
                    ? ReadWhole(reader, number + amount)
                    : before[next] with { DistanceMetres = before[next].DistanceMetres - (amount * UnitMetres) };
                number = frame[index].Vehicle;
            }

            yield return (time, before = frame);
        }
    }

    private static TrackPoint ReadWhole(BinaryReader reader, int vehicle)
    {
        var (lane, cav) = int.DivRem(reader.Read7BitEncodedInt(), 2);
        return new TrackPoint(vehicle, cav == 1, reader.Read7BitEncodedInt(), lane, reader.Read7BitEncodedInt() * UnitMetres);
    }

    private static int NextAfter(TrackPoint[] frame, int index, int vehicle)
    {
        while (index < frame.Length && frame[index].Vehicle <= vehicle)
        {
            index++;
        }

        return index;
    }

    private static int Units(in TrackPoint point) => (int)((point.DistanceMetres / UnitMetres) + 0.5f);
}
