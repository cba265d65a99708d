using System.Runtime.InteropServices;

namespace TrafficPlatform.Optimization;

/// <summary>A variable, which adds Cost * x + Weight * (x - Centre)^2 to the objective. Both bounds are finite.</summary>
internal readonly record struct Variable(double Lower, double Upper, double Cost = 0, double Weight = 0, double Centre = 0)
{
    /// <summary>The rows already keep it below <see cref="Upper"/>, so a method may ignore that bound.</summary>
    public bool UpperIsImplied { get; init; }

    public bool IsBinary { get; init; }

    public double CostAt(double value) => (Cost * value) + (Weight * (value - Centre) * (value - Centre));

    public double SlopeAt(double value) => Cost + (2 * Weight * (value - Centre));
}

/// <summary>Constant + Coefficient * x[Index]; an index of -1 leaves only the constant.</summary>
internal readonly record struct Affine(int Index, double Coefficient = 1, double Constant = 0)
{
    public static Affine Fixed(double value) => new(-1, 0, value);

    public double At(double[] values) => Index < 0 ? Constant : Constant + (Coefficient * values[Index]);
}

/// <summary>A sparse program with a separable convex objective. A row is a run of <c>Add</c> calls, ended by its relation.</summary>
/// <remarks>The expected sizes only spare its lists from growing.</remarks>
internal sealed class QuadraticProgram(int expectedVariables = 0, int expectedRows = 0, int expectedEntries = 0)
{
    private readonly List<int> lastEntry = new(expectedVariables);
    private double rowConstant;

    public List<Variable> Variables { get; } = new(expectedVariables);

    public List<int> RowStarts { get; } = new(expectedRows + 1) { 0 };

    public List<int> Columns { get; } = new(expectedEntries);

    public List<double> Coefficients { get; } = new(expectedEntries);

    public List<double> RightSides { get; } = new(expectedRows);

    /// <summary>For each row, whether it is an equation. Any other row is at most its right side.</summary>
    public List<bool> IsEquation { get; } = new(expectedRows);

    public double ObjectiveConstant { get; set; }

    public int RowCount => RightSides.Count;

    public MatrixView Matrix =>
        new(CollectionsMarshal.AsSpan(RowStarts), CollectionsMarshal.AsSpan(Columns), CollectionsMarshal.AsSpan(Coefficients));

    public int AddVariable(Variable variable)
    {
        Variables.Add(variable);
        lastEntry.Add(-1);
        return Variables.Count - 1;
    }

    /// <summary>Adds weight * (x - centre)^2 to the objective, merging it with the square that x already has.</summary>
    public void AddSquare(int variable, double weight, double centre)
    {
        var old = Variables[variable];
        var total = old.Weight + weight;
        Variables[variable] = old with { Weight = total, Centre = ((old.Weight * old.Centre) + (weight * centre)) / total };
        ObjectiveConstant += old.Weight * weight / total * (centre - old.Centre) * (centre - old.Centre);
    }

    public QuadraticProgram Add(int variable, double coefficient)
    {
        if (lastEntry[variable] >= RowStarts[^1])
        {
            Coefficients[lastEntry[variable]] += coefficient;
        }
        else if (coefficient != 0)
        {
            lastEntry[variable] = Columns.Count;
            Columns.Add(variable);
            Coefficients.Add(coefficient);
        }

        return this;
    }

    public QuadraticProgram Add(Affine term, double factor)
    {
        rowConstant += factor * term.Constant;
        return term.Index < 0 ? this : Add(term.Index, factor * term.Coefficient);
    }

    public int EqualTo(double rightSide) => EndRow(rightSide, isEquation: true);

    public int AtMost(double rightSide) => EndRow(rightSide, isEquation: false);

    /// <summary>The least that a row may be.</summary>
    public double LeftSide(int row) => IsEquation[row] ? RightSides[row] : double.NegativeInfinity;

    public double Objective(double[] values)
    {
        var total = ObjectiveConstant;
        for (var index = 0; index < Variables.Count; index++)
        {
            total += Variables[index].CostAt(values[index]);
        }

        return total;
    }

    public int EndRow(double rightSide, bool isEquation)
    {
        RightSides.Add(rightSide - rowConstant);
        IsEquation.Add(isEquation);
        RowStarts.Add(Columns.Count);
        rowConstant = 0;
        return RowCount - 1;
    }
}
