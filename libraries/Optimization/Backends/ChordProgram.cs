namespace TrafficPlatform.Optimization;

/// <summary>A point near the optimum. The back end starts from its binaries, and chords are short only around it.</summary>
/// <param name="ErrorPerSquare">How far a chord next to it may lie above its square.</param>
internal sealed record Guess(double[] Values, double ErrorPerSquare);

/// <summary>A program with each square replaced by chords, which makes it an LP or a MILP.</summary>
internal sealed class ChordProgram
{
    /// <summary>The first chord's length, in vehicles or seconds.</summary>
    private const double FirstChord = 0.25;

    /// <summary>Each later chord is this share of its distance from the square's centre, which bounds the relative error.</summary>
    private const double ChordGrowth = 0.15;

    /// <summary>HiGHS calls a model invalid if it holds what rounding has left of a zero.</summary>
    private const double LeastCoefficient = 1e-8;

    private readonly Guess? guess;

    /// <summary>For each of the original variables, its index in <see cref="Linear"/>.</summary>
    private readonly int[] places;

    /// <summary>The rows that add up chords come before the original ones.</summary>
    private readonly int firstOriginalRow;

    public ChordProgram(QuadraticProgram program, Guess? guess, CancellationToken cancellation)
    {
        (this.guess, places) = (guess, new int[program.Variables.Count]);
        Linear.ObjectiveConstant = program.ObjectiveConstant;
        foreach (var (index, variable) in program.Variables.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            places[index] = Linear.AddVariable(variable with { Weight = 0 });
            HasBinaries |= variable.IsBinary;
            if (variable.Weight != 0)
            {
                AddChords(index, variable);
            }
        }

        firstOriginalRow = Linear.RowCount;
        for (var row = 0; row < program.RowCount; row++)
        {
            for (var entry = program.RowStarts[row]; entry < program.RowStarts[row + 1]; entry++)
            {
                if (Math.Abs(program.Coefficients[entry]) > LeastCoefficient)
                {
                    Linear.Add(places[program.Columns[entry]], program.Coefficients[entry]);
                }
            }

            Linear.EndRow(program.RightSides[row], program.IsEquation[row]);
        }
    }

    public QuadraticProgram Linear { get; } = new();

    public bool HasBinaries { get; }

    /// <summary>The binaries of <see cref="Linear"/> with their values in the guess, if there is one.</summary>
    public (int Variable, double Value)[] Hints =>
        [.. places.Zip(guess?.Values ?? []).Where(hint => Linear.Variables[hint.First].IsBinary)];

    /// <summary>A solution of <see cref="Linear"/> in the original's variables and rows.</summary>
    public ProgramSolution Restore(ProgramSolution linear) => linear with
    {
        Values = Array.ConvertAll(
            places, place => Linear.Variables[place].IsBinary ? Math.Round(linear.Values[place]) : linear.Values[place]),
        Duals = linear.Duals?[firstOriginalRow..],
    };

    private void AddChords(int index, Variable variable)
    {
        var anchor = Math.Clamp(guess?.Values[index] ?? variable.Centre, variable.Lower, variable.Upper);
        var shortest = guess is null ? FirstChord : Math.Max(FirstChord, 2 * Math.Sqrt(guess.ErrorPerSquare / variable.Weight));
        var growth = guess is null ? ChordGrowth : 1;
        Linear.ObjectiveConstant += variable.Weight * (anchor - variable.Centre) * (anchor - variable.Centre);
        Linear.Add(places[index], 1);
        foreach (var (sign, reach) in new[] { (1, variable.Upper - anchor), (-1, anchor - variable.Lower) })
        {
            for (double from = 0, to; from < reach - 1e-9; from = to)
            {
                to = Math.Min(reach, from + Math.Max(shortest, growth * from));
                var slope = variable.Weight * (from + to + (2 * sign * (anchor - variable.Centre)));
                Linear.Add(Linear.AddVariable(new Variable(0, to - from, slope)), -sign);
            }
        }

        Linear.EqualTo(anchor);
    }
}
