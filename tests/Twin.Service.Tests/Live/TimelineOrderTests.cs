using Microsoft.Extensions.Time.Testing;
using Twin.Core.Events;
using Twin.Core.Telemetry;
using Twin.Simulator;

namespace Twin.Service.Tests.Live;

public sealed class TimelineOrderTests
{
    private static readonly DateTimeOffset Midnight = new(2026, 3, 10, 0, 0, 0, TimeSpan.Zero);

    [Fact]
    public void Samples_events_and_overrides_in_any_order_and_across_crashes_end_as_one_clean_pass()
    {
        var random = new Random(1);
        var scenario = new Scenario
        {
            Turbines = 2,
            Days = 8,
            MeanWindMs = 10,
            Faults = [new Stop("T01", 1.5) { Days = 4 }],
        };
        var readings = ServiceCore.Simulate(scenario.EndingAt(Midnight));
        var turbine = readings[0].Turbine;
        var startMs = readings[0].Sample.TimeMs;
        readings.RemoveAll(one => one.Turbine == turbine && (one.Sample.TimeMs - startMs) / EventTime.DayMs is 3 or 7);
        var batches = readings.Chunk(150).ToArray();
        random.Shuffle(batches);
        var events = Array.ConvertAll(batches, _ => AnyEvent(random, startMs));

        using var folder = new TempFolder();
        var clock = new FakeTimeProvider(Midnight);
        foreach (var run in batches.Zip(events).Chunk(5))
        {
            using var core = new ServiceCore(folder.Path, clock);
            foreach (var (index, (batch, happened)) in run.Index())
            {
                core.Receive(batch);
                core.Figures();
                core.Receive(turbine, happened);
                core.Figures();
                if (index == 2)
                {
                    core.Save();
                }
            }

            var sent = Array.IndexOf(batches, run[^1].First) + 1;
            Assert.Equal(
                ServiceCore.CleanPass(batches[..sent].SelectMany(batch => batch), null, events[..sent].Select(one => (turbine, one))),
                core.Figures()
            );
        }
    }

    private static TurbineEvent AnyEvent(Random random, long recordStartMs)
    {
        var startMs = recordStartMs + random.NextInt64(7 * EventTime.DayMs);
        long? endMs = random.Next(4) == 0 ? null : startMs + random.NextInt64(3 * EventTime.DayMs);
        return new TurbineEvent(startMs, endMs, $"{random.Next(5)}", "", random.GetItems([.. EventCategories.OfStandard], 1)[0])
        {
            Override = random.Next(2) == 0,
        };
    }
}
