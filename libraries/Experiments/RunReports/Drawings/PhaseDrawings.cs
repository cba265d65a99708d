using System.Numerics;
using TrafficPlatform.Model;
using static System.Net.WebUtility;

namespace TrafficPlatform.Experiments;

/// <summary>A small picture of each phase of a signal, with the turns that it lets go, in arrows and in words.</summary>
internal sealed record PhaseDrawings(Network Network, NetworkSignal Signal) : Drawing
{
    public const string Note = $"A dashed arrow, and {Compass.GivesWay} in the text, is a turn that gives way. Crossings are not drawn.";

    private const float ArmPixels = 34;

    /// <summary>An arrow's width as a share of the junction's radius, so that it is the same in every picture.</summary>
    private const float ArrowShare = 0.055f;

    /// <summary>Such as "Phase 2" or "Phase 2: side street".</summary>
    public static string NameOf(NetworkSignal signal, int phase) =>
        $"Phase {phase + 1}{(signal.Phases[phase].Name is { } name ? $": {name}" : "")}";

    public override string Draw()
    {
        var (shape, compass) = (new JunctionShape(Network, Signal.Junction), new Compass(Network));
        string Figure(int phase)
        {
            var pen = new JunctionPen(shape, ArmPixels);
            pen.Roads(withLanes: false);
            foreach (var movement in shape.Movements.Where(movement => movement.IsGreenIn(phase)))
            {
                pen.Turn(movement, movement.PermittedPhases.Contains(phase) ? "go gives-way" : "go", ArrowShare * shape.Radius);
            }

            var (name, half) = (NameOf(Signal, phase), new Vector2(shape.Radius + ArmPixels + JunctionShape.LanePixels));
            var served = compass.Served(Signal, phase).DefaultIfEmpty("No vehicles").Select(line => $"<p>{HtmlEncode(line)}</p>");
            return $"<figure><figcaption>{HtmlEncode(name)}</figcaption>{pen.Picture(name, half)}{string.Concat(served)}</figure>";
        }

        return $"<div class=\"drawing stages\">{string.Concat(Enumerable.Range(0, Signal.Phases.Count).Select(Figure))}</div>\n";
    }
}
