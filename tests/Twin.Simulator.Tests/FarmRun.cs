using Twin.Core.Telemetry;

namespace Twin.Simulator.Tests;

/// <summary>A whole scenario, held in memory.</summary>
internal sealed record FarmRun(List<Sample>[] Samples, IReadOnlyList<TurbineTruth> Truth)
{
    public static FarmRun Of(Scenario scenario) => Of(new SyntheticFarm(scenario));

    public static FarmRun Of(SyntheticFarm farm, int mostSteps = int.MaxValue)
    {
        var all = farm.Turbines.Select(_ => new List<Sample>()).ToArray();
        var samples = new Sample[all.Length];
        var present = new bool[all.Length];
        for (var step = 0; step < mostSteps && farm.Next(samples, present); step++)
        {
            for (var turbine = 0; turbine < all.Length; turbine++)
            {
                if (present[turbine])
                {
                    all[turbine].Add(samples[turbine]);
                }
            }
        }

        return new FarmRun(all, farm.Truth);
    }

    public double[] Series(Signal signal, int turbine = 0) => [.. Samples[turbine].Select(sample => sample[signal])];
}
