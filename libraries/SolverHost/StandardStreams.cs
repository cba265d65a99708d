using System.Text.Json;
using TrafficPlatform.Contracts;
using TrafficPlatform.Model;

namespace TrafficPlatform.SolverHost;

/// <summary>A plugin's side of the JSON lines that <c>--plugin</c> speaks.</summary>
internal static class StandardStreams
{
    public static bool AreWanted => Environment.GetEnvironmentVariable(PluginGreeting.Variable) is { Length: > 0 };

    public static int Serve(IPhaseController controller) => Serve<ChoosePhases, PhasesChosen>(
        PluginGreeting.Of(PluginKind.Junction, SolverInfo.OfJunctions(controller)),
        request => request.AnswerBy(controller, CancellationToken.None));

    public static int Serve(ISolver solver)
    {
        (string Hash, Network Network)? known = null;
        return Serve<SolveCycle, PluginPlan>(PluginGreeting.Of(PluginKind.Solver, SolverInfo.Of(solver)), message =>
        {
            known = known?.Hash == message.ScenarioHash ? known : (message.ScenarioHash, new Network(message.Scenario));
            var request = new SolveRequest(known!.Value.Network, message.State, message.Costs) { WarmStart = message.WarmStart };
            var decision = SolveStage.Run(solver, request, CancellationToken.None);
            var plan = SolveConsumer.Sendable(decision.Plan);
            return new PluginPlan { Plan = plan, WarmStart = plan?.WarmStart, Error = decision.Error };
        });
    }

    private static int Serve<TRequest, TAnswer>(PluginGreeting greeting, Func<TRequest, TAnswer> answer)
    {
        using var input = new StreamReader(Console.OpenStandardInput());
        using var output = new StreamWriter(Console.OpenStandardOutput()) { AutoFlush = true, NewLine = "\n" };

        // Whatever the user's code prints must stay out of the messages.
        Console.SetOut(Console.Error);
        output.WriteLine(JsonSerializer.Serialize(greeting, TrafficJson.Compact));
        while (input.ReadLine() is { } line)
        {
            var request = JsonSerializer.Deserialize<TRequest>(line, TrafficJson.Compact)!;
            output.WriteLine(JsonSerializer.Serialize(answer(request), TrafficJson.Compact));
        }

        return 0;
    }
}
