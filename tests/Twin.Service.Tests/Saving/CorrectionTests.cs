using Microsoft.Extensions.Time.Testing;
using Twin.Core;
using Twin.Core.Events;
using Twin.Core.Telemetry;
using Twin.Service.Health;
using Twin.Service.Influx;
using Twin.Service.Storage;
using Twin.Simulator;

namespace Twin.Service.Tests.Saving;

public sealed class CorrectionTests
{
    private const int Days = 5;
    private static readonly string[] Measurements = ["turbine_10min", "turbine_daily", "turbine_window", "turbine_stop", "turbine_alert"];
    private static readonly int Seeds =
        3 * (int.TryParse(Environment.GetEnvironmentVariable("TWIN_TEST_ROUNDS"), out var rounds) ? rounds : 1);

    [Fact]
    public async Task Any_mix_of_records_corrections_and_crashes_ends_as_one_clean_pass_over_what_remains()
    {
        using var influx = await InfluxDb.StartAsync();
        for (var seed = 1; seed <= Seeds; seed++)
        {
            using var mixed = new Run(influx, $"mixed{seed}", seed);
            for (var step = 0; step < 60; step++)
            {
                await mixed.StepAsync();
            }

            using var clean = new Run(influx, $"clean{seed}", seed);
            clean.Core.Receive(mixed.Expected.Readings);
            mixed.Expected.Events.ForEach(one => clean.Core.Receive(one.Turbine, one.Event));

            Assert.Equal(ServiceCore.CleanPass(mixed.Expected.Readings, events: mixed.Expected.Events), mixed.Core.Figures());
            Assert.Equal(mixed.Expected.Turbines, mixed.Core.Fleet.Turbines.Select(turbine => turbine.Id));
            var points = await clean.FinishAsync();
            Assert.NotEmpty(points);
            var reached = await mixed.FinishAsync();
            Assert.True(
                points.SequenceEqual(reached),
                $"Seed {seed} lacks\n{string.Join('\n', points.Except(reached).Take(3))}\n"
                    + $"and has\n{string.Join('\n', reached.Except(points).Take(3))}"
            );
        }
    }

    /// <summary>A service with a database of its own, to which random things happen.</summary>
    private sealed class Run : IDisposable
    {
        private readonly TempFolder folder = new();
        private readonly FakeTimeProvider clock = new(new DateTimeOffset(2026, 1, 1, 0, 0, 0, TimeSpan.Zero));
        private readonly InfluxDb influx;
        private readonly InfluxSettings settings;
        private readonly Random random;
        private readonly List<(TurbineId Turbine, Sample Sample)> readings;
        private readonly TurbineId[] names;
        private List<(long Id, TurbineId Turbine, PlainRecords Gone)> forgotten = [];
        private InfluxSender sender;

        public Run(InfluxDb influx, string database, int seed)
        {
            this.influx = influx;
            settings = new InfluxSettings { Url = influx.Url, Bucket = database };
            random = new Random(seed);
            readings = ServiceCore.Simulate(
                new Scenario
                {
                    Turbines = 3,
                    Days = Days,
                    Seed = seed,
                    Faults = [new Stop("T01", 1) { Days = 1.5 }, new Stop("T02", 3) { Days = 0.5 }],
                }
            );
            names =
            [
                .. readings.Select(reading => reading.Turbine).Distinct(),
                readings[0].Turbine with
                {
                    Turbine = "it's",
                },
                new("other", "T01"),
            ];
            Core = Open();
            sender = new InfluxSender(settings, Core.View, new RefusalNote(Core.Store.Folder), TimeProvider.System);
        }

        public ServiceCore Core { get; private set; }

        public PlainRecords Expected { get; } = new();

        public async Task StepAsync()
        {
            var turbine = Expected.Turbines is [_, ..] known ? Any(known) : (TurbineId?)null;
            switch (random.Next(14))
            {
                case < 2 when turbine is not null:
                    Forget(turbine.Value);
                    break;
                case 2 when turbine is { } id && Any(names) is var to && to != id:
                    Core.Correct(corrections => corrections.Rename(id, to, "", preview: true));
                    Core.Correct(corrections => corrections.Rename(id, to, "", preview: false));
                    Expected.Rename(id, to);
                    forgotten = forgotten.ConvertAll(one => one.Turbine == id ? one with { Turbine = to } : one);
                    break;
                case 3 when forgotten.Count > 0:
                    var undone = Any(forgotten);
                    forgotten.Remove(undone);
                    Core.Correct(corrections => corrections.BringBack(undone.Id, ""));
                    Expected.BringBack(undone.Turbine, undone.Gone);
                    break;
                case 4
                    when Expected.Events.FindAll(one => Expected.Readings.Any(reading => reading.Turbine == one.Turbine)) is [_, ..] events:
                    var removed = Any(events);
                    Core.Receive(removed.Turbine, removed.Event, RecordKind.EventRemoval);
                    Expected.Remove(removed.Turbine, removed.Event);
                    break;
                case 5 or 6 or 7:
                    AddEvent();
                    break;
                default:
                    AddSamples();
                    break;
            }

            await GoOnOrCrashAsync();
        }

