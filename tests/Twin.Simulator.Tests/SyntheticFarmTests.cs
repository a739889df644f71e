using MathNet.Numerics.Statistics;
using Twin.Core.Telemetry;

namespace Twin.Simulator.Tests;

public sealed class SyntheticFarmTests
{
    [Fact]
    public void The_seed_decides_the_samples()
    {
        static double[] Power(int seed) => FarmRun.Of(new Scenario { Seed = seed, Days = 3 }).Series(Signal.PowerKw);

        Assert.Equal(Power(5), Power(5));
        Assert.NotEqual(Power(5), Power(6));
    }

    [Fact]
    public void The_wind_is_Weibull_and_persists_for_hours()
    {
        var wind = FarmRun
            .Of(
                new Scenario
                {
                    Turbines = 1,
                    Days = 4 * 365,
                    MeanWindMs = 8,
                    WeibullShape = 2,
                }
            )
            .Series(Signal.WindSpeedMs);

        // At shape 2, the deviation is √(4/π − 1) = 0.523 of the mean.
        Assert.InRange(wind.Mean(), 7.5, 8.5);
        Assert.InRange(wind.StandardDeviation() / wind.Mean(), 0.49, 0.57);
        Assert.InRange(Correlation.Pearson(wind[..^6], wind[6..]), 0.85, 0.97);
    }

    [Fact]
    public void Dense_winter_air_gives_more_power_from_the_same_wind()
    {
        var months = FarmRun
            .Of(
                new Scenario
                {
                    Turbines = 1,
                    Days = 4 * 365,
                    WanderPct = 0,
                }
            )
            .Samples[0]
            .Where(sample => sample[Signal.WindSpeedMs] is > 6 and < 9)
            .ToLookup(
                sample => EventTime.ToUtc(sample.TimeMs).Month,
                sample => sample[Signal.PowerKw] / Math.Pow(sample[Signal.WindSpeedMs], 3)
            );

        // Air of 2 °C is 6 % denser than air of 19 °C.
        Assert.InRange(months[1].Mean() / months[7].Mean(), 1.04, 1.11);
    }

    [Fact]
    public void A_wake_slows_the_wind_behind_a_neighbour()
    {
        var run = FarmRun.Of(new Scenario { Turbines = 2, Days = 365 });
        double EastOverWest(double fromDeg) =>
            run.Samples[0]
                .Zip(run.Samples[1])
                .Where(pair =>
                    Math.Abs(pair.First[Signal.WindDirectionDeg] - fromDeg) < 4 && pair.First[Signal.WindSpeedMs] is > 4 and < 10
                )
                .Average(pair => pair.Second[Signal.WindSpeedMs] / pair.First[Signal.WindSpeedMs]);

        // Jensen's model gives a deficit of 16 % at five diameters.
        Assert.InRange(EastOverWest(270) / EastOverWest(180), 0.81, 0.88);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void Fast_samples_show_the_true_yaw_travel_and_moves(int cadenceSeconds)
    {
        var run = FarmRun.Of(
            new Scenario
            {
                Turbines = 1,
                Days = 1,
                CadenceSeconds = cadenceSeconds,
            }
        );
        var positions = run.Series(Signal.NacellePositionDeg);
        var travelDeg = positions.Zip(positions.Skip(1), (from, to) => Math.Abs(Math.IEEERemainder(to - from, 360))).Sum();

        Assert.Equal(86_400 / cadenceSeconds, positions.Length);
        Assert.InRange(run.Truth[0].YawMoves, 10, 300);
        Assert.Equal(run.Truth[0].YawMoves, run.Series(Signal.YawCount).Sum());
        Assert.InRange(travelDeg / run.Truth[0].YawTravelDeg, 0.99, 1.01);
    }

    [Fact]
    public async Task A_live_farm_delivers_its_history_at_once_and_then_each_sample_at_its_time()
    {
        // The history has 6 slots; the clock stands 10 s into the next, and the scenario ends 20 s later.
        var scenario = new Scenario { Turbines = 1, Days = 3630.0 / 86_400 };
        var outlet = new TimedOutlet(scenario.Start.AddSeconds(3610));

        await new FarmFeed(new SyntheticFarm(scenario), outlet).RunLiveAsync(outlet, TestContext.Current.CancellationToken);

        int[] stamps = [0, 600, 1200, 1800, 2400, 3000, .. Enumerable.Range(0, 15).Select(step => 3600 + (2 * step))];
        Assert.Equal(
            stamps.Select(seconds => (seconds, Math.Max(0, seconds - 3610))),
            outlet.Delivered.Select(entry => ((int)(entry.Sample.TimeMs - scenario.TimeMsAt(0)) / 1000, (int)entry.AtSeconds))
        );
    }
}
