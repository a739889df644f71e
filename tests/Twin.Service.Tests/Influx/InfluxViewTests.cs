using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Microsoft.Extensions.Time.Testing;
using Twin.Core.Events;
using Twin.Core.Settings;
using Twin.Core.Telemetry;
using Twin.Service.Influx;
using Twin.Simulator;

namespace Twin.Service.Tests.Influx;

/// <summary>Which points InfluxDB is sent, and in which order.</summary>
public sealed class InfluxViewTests : IDisposable
{
    private static readonly DateTimeOffset Midnight = new(2026, 3, 10, 0, 0, 0, TimeSpan.Zero);
    private static readonly int Today = EventTime.Day(Midnight.ToUnixTimeMilliseconds());

    private readonly TempFolder folder = new();
    private readonly FakeTimeProvider clock = new(Midnight);

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_newest_days_go_first_then_all_daily_figures_and_last_the_old_intervals_backwards()
    {
        using var core = Loaded(new Scenario { Turbines = 2, Days = 200 });
        var points = Drain(core);

        int Place(string measurement, string turbine, int daysAgo) =>
            points.FindIndex(point => point.Is(measurement, turbine) && point.Day == Today - daysAgo);
        int[] places =
        [
            Place("turbine_daily", "T01", 1),
            Place("turbine_daily", "T02", 30),
            Place("turbine_10min", "T02", 7),
            Place("turbine_daily", "T01", 200),
            Place("turbine_daily", "T02", 100),
            Place("turbine_10min", "T02", 20),
            Place("turbine_10min", "T01", 100),
            Place("turbine_10min", "T02", 200),
        ];
        Assert.DoesNotContain(-1, places);
        Assert.Equal(places.Order(), places);
        Assert.Equal(2 * 200 * 144, points.Count(point => point.Line.StartsWith("turbine_10min", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_silent_turbine_has_a_point_for_each_day_of_its_silence_even_where_the_whole_farm_is_silent()
    {
        using var core = Loaded(
            new Scenario
            {
                Turbines = 3,
                Days = 20,
                Faults = [new Gap("T02", 16)],
            }
        );
        var days = Drain(core).Where(point => point.Is("turbine_daily", "T02")).ToLookup(point => Today - point.Day);

        Assert.Equal([0, 24, 24], [days[5].Last()["unknown_hours"], days[4].Last()["unknown_hours"], days[1].Last()["unknown_hours"]]);
        Assert.Equal(0, days[1].Last()["available_hours"]);
        Assert.True(days[1].Last()["unmeasured_no_power_kwh"] > 0);
        Assert.DoesNotContain("energy_kwh", days[1].Last().Line, StringComparison.Ordinal);

        clock.Advance(TimeSpan.FromHours(30));
        core.Rest();
        var later = Drain(core).Where(point => point.Is("turbine_daily", "T01")).ToLookup(point => point.Day - Today);
        Assert.Equal([24, 6], [later[0].Last()["unknown_hours"], later[1].Last()["unknown_hours"]]);
    }

    [Theory]
    [InlineData("America/Chicago")]
    [InlineData("Asia/Kathmandu")]
    public void Daily_points_stand_at_the_sites_midnights_and_follow_samples_that_come_hours_at_a_time(string name)
    {
        var zone = TimeZoneInfo.FindSystemTimeZoneById(name);
        var scenario = new Scenario { Turbines = 1, Days = 3 }.EndingAt(Midnight.AddHours(-2));
        var readings = ServiceCore.Simulate(scenario);
        using var core = new ServiceCore(folder.Path, clock, new TurbineSettings { SiteTimeZone = new SiteCalendar(name, zone) });
        var written = new SortedDictionary<long, Point>();

        foreach (var part in readings.Chunk(16))
        {
            core.Receive(part);
            core.Rest();
            Drain(core).FindAll(point => point.Is("turbine_daily", "T01")).ForEach(point => written[point.TimeMs] = point);
        }

        // In Kathmandu the row of 23:55 is half in each day, and counts in the new one.
        var days = readings
            .GroupBy(reading => TimeZoneInfo.ConvertTimeFromUtc(EventTime.ToUtc(reading.Sample.TimeMs).AddMinutes(5), zone).Date)
            .ToList();
        Assert.Equal(days.Select(day => EventTime.FromUtc(TimeZoneInfo.ConvertTimeToUtc(day.Key, zone))), written.Keys);
        Assert.Equal(
            days.Select(day => day.Sum(reading => reading.Sample[Signal.PowerKw]) / 6),
            written.Values.Select(point => point["energy_kwh"]),
            (expected, actual) => Math.Abs(expected - actual) < 0.01
        );
    }

    [Fact]
    public void An_interval_that_is_still_filling_is_no_silence()
    {
        using var core = new ServiceCore(folder.Path, clock);
        core.Receive(
            ServiceCore.Simulate(
                new Scenario
                {
                    Turbines = 1,
                    Days = 0.125,
                    CadenceSeconds = 10,
                }.EndingAt(Midnight)
            )[..^45]
        );
        core.Rest();

        var day = Drain(core).Last(point => point.Is("turbine_daily", "T01"));
        Assert.Equal([0, 0], [day["unmeasured_no_power_hours"], day["unmeasured_no_power_kwh"]]);
        Assert.Equal(2.875, day["period_hours"], 0.01);
    }

    [Fact]
    public void A_stop_is_one_point_at_its_start_which_follows_it_over_midnight_and_takes_its_code()
    {
        var readings = ServiceCore.Simulate(
            new Scenario
            {
                Turbines = 1,
                Days = 20,
                MeanWindMs = 11,
                Faults = [new Stop("T01", 17.5) { Days = 2 }],
            }.EndingAt(Midnight)
        );
        var startMs = Midnight.AddDays(-2.5).ToUnixTimeMilliseconds();
        using var core = new ServiceCore(folder.Path, clock);
        core.Receive(readings[..(19 * 144)]);
        core.Rest();
        Point Stop() => Drain(core).Last(point => point.Is("turbine_stop", "T01") && point.TimeMs == startMs);

        var ongoing = Stop();
        Assert.Equal(1, ongoing["ongoing"]);
        Assert.Contains("category=\"unexplained\"", ongoing.Line, StringComparison.Ordinal);

        core.Receive(readings[(19 * 144)..]);
        core.Receive(
            readings[0].Turbine,
            new TurbineEvent(startMs, startMs + (2 * EventTime.DayMs), "3110", "Pitch \"A\"", EventCategory.ForcedOutage)
        );
        core.Rest();
        var ended = Stop();
        Assert.Equal([0, startMs + (2 * EventTime.DayMs)], [ended["ongoing"], ended["end_ms"]]);
        Assert.Equal(core.Fleet.Report(core.Fleet.Turbines[0])!.Stops.ByCode[0].LostKwh, ended["lost_kwh"], 0.001);
        Assert.Contains("""category="forced_outage",code="3110",text="Pitch \"A\"" """, ended.Line, StringComparison.Ordinal);
    }

    [Fact]
    public void A_logged_outage_gives_a_day_with_no_telemetry_its_hours_and_stops_in_one_slot_share_a_point()
    {
        var darkMs = EventTime.StartOfDay(Today - 3);
        var readings = ServiceCore.Simulate(new Scenario { Turbines = 2, Days = 6 }.EndingAt(Midnight));
        var dark = readings[0].Turbine;
        using var core = new ServiceCore(folder.Path, clock);
        core.Receive(readings.Where(one => one.Turbine != dark || EventTime.Day(one.Sample.TimeMs) != Today - 3));
        core.Rest();
        Drain(core);

        core.Receive(dark, new TurbineEvent(darkMs + 1000, darkMs + 60_000, "1", "", EventCategory.TechnicalStandby));
        core.Receive(dark, new TurbineEvent(darkMs + 60_000, darkMs + EventTime.DayMs, "2", "", EventCategory.ForcedOutage));
        core.Rest();

        var points = Drain(core);
        var day = points.Last(point => point.Is("turbine_daily", "T01") && point.Day == Today - 3);
        Assert.Equal(24 - (1 / 60.0), day["stopped_forced_outage_hours"], 1e-6);
        Assert.Equal(59 / 86_399.0, day["availability_technical"], 1e-6);
        Assert.InRange(day["estimated_stopped_kwh"] / day["unmeasured_no_power_kwh"], 0.99, 1.01);
        var stop = points.Last(point => point.Is("turbine_stop", "T01") && point.TimeMs == darkMs);
        Assert.Equal([darkMs + 1000, darkMs + EventTime.DayMs], [stop["start_ms"], stop["end_ms"]]);
        Assert.Contains("category=\"forced_outage\"", stop.Line, StringComparison.Ordinal);
    }

    [Fact]
    public void The_present_has_no_readings_of_a_silent_turbine_and_is_deleted_after_midnight()
    {
        using var core = Loaded(
            new Scenario
            {
                Turbines = 2,
                Days = 3,
                Faults = [new Gap("T02", 2.9)],
            }
        );
        core.Receive(
            core.Fleet.Turbines[0].Id,
            new TurbineEvent(Midnight.AddHours(-1).ToUnixTimeMilliseconds(), null, "7", "Cable twist") { UntilNext = true }
        );
        core.Settle();
        var now = new NowPoints(core.Fleet, core.Ledger, clock);
        var batch = new InfluxBatch();
        now.Add(batch);

        var points = PointsOf(batch);
        Assert.Contains("status_code=\"7\",status_text=\"Cable twist\"", points[0].Line, StringComparison.Ordinal);
        Assert.Equal([0, 1], [points[0]["silent"], points[1]["silent"]]);
        Assert.Equal(core.Fleet.Report(core.Fleet.Turbines[0])!.Latest.PowerKw, points[0]["power_kw"], 0.001);
        Assert.DoesNotContain("power_kw", points[1].Line, StringComparison.Ordinal);
        Assert.Empty(batch.Deletions);

        clock.Advance(TimeSpan.FromDays(1));
        now.Add(batch);
        Assert.Single(batch.Deletions);
        Assert.Equal(1, PointsOf(batch)[2]["silent"]);
    }

    [Fact]
    public void A_large_live_fleets_reports_and_daily_figures_are_spread_over_batches_and_all_are_written()
    {
        const int turbines = 250;
        using var core = new ServiceCore(folder.Path, clock);
        var sample = new Sample(Midnight.ToUnixTimeMilliseconds()) { [Signal.WindSpeedMs] = 7, [Signal.PowerKw] = 600 };
        core.Receive(Enumerable.Range(0, turbines).Select(number => (new TurbineId("sim", $"T{number}"), sample)));
        core.Rest();
        var now = new NowPoints(core.Fleet, core.Ledger, clock);

        var batches = Enumerable
            .Range(0, 15)
            .Select(_ =>
            {
                // Batches are so slow here that the first turbines fall due again before the last have had their turn.
                core.Wait();
                core.Fleet.Turbines.ToList().ForEach(turbine => turbine.Unsent.AddDailyFrom(Today));
                var batch = new InfluxBatch();
                now.Add(batch);
                core.View.Fill(batch);
                core.View.Seal(batch);
                core.View.Confirm(batch, next: new InfluxBatch());
                return PointsOf(batch);
            })
            .ToList();

        List<int> Counts(string measurement) =>
            batches.ConvertAll(points => points.Count(point => point.Line.StartsWith($"{measurement},", StringComparison.Ordinal)));
        Assert.Equal(turbines, Counts("turbine_10min")[0]);
        Assert.Equal((turbines, 100), (Counts(NowPoints.Measurement).Sum(), Counts(NowPoints.Measurement).Max()));
        Assert.Equal(20, Counts("turbine_daily").Max());
        Assert.Equal(
            turbines,
            batches
                .SelectMany(points => points)
                .Where(point => point.Line.StartsWith("turbine_daily,", StringComparison.Ordinal))
                .DistinctBy(point => point.Line.Split(' ')[0])
                .Count()
        );
    }

    private static List<Point> PointsOf(InfluxBatch batch) =>
        [
            .. Encoding
                .UTF8.GetString(batch.Lines.Written)
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line => new Point(line)),
        ];

    private static List<Point> Drain(ServiceCore core)
    {
        var points = new List<Point>();
        do
        {
            var batch = new InfluxBatch();
            core.Wait();
            core.View.Fill(batch);
            core.View.Bookkeeping.RecordBefore(batch);
            core.View.Bookkeeping.RecordAfter(batch);
            core.View.Seal(batch);
            core.View.Confirm(batch, next: new InfluxBatch());
            points.AddRange(PointsOf(batch));
        } while (core.Fleet.Turbines.Any(turbine => turbine.Unsent.Any));
        return points;
    }

    private ServiceCore Loaded(Scenario scenario)
    {
        var core = new ServiceCore(folder.Path, clock);
        core.Receive(ServiceCore.Simulate(scenario.EndingAt(Midnight)));
        core.Rest();
        return core;
    }

    private sealed record Point(string Line)
    {
        public long TimeMs { get; } = long.Parse(Line[Line.LastIndexOf(' ')..], CultureInfo.InvariantCulture);

        public int Day => EventTime.Day(TimeMs);

        public double this[string field] =>
            double.Parse(Regex.Match(Line, $"[ ,]{field}=([^, ]+)").Groups[1].Value, CultureInfo.InvariantCulture);

        public bool Is(string measurement, string turbine) =>
            Line.StartsWith($"{measurement},farm=sim,turbine={turbine} ", StringComparison.Ordinal);
    }
}
