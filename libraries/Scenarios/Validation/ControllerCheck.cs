using TrafficPlatform.Model;

namespace TrafficPlatform.Scenarios;

/// <summary>
/// Checks that a controller's own timing is that of its signal, so that a sheet cannot print other clearances than were run.
/// </summary>
internal static class ControllerCheck
{
    private const string Advice = "Change both, or delete 'controller' to have sheets show the whole seconds.";

    public static void Run(string path, Signal signal, ProblemList problems)
    {
        if (signal.Controller is not { } controller)
        {
            return;
        }

        var (rings, numbers) = (signal.RingPhases ?? [], controller.Phases.Select(phase => phase.Number).Order().ToList());
        if (numbers.Count == 0 || !numbers.SequenceEqual(rings.Select(ring => ring.Number).Order()))
        {
            problems.Add($"{path}.phases", $"They need the same numbers as the signal's ringPhases. {Advice}");
            return;
        }

        if (controller.ReferencePhases.Count == 0 || controller.ReferencePhases.Except(numbers).Any())
        {
            problems.Add($"{path}.referencePhases", $"Name one or two of the phases {string.Join(", ", numbers)}.");
        }

        foreach (var (index, phase) in controller.Phases.Index())
        {
            var ring = rings.First(ring => ring.Number == phase.Number);
            var yellowSeconds = Math.Ceiling(phase.YellowSeconds);
            if (ring.YellowSeconds != yellowSeconds || ring.AllRedSeconds != phase.WholeClearanceSeconds - yellowSeconds)
            {
                var rounded = $"the {ring.YellowSeconds} s and {ring.AllRedSeconds} s of its ring phase";
                problems.Add($"{path}.phases[{index}]", $"Its yellow and all-red do not round to {rounded}. {Advice}");
            }
        }
    }
}
