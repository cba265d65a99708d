using System.Numerics;
using TrafficPlatform.Model;

namespace TrafficPlatform.Web.Dashboard;

/// <summary>Where junctions are drawn: at their coordinates, or by a spring layout if the scenario gives none.</summary>
internal static class JunctionLayout
{
    private const int Rounds = 300;

    /// <summary>The layout takes quadratic time. A larger network without coordinates stays on its starting circle.</summary>
    private const int MostSprung = 300;

    public static Dictionary<string, Vector2> Of(Scenario scenario)
    {
        Vector2[] places = [.. scenario.Junctions.Select(junction => new Vector2((float)junction.X, (float)junction.Y))];
        if (places.Length > 1 && places.All(place => place == places[0]))
        {
            places = [.. places.Select((_, index) => Vector2.Transform(new Vector2(-40f * places.Length, 0), Matrix3x2.CreateRotation(index * MathF.Tau / places.Length)))];
            if (places.Length <= MostSprung)
            {
                Relax(scenario, places);
            }
        }

        return scenario.Junctions.Zip(places).ToDictionary(pair => pair.First.Id, pair => pair.Second);
    }

    /// <summary>Fruchterman and Reingold's method: all junctions repel, links attract, and steps shrink.</summary>
    private static void Relax(Scenario scenario, Vector2[] places)
    {
        var index = scenario.Junctions.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
        var edges = scenario.Links.Where(link => link is { From: not null, To: not null }).Select(link => (A: index[link.From!], B: index[link.To!])).ToArray();
        const float spacing = 250;
        for (var round = Rounds; round > 0; round--)
        {
            var forces = Array.ConvertAll(places, place => places.Aggregate(
                place * -0.05f, (sum, other) => sum + ((place - other) * (spacing * spacing / Math.Max(1, Vector2.DistanceSquared(place, other))))));
            foreach (var (a, b) in edges)
            {
                var pull = (places[b] - places[a]) * (Vector2.Distance(places[a], places[b]) / spacing);
                forces[a] += pull;
                forces[b] -= pull;
            }

            for (var junction = 0; junction < places.Length; junction++)
            {
                places[junction] += forces[junction] * Math.Min(0.2f, round / Math.Max(1, forces[junction].Length()));
            }
        }
    }
}
