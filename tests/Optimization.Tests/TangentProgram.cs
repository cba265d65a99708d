using Google.OrTools.LinearSolver;
using Unknown = Google.OrTools.LinearSolver.Variable;

namespace TrafficPlatform.Optimization.Tests;

/// <summary>
/// A convex QP solved by Kelley's cutting planes: a simplex LP in which each square is held up by ever more of its tangents.
/// It is slow, shares nothing with the solvers' methods, and proves bounds on the optimum from both sides.
/// </summary>
internal sealed class TangentProgram : IDisposable
{
    private const double RelativeGap = 1e-6;
    private const int MaxRounds = 100;

    private readonly Solver simplex = Solver.CreateSolver("CLP");
    private readonly List<(double Weight, Unknown Root, Unknown Square)> squares = [];

    /// <summary>A new unknown.</summary>
    public LinearExpr AtLeast(double least) => 1 * NewUnknown(least);

    public void Require(LinearConstraint constraint) => simplex.Add(constraint);

    public void Charge(double weight, LinearExpr amount)
    {
        if (weight > 0)
        {
            simplex.Objective().SetCoefficient(EqualTo(amount), weight);
        }
    }

    public void ChargeSquare(double weight, LinearExpr amount)
    {
        if (weight > 0)
        {
            squares.Add((weight, EqualTo(amount), NewUnknown(0)));
            simplex.Objective().SetCoefficient(squares[^1].Square, weight);
        }
    }

    /// <summary>Tangents lie below a square, so the LP gives a lower bound. The true cost of its point is an upper bound.</summary>
    public (double Lower, double Upper) Minimise()
    {
        simplex.Objective().SetMinimization();
        for (var round = 0; round < MaxRounds; round++)
        {
            Assert.Equal(Solver.ResultStatus.OPTIMAL, simplex.Solve());
            var points = squares.ConvertAll(term =>
                (term.Root, term.Square, At: term.Root.SolutionValue(), Undercharge: Undercharge(term.Weight, term.Root, term.Square)));
            var (lower, gap) = (simplex.Objective().Value(), points.Sum(point => point.Undercharge));
            if (gap <= RelativeGap * lower)
            {
                return (lower, lower + gap);
            }

            foreach (var (root, square, at, _) in points.Where(point => point.Undercharge > RelativeGap * lower / points.Count))
            {
                Require(square >= (2 * at * root) - (at * at));
            }
        }

        throw new InvalidOperationException($"The bounds did not meet in {MaxRounds} rounds.");
    }

    public void Dispose() => simplex.Dispose();

    private static double Undercharge(double weight, Unknown root, Unknown square) =>
        weight * Math.Max(0, Math.Pow(root.SolutionValue(), 2) - square.SolutionValue());

    private Unknown NewUnknown(double least) => simplex.MakeNumVar(least, double.PositiveInfinity, "");

    private Unknown EqualTo(LinearExpr amount)
    {
        var unknown = NewUnknown(double.NegativeInfinity);
        Require(unknown == amount);
        return unknown;
    }
}
