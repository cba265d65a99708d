using System.Numerics;
using System.Runtime.CompilerServices;

namespace TrafficPlatform.Optimization;

/// <summary>
/// The primal or the dual variables of <see cref="FirstOrder"/>. Iterations wait on memory, so they are in single precision.
/// Arrays are padded to whole vectors with variables fixed at zero.
/// </summary>
internal sealed class FirstOrderSide
{
    private readonly int count;
    private readonly float[] anchor, lower, upper, pull, curvature, norms;

    public FirstOrderSide(int count)
    {
        this.count = count;
        float[] Padded() => new float[(count + Vector<float>.Count - 1) / Vector<float>.Count * Vector<float>.Count];
        (Current, Product, anchor, lower, upper, pull, curvature, norms) = (Padded(), Padded(), Padded(), Padded(), Padded(), Padded(), Padded(), Padded());
        Latest = Padded();
        Array.Fill(norms, 1);
    }

    /// <summary>Where the next step starts. It may lie outside the bounds.</summary>
    public float[] Current { get; }

    /// <summary>Before a step, the matrix times the other side; after it, this side's reflection.</summary>
    public float[] Product { get; }

    /// <summary>Where the last recorded step ended.</summary>
    private float[] Latest { get; }

    public void Describe(int index, double least, double most, double linear, double quadratic, double start)
    {
        (lower[index], upper[index], pull[index], curvature[index]) = ((float)least, (float)most, (float)linear, (float)quadratic);
        Latest[index] = Current[index] = anchor[index] = (float)Math.Clamp(start, least, most);
    }

    /// <summary>A variable's steps are divided by its norm.</summary>
    public void SetNorm(int index, double norm) => norms[index] = (float)Math.Max(1e-6, norm);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Values()
    {
        var values = new double[count];
        for (var index = 0; index < count; index++)
        {
            values[index] = Latest[index];
        }

        return values;
    }

    /// <returns>The step's squared length, if it is recorded.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe double Step(float sign, float size, float anchorShare, bool records)
    {
        var length = Vector<float>.Zero;

        // Values that decay to zero would become subnormal, which is slow; adding this and taking it off flushes them.
        var flush = new Vector<float>(1e-12f);
        fixed (float* current = Current, latest = Latest, product = Product, start = anchor, least = lower, most = upper, linear = pull, quadratic = curvature, norm = norms)
        {
            for (var index = 0; index < norms.Length; index += Vector<float>.Count)
            {
                var (from, weight) = (Vector.Load(current + index), Vector.Load(norm + index));
                var free = ((weight * from) + (size * (Vector.Load(linear + index) + (sign * Vector.Load(product + index))))) / (weight + (size * Vector.Load(quadratic + index)));
                var to = Vector.MinNative(Vector.MaxNative(free, Vector.Load(least + index)), Vector.Load(most + index));
                var reflected = to + to - from + flush - flush;
                reflected.Store(product + index);
                (reflected + (anchorShare * (Vector.Load(start + index) - reflected))).Store(current + index);
                if (records)
                {
                    to.Store(latest + index);
                    length += weight * (to - from) * (to - from);
                }
            }
        }

        return Vector.Sum(length);
    }

    /// <returns>How far it has come since the last restart.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Restart()
    {
        var distance = 0.0;
        for (var index = 0; index < count; index++)
        {
            distance += norms[index] * (Latest[index] - anchor[index]) * (Latest[index] - anchor[index]);
            Current[index] = anchor[index] = Latest[index];
        }

        return Math.Sqrt(distance);
    }
}
