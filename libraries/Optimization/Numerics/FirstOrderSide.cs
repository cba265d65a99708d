using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static TrafficPlatform.Optimization.PackedRows;

namespace TrafficPlatform.Optimization;

/// <summary>
/// The primal or the dual variables of <see cref="FirstOrder"/>. Iterations wait on memory, so they are in single precision.
/// Arrays are in the order of the packed rows, and padded to whole vectors with variables fixed at zero.
/// </summary>
internal sealed unsafe class FirstOrderSide
{
    /// <summary>The vectors in one part of a <see cref="Crew"/>'s job: some microseconds of work.</summary>
    private const int GroupsPerPart = 512;

    /// <summary>Values that decay to zero would become subnormal, which is slow. Adding this and taking it off flushes them.</summary>
    private const float Flush = 1e-12f;

    private const float LeastNorm = 1e-6f;

    /// <summary>A variable that has moved as far as the mean one since the last restart gets steps larger by this share.</summary>
    private const float MoveBonus = 0.5f;

    private const double LeastMeanMove = 1e-9;

    private readonly PackedRows rows;
    private readonly float sign;
    private readonly float[] anchor, latest, lower, upper, pull, curvature, sizes, norms;

    /// <summary>By part, so that their sum does not depend on the threads.</summary>
    private readonly double[] squaredLengths;

    /// <param name="rows">A row for each of this side's variables, and a column for each of the other's.</param>
    /// <param name="sign">Of the product with the other side, in a step.</param>
    public FirstOrderSide(PackedRows rows, float sign)
    {
        (this.rows, this.sign) = (rows, sign);
        float[] Padded() => new float[Lanes * rows.Groups];
        (Current, Reflected, anchor, latest, sizes) = (Padded(), Padded(), Padded(), Padded(), Padded());
        (lower, upper, pull, curvature, norms) = (Padded(), Padded(), Padded(), Padded(), Padded());
        squaredLengths = new double[(rows.Groups + GroupsPerPart - 1) / GroupsPerPart];
    }

    public int Parts => squaredLengths.Length;

    /// <summary>Where the next step starts. It may lie outside the bounds.</summary>
    public float[] Current { get; }

    /// <summary>The start of the last step, mirrored in its end.</summary>
    public float[] Reflected { get; }

    /// <summary>Of the last recorded step.</summary>
    public double SquaredLength => squaredLengths.Sum();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Describe(int index, double least, double most, double linear, double quadratic, double start)
    {
        var place = rows.Places[index];
        (lower[place], upper[place], pull[place], curvature[place]) = ((float)least, (float)most, (float)linear, (float)quadratic);
        latest[place] = Current[place] = anchor[place] = (float)Math.Clamp(start, least, most);
    }

    /// <summary>Where the last recorded step ended, in the program's order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyTo(double[] values)
    {
        var places = rows.Places;
        for (var index = 0; index < places.Length; index++)
        {
            values[index] = latest[places[index]];
        }
    }

    /// <summary>
    /// Guesses how far each variable has yet to go, from the root of its value and from how far it has moved since the last restart.
    /// The few that drift a long way, as the price of a full link does, would otherwise hold up all the rest.
    /// </summary>
    /// <param name="least">Added under the root, so that a variable at zero can still move.</param>
    /// <param name="perUnit">What a unit of the value adds under the root.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Resize(float least, float perUnit)
    {
        var moves = Vector256<float>.Zero;
        for (var index = 0; index < sizes.Length; index += Lanes)
        {
            moves += Vector256.Abs(MoveAt(index));
        }

        var bonus = (float)(MoveBonus / Math.Max(LeastMeanMove, Sum(moves) / Math.Max(1, rows.Places.Length)));
        for (var index = 0; index < sizes.Length; index += Lanes)
        {
            var byValue = Vector256.Sqrt(Vector256.Create(least) + (perUnit * Vector256.Abs(Vector256.Create(latest, index))));
            var byMove = Vector256<float>.One + (bonus * Vector256.Abs(MoveAt(index)));
            (byValue * byMove).CopyTo(sizes, index);
        }
    }

