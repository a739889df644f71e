namespace Twin.Simulator.Physics;

/// <summary>A first-order autoregressive series of mean 0 and variance 1, from its first value on.</summary>
internal sealed class RedNoise
{
    private readonly RandomStream random;
    private readonly double memory;
    private readonly double novelty;

    /// <param name="correlationSteps">The number of steps over which the correlation falls to 1/e.</param>
    public RedNoise(RandomStream random, double correlationSteps)
    {
        this.random = random;
        memory = Math.Exp(-1 / correlationSteps);
        novelty = Math.Sqrt(1 - (memory * memory));
        Value = random.Normal();
    }

    public double Value { get; private set; }

    public double Next() => Value = (memory * Value) + (novelty * random.Normal());
}
