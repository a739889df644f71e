using Microsoft.Extensions.Time.Testing;
using Twin.Core.Settings;
using Twin.Core.Telemetry;
using Twin.Simulator;
using Reading = (Twin.Core.Telemetry.TurbineId Turbine, Twin.Core.Telemetry.Sample Sample);

namespace Twin.Service.Tests.Scheduling;

/// <summary>Results depend only on the configuration and the set of samples.</summary>
public sealed class ArrivalOrderTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly FakeTimeProvider clock = new(new DateTimeOffset(2026, 1, 1, 0, 0, 0, TimeSpan.Zero));

    public static IEnumerable<TheoryDataRow<int>> Seeds => TrialSeeds.UpTo(24);

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_shuffled_duplicated_and_split_stream_with_restarts_ends_in_the_figures_of_one_clean_pass(int seed)
    {
        var random = new Random(seed);
        var (readings, settings) = Stream(seed, random);
        var messy = Disorder(readings, random);

        var core = new ServiceCore(
            folder.Path,
            clock,
            seed % 3 == 0
                ? new TurbineSettings
                {
                    RatedKw = 1500,
                    Curve = new CurveSettings { Polynomial = [-300, 100] },
                }
                : settings
        );
        int[] cuts = [0, .. Enumerable.Range(0, 12).Select(_ => random.Next(messy.Count)).Order(), messy.Count];
        for (var part = 1; part < cuts.Length; part++)
        {
            core.Receive(messy[cuts[part - 1]..cuts[part]]);
            Maybe(random, core.Settle);
            Maybe(random, core.Save);
            if (part == cuts.Length / 2 || random.Next(4) == 0)
            {
                core.Dispose();
                core = new ServiceCore(folder.Path, clock, settings);
            }
        }

        var expected = ServiceCore.CleanPass(readings, settings);
        Assert.Equal(expected, core.Figures());
        core.Save();
        core.Dispose();
        using var reopened = new ServiceCore(folder.Path, clock, settings);
        Assert.Equal(expected, reopened.Figures());
    }

    [Fact]
    public void Samples_that_come_one_by_one_end_in_the_figures_of_one_clean_pass()
    {
        var readings = ServiceCore.Simulate(
            new Scenario
            {
                Turbines = 2,
                Days = 4,
                Faults = [new Stop("T01", 2.9) { Days = 0.5 }],
            }
        );
        using var core = new ServiceCore(folder.Path, clock);

        foreach (var reading in readings)
        {
            core.Receive([reading]);
            core.Settle();
        }

        Assert.Equal(ServiceCore.CleanPass(readings), core.Figures());
    }

    [Theory]
    [InlineData(600, 1)]
    [InlineData(3600, 600)]
    public void Signals_at_different_cadences_end_in_the_figures_of_one_clean_pass(int powerS, int nacelleS)
    {
        var scenario = new Scenario
        {
            Turbines = 1,
            Days = nacelleS == 1 ? 0.1 : 10,
            CadenceSeconds = nacelleS,
        };
        var readings = ServiceCore.Simulate(scenario with { Signals = [Signal.NacellePositionDeg] });
        readings.AddRange(
            ServiceCore
                .Simulate(scenario with { Signals = [Signal.WindSpeedMs, Signal.PowerKw] })
                .Where(reading => reading.Sample.TimeMs % (powerS * 1000L) == 0)
        );
        using var core = new ServiceCore(folder.Path, clock);

        foreach (var part in Disorder(readings, new Random(powerS)).Chunk(readings.Count / 100))
        {
            core.Receive(part);
            core.Settle();
        }

        Assert.Equal(ServiceCore.CleanPass(readings), core.Figures());
    }

    [Fact]
    public void A_second_value_for_the_same_time_and_signal_replaces_the_first()
    {
        var readings = ServiceCore.Simulate(new Scenario { Turbines = 1, Days = 10 });
        var wrong = readings[500];
        wrong.Sample[Signal.PowerKw] = 1234;
        using var core = new ServiceCore(folder.Path, clock);
        core.Receive([.. readings, wrong]);
        Assert.NotEqual(ServiceCore.CleanPass(readings), core.Figures());

        core.Receive([readings[500]]);

        Assert.Equal(ServiceCore.CleanPass(readings), core.Figures());
    }

    [Fact]
    public void Fast_samples_age_out_and_their_figures_stay_even_if_a_few_come_again()
    {
        var readings = ServiceCore.Simulate(
            new Scenario
            {
                Turbines = 1,
                Days = 0.25,
                CadenceSeconds = 1,
            }
        );
        using var core = new ServiceCore(folder.Path, clock);
        core.Receive(readings);
        core.Settle();
        core.Save();
        long RawBytes() => (long?)core.Store.Value("SELECT sum(length(block)) FROM samples") ?? 0;

        clock.Advance(TimeSpan.FromDays(6));
        core.Rest();
        Assert.True(RawBytes() > readings.Count);
        clock.Advance(TimeSpan.FromDays(2));
        core.Rest();
        Assert.Equal(0, RawBytes());

        core.Receive(readings[3000..3050]);
        Assert.Equal(ServiceCore.CleanPass(readings), core.Figures());
    }

    private static void Maybe(Random random, Action action)
    {
        if (random.Next(2) == 0)
        {
            action();
        }
    }

    // Ten-minute data with faults; fast data across midnight; a change to hourly data; and a record with two reference periods.
    private static (List<Reading> Readings, TurbineSettings Settings) Stream(int seed, Random random)
    {
        PlantedFault[] faults =
        [
            new Stop("T01", 9) { Days = 2 },
            new Gap("T02", 5) { Days = 3 },
            new FrozenSensor("T02", 20) { Days = 1 },
            new Icing("T01", 15) { Days = 2 },
            new StepLoss("T03", 30, 10),
        ];
        var scenario = new Scenario
        {
            Turbines = 3,
            Days = 60,
            Seed = seed,
            Faults = faults,
        };
        var (readings, settings) = (seed % 4) switch
        {
            0 => (ServiceCore.Simulate(scenario), new TurbineSettings()),
            1 => (
                ServiceCore.Simulate(
                    new Scenario
                    {
                        Turbines = 1,
                        Days = 0.1,
                        Seed = seed,
                        CadenceSeconds = 1,
                        Start = new DateTime(2015, 1, 1, 23, 0, 0, DateTimeKind.Utc),
                    }
                ),
                new TurbineSettings()
            ),
            2 => (
                ServiceCore
                    .Simulate(scenario)
                    .FindAll(reading => reading.Sample.TimeMs < scenario.TimeMsAt(25) || reading.Sample.TimeMs % EventTime.HourMs == 0),
                new TurbineSettings()
            ),
            _ => (
                ServiceCore.Simulate(scenario),
                new TurbineSettings { ReferenceUntil = new DateOnly(2015, 1, 20), ReferenceFrom = [new DateOnly(2015, 2, 20)] }
            ),
        };
        readings.RemoveAll(_ => random.Next(50) == 0);
        return (readings, settings);
    }

    private static List<Reading> Disorder(List<Reading> readings, Random random)
    {
        var messy = readings
            .SelectMany(reading =>
                random.Next(20) switch
                {
                    0 => [reading, reading],
                    1 => Halves(reading),
                    _ => [reading],
                }
            )
            .ToArray();
        var blocks = messy.Chunk(random.GetItems([1, 50, 2000], 1)[0]).ToArray();
        random.Shuffle(blocks);
        return [.. blocks.SelectMany(block => block)];
    }

    // Some gateways send wind and power in separate messages.
    private static Reading[] Halves(Reading reading)
    {
        var power = new Sample(reading.Sample.TimeMs) { [Signal.PowerKw] = reading.Sample[Signal.PowerKw] };
        reading.Sample[Signal.PowerKw] = double.NaN;
        return [reading, (reading.Turbine, power)];
    }
}