    /// <summary>Steps of one over each row's and column's scaled sum keep the method stable (Pock and Chambolle).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetNorms(int part, FirstOrderSide otherSide)
    {
        fixed (int* starts = rows.Starts, indices = rows.Indices)
        fixed (float* values = rows.Values, other = otherSide.sizes)
        {
            for (int group = part * GroupsPerPart, end = EndOf(part); group < end; group++)
            {
                var sum = Vector256<float>.Zero;
                for (var entry = starts[group]; entry < starts[group + 1]; entry += Lanes)
                {
                    sum += Vector256.Abs(Vector256.Load(values + entry)) * Gather(other, indices + entry);
                }

                var norm = sum / Vector256.Create(sizes, group * Lanes);
                Vector256.MaxNative(norm, Vector256.Create(LeastNorm)).CopyTo(norms, group * Lanes);
            }
        }
    }

    /// <summary>Multiplies the matrix by the other side and takes the step in one pass, so the product never goes to memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(int part, float[] otherSide, float size, float anchorShare, bool records)
    {
        var (length, flush, signs) = (Vector256<float>.Zero, Vector256.Create(Flush), Vector256.Create(sign));
        var (steps, anchorShares) = (Vector256.Create(size), Vector256.Create(anchorShare));
        fixed (int* starts = rows.Starts, indices = rows.Indices)
        fixed (float* values = rows.Values, other = otherSide, current = Current, mirrored = Reflected, start = anchor)
        fixed (float* least = lower, most = upper, linear = pull, quadratic = curvature, norm = norms)
        {
            for (nint group = part * GroupsPerPart, end = EndOf(part); group < end; group++)
            {
                var product = Vector256<float>.Zero;
                for (nint entry = starts[group], last = starts[group + 1]; entry < last; entry += Lanes)
                {
                    product += Vector256.Load(values + entry) * Gather(other, indices + entry);
                }

                var index = group * Lanes;
                var from = Vector256.Load(current + index);
                var weight = Vector256.Load(norm + index);
                var force = Vector256.Load(linear + index) + (signs * product);
                var free = ((weight * from) + (steps * force)) / (weight + (steps * Vector256.Load(quadratic + index)));
                var to = Vector256.MinNative(Vector256.MaxNative(free, Vector256.Load(least + index)), Vector256.Load(most + index));
                var reflected = to + to - from + flush - flush;
                reflected.Store(mirrored + index);
                (reflected + (anchorShares * (Vector256.Load(start + index) - reflected))).Store(current + index);
                if (records)
                {
                    // Processors disagree on the sign of the lesser of two zeros, which flushing also removes.
                    (to + flush - flush).CopyTo(latest, (int)index);
                    length += weight * (to - from) * (to - from);
                }
            }
        }

        if (records)
        {
            squaredLengths[part] = Sum(length);
        }
    }

    /// <summary>Moves the anchor to where the last recorded step ended.</summary>
    /// <returns>How far it moved.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Restart()
    {
        var distance = Vector256<float>.Zero;
        for (var index = 0; index < norms.Length; index += Lanes)
        {
            var move = MoveAt(index);
            distance += Vector256.Create(norms, index) * move * move;
        }

        latest.CopyTo(anchor, 0);
        latest.CopyTo(Current, 0);
        return Math.Sqrt(Sum(distance));
    }

    /// <summary>Lane by lane, because the order of <see cref="Vector256.Sum"/> depends on the processor.</summary>
    private static double Sum(Vector256<float> lanes)
    {
        var sum = 0.0;
        for (var lane = 0; lane < Lanes; lane++)
        {
            sum += lanes[lane];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<float> MoveAt(int index) => Vector256.Create(latest, index) - Vector256.Create(anchor, index);

    private int EndOf(int part) => Math.Min(rows.Groups, (part + 1) * GroupsPerPart);
}
