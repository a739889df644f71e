using System.Text.Json.Nodes;
using Microsoft.Extensions.Time.Testing;
using Twin.Core.Settings;
using Twin.Core.Telemetry;
using Twin.Simulator;
using Reading = (Twin.Core.Telemetry.TurbineId Turbine, Twin.Core.Telemetry.Sample Sample);

namespace Twin.Service.Tests.Live;

/// <summary>
/// A turbine's figures also depend on its neighbours, and on what its whole record shows. They still end as one clean pass does.
/// </summary>
public sealed class NeighbourTests : IDisposable
{
    private static readonly Scenario Scenario = new()
    {
        Turbines = 6,
        Days = 24,
        Faults =
        [
            new Stop("T01", 0),
            new Gap("T02", 5) { Days = 3 },
            new FrozenSensor("T02", 12) { Days = 1 },
            new Gap("T03", 21.5),
            new Stop("T05", 0) { Days = 14 },
        ],
    };

    private readonly TempFolder folder = new();
    private readonly FakeTimeProvider clock = new(new DateTimeOffset(2026, 1, 1, 0, 0, 0, TimeSpan.Zero));

    public static IEnumerable<TheoryDataRow<int>> Seeds => TrialSeeds.UpTo(12);

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_spoiled_farm_matches_a_clean_pass_at_every_step_of_any_order_and_through_restarts(int seed)
    {
        var random = new Random(seed);
        var settings = new TurbineSettings
        {
            RatedKw = seed % 2 == 0 ? 2050 : null,
            ReferenceFrom = seed % 4 == 1 ? [new DateOnly(2015, 1, 17)] : [],
        };
        var readings = Spoiled(seed);
        var blocks = (seed % 3 == 0 ? readings.OrderBy(reading => reading.Turbine) : readings.OrderBy(reading => reading.Sample.TimeMs))
            .Chunk(700)
            .ToArray();
        if (seed > 3)
        {
            random.Shuffle(blocks);
        }

        var received = new List<Reading>();
        var core = new ServiceCore(folder.Path, clock, settings);
        foreach (var part in blocks.Chunk(3))
        {
            received.AddRange(part.SelectMany(block => block));
            core.Receive(part.SelectMany(block => block));
            Assert.Equal(ServiceCore.CleanPass(received, settings), core.Figures());
            if (random.Next(2) == 0)
            {
                core.Save();
            }

            if (random.Next(2) == 0)
            {
                core.Dispose();
                core = new ServiceCore(folder.Path, clock, settings);
            }
        }

        core.Dispose();
        var turbines = JsonNode.Parse(ServiceCore.CleanPass(readings, settings))!.AsArray();
        Assert.NotNull(turbines[0]!["twin"]!["borrowed_from"]);
        Assert.True((double)turbines[1]!["unmeasured"]!["no_power"]!["expected_kwh"]! > 0);
    }

    [Fact]
    public void A_restart_keeps_a_borrowed_twin_without_assessing_a_day_again()
    {
        var readings = Spoiled(seed: 1);
        using (var core = new ServiceCore(folder.Path, clock))
        {
            core.Receive(readings);
            core.Settle();
            core.Save();
        }

        using var restarted = new ServiceCore(folder.Path, clock);

        Assert.Equal(ServiceCore.CleanPass(readings), restarted.Figures());
        Assert.NotNull(restarted.Fleet.Turbines[0].Twin.Model.Lender);
        Assert.All(restarted.Fleet.Turbines, turbine => Assert.Equal(0, turbine.Twin.PastVersion));
    }

    [Fact]
    public void Samples_that_come_one_by_one_keep_the_estimate_for_a_silent_turbine_current()
    {
        var readings = ServiceCore.Simulate(
            new Scenario
            {
                Turbines = 3,
                Days = 2.5,
                Faults = [new Stop("T01", 0), new Gap("T02", 1.7)],
            }
        );
        using var core = new ServiceCore(folder.Path, clock);

        foreach (var (index, reading) in readings.Index())
        {
            core.Receive([reading]);
            core.Settle();
            if (index % 50 == 0 || index == readings.Count - 1)
            {
                Assert.Equal(ServiceCore.CleanPass(readings.Take(index + 1)), core.Figures());
            }
        }
    }

    // Beside the planted faults, T02 has a broken thermometer for a week, T04 sends only producing rows, and T06 has days in wrong years.
    private static List<Reading> Spoiled(int seed)
    {
        var readings = new List<Reading>();
        foreach (var (turbine, sent) in ServiceCore.Simulate(Scenario with { Seed = seed }))
        {
            var sample = sent;
            var day = EventTime.Day(sample.TimeMs - Scenario.TimeMsAt(0));
            if (turbine.Turbine == "T02" && day is >= 10 and < 17)
            {
                sample[Signal.TemperatureC] = -200;
            }

            if (turbine.Turbine == "T06" && day is 3 or 9)
            {
                sample.TimeMs += (day == 3 ? -365 : 365) * EventTime.DayMs;
            }

            if (turbine.Turbine != "T04" || sample[Signal.PowerKw] > 20)
            {
                readings.Add((turbine, sample));
            }
        }

        return readings;
    }
}
