using TrafficPlatform.Model;

namespace TrafficPlatform.Scenarios;

/// <summary>Checks what lies along a link: its turn bays and its driveway.</summary>
internal static class LaneCheck
{
    public static void Run(string path, Link link, ProblemList problems)
    {
        if (link.DrivewayMetres >= link.LengthMetres)
        {
            problems.Add($"{path}.drivewayMetres", $"{link.DrivewayMetres} m must be less than the link's {link.LengthMetres} m.");
        }

        HashSet<int> bays = [];
        foreach (var (index, bay) in (link.Bays ?? []).Index())
        {
            if (bay.Lane >= link.Lanes || !bays.Add(bay.Lane))
            {
                problems.Add($"{path}.bays[{index}].lane", $"Name each lane at most once, by a number from 0 to {link.Lanes - 1}.");
            }

            if (bay.LengthMetres >= link.LengthMetres)
            {
                problems.Add($"{path}.bays[{index}].lengthMetres", $"A bay must be shorter than its link's {link.LengthMetres} m.");
            }
        }

        if (bays.Count > 0 && link.Lanes is > 0 and <= Link.MostLanes && !FullLanesLieTogether(link, bays))
        {
            problems.Add($"{path}.bays", $"A link needs a lane of its full length, and a bay cannot lie between two of those.");
        }
    }

    private static bool FullLanesLieTogether(Link link, HashSet<int> bays) =>
        Enumerable.Range(0, link.Lanes).Except(bays).ToList() is [_, ..] full && full[^1] - full[0] + 1 == full.Count;
}
