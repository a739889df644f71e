namespace Twin.Simulator.Physics;

/// <summary>
/// The SplitMix64 generator. <see cref="Random"/> does not promise the same numbers for a seed in the next version of
/// .NET, and its seeded form is several times slower.
/// </summary>
internal sealed class RandomStream
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;
    private ulong state;

    /// <param name="stream">Streams of one seed are independent of each other.</param>
    public RandomStream(int seed, int stream) => state = Mix(((ulong)(uint)seed << 32) | (uint)stream);

    /// <summary>Uniform between the bounds.</summary>
    public double Between(double low, double high) => low + ((high - low) * (long)(Next() >> 11) / (1L << 53));

    /// <summary>Mean 0 and variance 1, and close to normal: the sum of four uniform 16-bit numbers.</summary>
    public double Normal()
    {
        const double Mean = 2.0 * ushort.MaxValue;
        const double InverseDeviation = 1.7320508075688772 / 65536;
        var bits = Next();
        var sum = (int)((bits & 0xFFFF) + ((bits >> 16) & 0xFFFF) + ((bits >> 32) & 0xFFFF) + (bits >> 48));
        return (sum - Mean) * InverseDeviation;
    }

    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    private ulong Next() => Mix(state += GoldenGamma);
}
