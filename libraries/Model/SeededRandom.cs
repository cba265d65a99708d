namespace TrafficPlatform.Model;

/// <summary>
/// SplitMix64. Every vehicle, flow and sensor has a stream of its own, so what one draws never depends on the
/// controller, on other streams or on the .NET version.
/// </summary>
public struct SeededRandom
{
    private ulong state;

    public SeededRandom(long seed, long stream)
    {
        state = Mix(Mix((ulong)seed) + (ulong)stream);
    }

    /// <summary>Uniform on [0, 1).</summary>
    public double NextDouble()
    {
        state += 0x9E3779B97F4A7C15;
        return (Mix(state) >> 11) * (1.0 / (1UL << 53));
    }

    public int NextIndex(int count) => (int)(NextDouble() * count);

    public double NextExponential() => -Math.Log(1 - NextDouble());

    public double NextGaussian() => Math.Sqrt(2 * NextExponential()) * Math.Cos(2 * Math.PI * NextDouble());

    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
