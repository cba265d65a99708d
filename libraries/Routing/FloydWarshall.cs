using System.Numerics;
using System.Runtime.InteropServices;
using TrafficPlatform.Model;

namespace TrafficPlatform.Routing;

/// <summary>All-pairs shortest paths on the link graph, as in the paper's appendix.</summary>
internal static class FloydWarshall
{
    /// <returns>For each destination, what <see cref="ShortestPaths.CostsTo"/> gives.</returns>
    public static double[][] CostsTo(Network network, IReadOnlyList<int> destinations, double[] linkCosts)
    {
        var links = linkCosts.Length;
        var stride = (links + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;
        var costs = new double[links * stride];
        Array.Fill(costs, double.PositiveInfinity);
        foreach (var movement in network.Movements)
        {
            costs[(movement.From * stride) + movement.To] = linkCosts[movement.To];
        }

        for (var link = 0; link < links; link++)
        {
            costs[(link * stride) + link] = 0;
        }

        for (var via = 0; via < links; via++)
        {
            var onward = MemoryMarshal.Cast<double, Vector<double>>(costs.AsSpan(via * stride, stride));
            for (var from = 0; from < links; from++)
            {
                var toVia = costs[(from * stride) + via];
                if (double.IsFinite(toVia))
                {
                    Relax(MemoryMarshal.Cast<double, Vector<double>>(costs.AsSpan(from * stride, stride)), new Vector<double>(toVia), onward);
                }
            }
        }

        return [.. destinations.Select(destination => Enumerable.Range(0, links).Select(from => costs[(from * stride) + destination]).ToArray())];
    }

    private static void Relax(Span<Vector<double>> row, Vector<double> toVia, ReadOnlySpan<Vector<double>> onward)
    {
        for (var block = 0; block < row.Length; block++)
        {
            row[block] = Vector.MinNative(row[block], toVia + onward[block]);
        }
    }
}
