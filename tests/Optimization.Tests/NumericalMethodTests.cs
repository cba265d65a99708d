namespace TrafficPlatform.Optimization.Tests;

/// <summary>Three independent methods must agree on random networks.</summary>
public class NumericalMethodTests
{
    [Fact]
    public void The_interior_point_method_converges_to_a_plan_that_plays_out_as_it_says()
    {
        foreach (var seed in Enumerable.Range(1, 400))
        {
            var request = RandomCity.Request(seed);
            var solved = Cases.Solve(request);

            Assert.True(solved.Solution is { Method: InteriorPoint.Name, Converged: true }, $"Seed {seed}: {solved.Solution.Method}");
            Assert.True(solved.Gap < 1e-3, $"Seed {seed}: gap {solved.Gap}");
            Assert.Equal(solved.Program.Objective(solved.Solution.Values), solved.Trajectory.Objective, 1e-3 * (1 + solved.Trajectory.Objective));
            Assert.All(solved.Program.Variables.Zip(solved.Solution.Values), pair => Assert.InRange(pair.First.Upper, pair.Second - 0.01, 1e6));
            Assert.Null(PlanCheck.Problem(request.Network, solved.ToPlan()));
        }
    }

    [Theory]
    [InlineData(SolverBackend.Clp, 24)]
    [InlineData(SolverBackend.Highs, 8)]
    [InlineData(SolverBackend.Glop, 2)]
    [InlineData(SolverBackend.Cbc, 2)]
    [InlineData(SolverBackend.Scip, 2)]
    [InlineData(SolverBackend.Pdlp, 1)]
    public void OR_Tools_comes_close_to_it_and_never_beats_it(SolverBackend backend, int networks)
    {
        foreach (var seed in Enumerable.Range(1, networks))
        {
            var exact = Cases.Solve(RandomCity.Request(seed)).Trajectory.Objective;
            var chords = Cases.Solve(RandomCity.Request(seed, backend));

            Assert.StartsWith(backend.ToString(), chords.Solution.Method, StringComparison.OrdinalIgnoreCase);
            Assert.InRange(chords.Trajectory.Objective, (exact * (1 - 1e-4)) - 1e-3, (exact * 1.005) + 0.5);
        }
    }

    [Fact]
    public void The_first_order_method_brackets_its_optimum_within_one_per_cent()
    {
        foreach (var seed in Enumerable.Range(1, 60))
        {
            var exact = Cases.Solve(RandomCity.Request(seed));
            var (problem, headways) = (exact.Problem, exact.FirstHeadways);
            var model = ConvexSolver.Build(problem, headways);
            Trajectory Play(Decisions decisions) => new(problem, decisions, (_, _) => headways);

            var solution = new ConvexProblem(problem, model, Play).SolveFirstOrder(new Deadline(600, default));

            var optimum = exact.Trajectory.Objective;
            Assert.True(solution is { Converged: true } && solution.Bound <= optimum + 1e-6, $"Seed {seed}");
            Assert.InRange(Play(model.Read(solution.Values)).Objective, (optimum * (1 - 1e-4)) - 1e-3, (optimum * 1.01) + 0.01);
        }
    }

    [Fact]
    public void A_program_with_a_known_optimum_gives_its_values_and_duals()
    {
        // min (x - 4)^2 + 2 y^2 with x + y = 6 and x <= 5: x = 5 and y = 1, where a unit more of the sum costs 4 and of the limit saves 2.
        var program = new QuadraticProgram();
        var (x, y) = (program.AddVariable(new Variable(-10, 10, Weight: 1, Centre: 4)), program.AddVariable(new Variable(0, 10, Weight: 2)));
        program.Add(x, 1).Add(y, 1).EqualTo(6);
        program.Add(x, 1).AtMost(5);

        var solution = InteriorPoint.Prepare(program, double.MaxValue)!.Solve(new Deadline(600, default))!;

        Assert.Equal([5, 1, 4, -2], solution.Values.Concat(solution.Duals!).Select(value => Math.Round(value, 3)));
        Assert.True(solution is { PrimalResidual: < 1e-5, DualResidual: < 1e-4 });
    }

    [Fact]
    public void An_infeasible_program_is_not_reported_as_solved()
    {
        var program = new QuadraticProgram();
        program.Add(program.AddVariable(new Variable(0, 1, Weight: 1)), 1).EqualTo(2);

        Assert.Null(InteriorPoint.Prepare(program, double.MaxValue)!.Solve(new Deadline(600, default)));
    }
}