        /// <summary>Every point that InfluxDB ends with, without the fields that it lacks.</summary>
        public async Task<List<string>> FinishAsync()
        {
            do
            {
                Core.Wait();
                Core.Settle();
            } while (
                await sender.SendAsync(null, CancellationToken.None)
                || Core.Fleet.Turbines.Any(turbine => turbine.Unsent.Any || Core.Ledger.PageOf(turbine).IsUnsent)
            );

            var points = new List<string>();
            foreach (var measurement in Measurements)
            {
                var rows = await influx.QueryAsync($"SELECT * FROM {measurement}", settings.Bucket);
                points.AddRange(
                    rows.Select(row =>
                        $"{measurement} "
                        + string.Join(
                            ' ',
                            row.Where(field => field.Value is not null).Select(field => $"{field.Key}={Rounded(field.Value!)}")
                        )
                    )
                );
            }

            return [.. points.Order(StringComparer.Ordinal)];
        }

        public void Dispose()
        {
            sender.Dispose();
            Core.Dispose();
            folder.Dispose();
        }

        // An alert's figures keep twelve digits in the store.
        private static string Rounded(System.Text.Json.Nodes.JsonNode value) =>
            value.AsValue().TryGetValue<double>(out var number) && !double.IsInteger(number)
                ? FormattableString.Invariant($"{number:G8}")
                : value.ToString();

        // Samples under a wrong name replace others, and events may come before any sample.
        private ServiceCore Open() => new(folder.Path, clock) { ExpectedParts = [Part.Clock, Part.Events] };

        private T Any<T>(IReadOnlyList<T> items) => items[random.Next(items.Count)];

        private long AnyTimeMs() => readings[0].Sample.TimeMs + (random.NextInt64(Days * EventTime.DayMs / 1000) * 1000);

        // A quarter come under a wrong name.
        private void AddSamples()
        {
            var source = Any(names[..3]);
            var name = random.Next(4) == 0 ? Any(names) : source;
            var fromMs = AnyTimeMs() - EventTime.DayMs;
            var batch = readings
                .Where(reading => reading.Turbine == source && reading.Sample.TimeMs >= fromMs)
                .Take(random.Next(1, 400))
                .Select(reading => (Turbine: name, reading.Sample))
                .ToList();
            Core.Receive(batch);
            batch.ForEach(reading => Expected.Add(reading.Turbine, reading.Sample));
        }

        private void AddEvent()
        {
            var name = Any(names);
            var startMs = AnyTimeMs();
            var category = Any([
                EventCategory.Exclude,
                EventCategory.Reference,
                EventCategory.ForcedOutage,
                EventCategory.ScheduledMaintenance,
                EventCategory.None,
            ]);
            var endMs =
                category == EventCategory.Exclude || random.Next(2) == 0 ? startMs + (random.Next(1, 48) * EventTime.HourMs) : (long?)null;
            var happened = new TurbineEvent(startMs, endMs, $"{random.Next(1, 4)}", "", category)
            {
                UntilNext = endMs is null && !category.IsEntry(),
            };
            Core.Receive(name, happened);
            Expected.Add(name, happened);
        }

        private void Forget(TurbineId turbine)
        {
            var fromMs = AnyTimeMs();
            var times = new TimeRange(fromMs, fromMs + (random.Next(1, 72) * EventTime.HourMs));
            var part = Any([
                default,
                new RecordPart(times, null),
                new RecordPart(times, null),
                new RecordPart(times, Any([Signal.PowerKw, Signal.WindSpeedMs])),
            ]);
            var gone = Expected.Forget(turbine, part);
            if (gone.Turbines.Count == 0)
            {
                Assert.Throws<InputException>(() => Core.Correct(corrections => corrections.Forget(turbine, part, "", preview: false)));
                return;
            }

            var preview = Core.Correct(corrections => corrections.Forget(turbine, part, "", preview: true))!;
            var done = Core.Correct(corrections => corrections.Forget(turbine, part, "", preview: false))!;
            Assert.Equal((gone.Readings.Count(), gone.Events.Count), (preview.Samples, preview.Events));
            forgotten.Add((done.Id!.Value, turbine, gone));
        }

        private async Task GoOnOrCrashAsync()
        {
            if (random.Next(2) == 0)
            {
                Core.Wait();
                Core.Settle();
            }

            if (random.Next(3) == 0)
            {
                await sender.SendAsync(null, CancellationToken.None);
            }

            if (random.Next(4) == 0)
            {
                sender.Dispose();
                Core.Dispose();
                Core = Open();
                sender = new InfluxSender(settings, Core.View, new RefusalNote(Core.Store.Folder), TimeProvider.System);
            }
        }
    }
}
