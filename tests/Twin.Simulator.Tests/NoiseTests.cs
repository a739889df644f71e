using MathNet.Numerics.Statistics;
using Twin.Core.Telemetry;

namespace Twin.Simulator.Tests;

/// <summary>The scatter of the energy ratio, measured as on real turbines: against a binned curve, at partial load.</summary>
public sealed class NoiseTests
{
    private const int Fortnight = 14;

    [Fact]
    public void Days_and_fortnights_scatter_as_at_La_Haute_Borne()
    {
        List<double> daily = [],
            fortnightly = [],
            relative = [];
        for (var seed = 1; seed <= 12; seed++)
        {
            // Five months of four turbines, as the real figures were taken from.
            var run = FarmRun.Of(
                new Scenario
                {
                    Seed = seed,
                    Turbines = 4,
                    Days = 11 * Fortnight,
                    Start = new DateTime(2015, seed, 1, 0, 0, 0, DateTimeKind.Utc),
                }
            );
            var days = run.Samples.Select(samples => EnergyRatios(samples, 1)).ToArray();
            var fortnights = run.Samples.Select(samples => EnergyRatios(samples, Fortnight)).ToArray();
            daily.AddRange(days.Select(ratios => ratios.Where(double.IsFinite).Variance()));
            fortnightly.AddRange(fortnights.Select(ratios => ratios.Variance()));
            relative.AddRange(
                fortnights.Select(own =>
                    own.Select((ratio, period) => ratio / fortnights.Where(other => other != own).Select(other => other[period]).Median())
                        .Variance()
                )
            );
        }

        Assert.Multiple(
            () => AssertDeviationPct("day", daily, 5, 6),
            () => AssertDeviationPct("fortnight", fortnightly, 1.7, 2.4),
            () => AssertDeviationPct("fortnight against the others", relative, 1, 1.7)
        );
    }

    [Theory]
    [InlineData(2, 1.7, 2.3)]
    [InlineData(0, 0, 0.7)]
    [Trait("Kind", "Trial")]
    public void Yearly_means_wander_as_much_as_the_scenario_says(double wanderPct, double leastPct, double mostPct)
    {
        var variances = Enumerable
            .Range(1, wanderPct > 0 ? 16 : 2)
            .Select(seed =>
                FarmRun.Of(
                    new Scenario
                    {
                        Seed = seed,
                        Turbines = 1,
                        Days = 8 * 365,
                        WanderPct = wanderPct,
                    }
                )
            )
            .Select(run => EnergyRatios(run.Samples[0], 365).Variance());

        AssertDeviationPct("year", variances, leastPct, mostPct);
    }

    private static void AssertDeviationPct(string period, IEnumerable<double> variances, double least, double most)
    {
        var deviationPct = 100 * Math.Sqrt(variances.Average());
        TestContext.Current.TestOutputHelper!.WriteLine($"SD of the energy ratio per {period}: {deviationPct:0.00} %");
        Assert.InRange(deviationPct, least, most);
    }

    private static double[] EnergyRatios(List<Sample> samples, int days)
    {
        const int LeastSlots = 36;
        var periodSlots = days * EventTime.SlotsPerDay;
        var bins = samples.Select(PartialLoadBin).ToArray();
        var curve = new (double SumKw, int Count)[bins.Max() + 1];
        for (var slot = 0; slot < bins.Length; slot++)
        {
            curve[bins[slot]].SumKw += samples[slot][Signal.PowerKw];
            curve[bins[slot]].Count++;
        }

        var periods = new (double ActualKw, double ExpectedKw, int Slots)[samples.Count / periodSlots];
        foreach (var slot in Enumerable.Range(0, bins.Length).Where(slot => bins[slot] > 0))
        {
            ref var period = ref periods[slot / periodSlots];
            period.ActualKw += samples[slot][Signal.PowerKw];
            period.ExpectedKw += curve[bins[slot]].SumKw / curve[bins[slot]].Count;
            period.Slots++;
        }

        return [.. periods.Select(period => period.Slots >= LeastSlots ? period.ActualKw / period.ExpectedKw : double.NaN)];
    }

    /// <summary>Bins of 0.1 m/s, corrected for density; 0 outside partial load.</summary>
    private static int PartialLoadBin(Sample sample)
    {
        var density = sample[Signal.PressureHpa] * 100 / 287.05 / (sample[Signal.TemperatureC] + 273.15);
        var windMs = sample[Signal.WindSpeedMs] * Math.Cbrt(density / 1.225);
        return windMs is > 4 and < 11 ? (int)(windMs * 10) : 0;
    }
}
