using System.Globalization;
using Twin.Core.Days;
using Twin.Core.Events;
using Twin.Core.Farm;
using Twin.Core.Reports;
using Twin.Core.Reports.Charts;
using Twin.Core.Telemetry;
using Twin.Core.Windows;

namespace Twin.Core.Tests.Reports;

/// <summary>Each farm has five days of the site's 10-minute rows, and the middle one is the day that the test is about.</summary>
public sealed class SiteCalendarTests
{
    private static readonly TurbineId Id = new("paper", "A");

    public static TheoryData<string, string, double> Days { get; } =
        new()
        {
            { "America/Chicago", "2024-03-10", 23 },
            { "America/Chicago", "2024-11-03", 25 },
            { "Australia/Adelaide", "2024-04-07", 25 },
            { "Australia/Adelaide", "2024-10-06", 23 },
            { "Asia/Kathmandu", "2024-03-01", 24 },
            { "Pacific/Chatham", "2024-09-29", 23 },
            // One leaves UTC, one skips its midnight, and one has it twice.
            { "Europe/London", "2024-03-31", 23 },
            { "America/Santiago", "2024-09-08", 23 },
            { "America/Havana", "2024-11-03", 25 },
        };

    [Theory]
    [MemberData(nameof(Days))]
    public void A_day_its_bar_and_its_month_hold_the_rows_that_the_sites_clocks_put_in_them(string zone, string date, double hours)
    {
        var site = new Site(zone, date);
        var farm = site.Run(site.Rows);

        var day = PageOf(farm, site.Date, site.Date);
        var bars = PageOf(farm, site.Date.AddDays(-2), site.Date.AddDays(2)).Bars.Columns["actual_kwh"];
        var month = MonthlyReport.Of(farm, new DateOnly(site.Date.Year, site.Date.Month, 1), _ => []);

        var madeKwh = site.MadeKwh(shown => shown == site.Date);
        Assert.Equal(hours, day.Totals.Hours, 9);
        Assert.Equal(6 * hours, day.Scatter.Intervals);
        Assert.Equal(madeKwh, day.Totals.EnergyKwh.Actual, 6);
        Assert.Equal(madeKwh, day.Bars.Columns["actual_kwh"].Where(double.IsFinite).Sum(), tolerance: 2);
        Assert.Equal(madeKwh, bars[8..12].Sum(), tolerance: 2);
        Assert.Equal(site.MadeKwh(shown => shown.Month == site.Date.Month), month.Total.EnergyKwh.Actual, 6);
    }

    [Theory]
    [MemberData(nameof(Days))]
    public void A_logged_outage_and_a_gap_are_cut_at_the_sites_midnights(string zone, string date, double hours)
    {
        // It stands for two hours on each side of the day's start, and is silent for three hours before its end and one after.
        var site = new Site(zone, date);
        var first = site.Rows.FindIndex(row => site.DateOf(row) == site.Date);
        var next = first + (int)(6 * hours);
        var rows = site.Rows.ToList();
        for (var index = first - 12; index < first + 12; index++)
        {
            rows[index] = PaperTurbine.With(rows[index], (Signal.PowerKw, 0));
        }

        rows.RemoveRange(next - 18, 24);
        var outage = new TurbineEvent(SlotOf(rows[first - 12]), SlotOf(rows[first + 12]), "trip", "", EventCategory.ForcedOutage);

        var page = PageOf(site.Run(rows, outage), site.Date, site.Date);

        var stopped = page.Stops.ByCategory["forced_outage"];
        Assert.Equal(2, stopped.Hours, 6);
        Assert.Equal(KwhOf(site.Rows[first..(first + 12)]), stopped.LostKwh, tolerance: 50);
        Assert.Equal(stopped.LostKwh, page.Totals.EnergyKwh.Lost.Stopped, 6);
        Assert.Equal(1 - (2 / (hours - 3)), page.Totals.Availability.Technical, 6);
        Assert.Equal(3, page.Totals.Unmeasured.NoPower.Hours, 6);
        Assert.Equal(KwhOf(site.Rows[(next - 18)..next]), page.Totals.Unmeasured.NoPower.ExpectedKwh, tolerance: 150);
    }

    [Fact]
    public void A_curtailment_over_the_sites_midnight_is_divided_by_kind_on_each_side()
    {
        // It is held to 400 kW from 22:00 until 03:00.
        var site = new Site("America/Chicago", "2024-06-10");
        const int midnight = 2 * EventTime.SlotsPerDay;
        var rows = site.Rows.ToList();
        for (var index = midnight - 12; index < midnight + 18; index++)
        {
            rows[index] = PaperTurbine.With(rows[index], (Signal.PowerKw, 400), (Signal.PowerLimitKw, 400));
        }

        var farm = site.Run(rows);

        double LimitedKwh(DateOnly date) => PageOf(farm, date, date).Totals.EnergyKwh.CurtailedBy!.Limit;
        Assert.Equal(KwhOf(site.Rows[(midnight - 12)..midnight]) - 800, LimitedKwh(site.Date.AddDays(-1)), tolerance: 30);
        Assert.Equal(KwhOf(site.Rows[midnight..(midnight + 18)]) - 1200, LimitedKwh(site.Date), tolerance: 30);
    }

    [Fact]
    public void Daily_bars_of_a_long_range_are_the_sites_days()
    {
        var site = new Site("America/Chicago", "2024-03-10", daysAround: 15);

        var bars = PageOf(site.Run(site.Rows), site.Date.AddDays(-14), site.Date.AddDays(14)).Bars;

        Assert.Equal(EventTime.DayMs, bars.StepMs);
        Assert.Equal(
            Enumerable.Range(-14, 29).Select(days => Math.Round(site.MadeKwh(shown => shown == site.Date.AddDays(days)))),
            bars.Columns["actual_kwh"],
            (expected, actual) => Math.Abs(expected - actual) <= 1
        );
    }

    [Fact]
    public void Hourly_means_that_reach_past_the_sites_midnight_leave_no_silence()
    {
        var site = new Site("Australia/Adelaide", "2024-06-10");

        var page = PageOf(site.Run([.. site.Rows.Where(row => row.TimeMs % EventTime.HourMs == 0)]), site.Date, site.Date);

        Assert.Equal([24, 0], [page.Totals.Hours, page.Totals.Unmeasured.NoPower.Hours]);
    }

    [Theory]
    [InlineData("2024-11-03T06:30Z", "2024-11-03 01:30 UTC-05:00")]
    [InlineData("2024-11-03T07:30Z", "2024-11-03 01:30 UTC-06:00")]
    public void The_two_passes_of_the_repeated_hour_are_written_apart(string utc, string shown) =>
        Assert.Equal(
            shown,
            new Site("America/Chicago", "2024-11-03").Calendar.Format(DateTimeOffset.Parse(utc, CultureInfo.InvariantCulture).UtcDateTime)
        );

    private static TurbinePage PageOf(FarmTwin farm, DateOnly from, DateOnly to)
    {
        var twin = farm.Turbines[0];
        var report = TurbineReport.Of(farm, twin, new RollingWindows(twin), []);
        return TurbinePage.Of(farm, twin, report, [], new DayRange(EventTime.Day(from), EventTime.Day(to)));
    }

    private static long SlotOf(Sample row) => EventTime.StartOfSlot(row.TimeMs);

    private static double KwhOf(IEnumerable<Sample> rows) => rows.Sum(row => row[Signal.PowerKw] / 6);

    private sealed class Site
    {
        private readonly TimeZoneInfo zone;

        public Site(string name, string date, int daysAround = 2)
        {
            zone = TimeZoneInfo.FindSystemTimeZoneById(name);
            Calendar = new SiteCalendar(name, zone);
            Date = DateOnly.Parse(date, CultureInfo.InvariantCulture);
            var startMs = EventTime.FromUtc(TimeZoneInfo.ConvertTimeToUtc(Date.AddDays(-daysAround).ToDateTime(default), zone));
            for (var index = 0; index < ((2 * daysAround) + 1) * EventTime.SlotsPerDay; index++)
            {
                var windMs = 8 + Math.Sin(index / 40.0) + (index * 0.618034 % 0.2);
                var row = new Sample(startMs + (index * EventTime.SlotMs));
                Rows.Add(PaperTurbine.With(row, (Signal.WindSpeedMs, windMs), (Signal.PowerKw, Math.Round(PaperTurbine.CurveKw(windMs)))));
            }
        }

        public SiteCalendar Calendar { get; }

        public DateOnly Date { get; }

        public List<Sample> Rows { get; } = [];

        public DateOnly DateOf(Sample row) => DateOnly.FromDateTime(TimeZoneInfo.ConvertTimeFromUtc(EventTime.ToUtc(row.TimeMs), zone));

        public double MadeKwh(Func<DateOnly, bool> wanted) => KwhOf(Rows.Where(row => wanted(DateOf(row))));

        /// <summary>With a log, it has a neighbour that sends every row.</summary>
        public FarmTwin Run(List<Sample> rows, TurbineEvent? logged = null)
        {
            var run = new BatchRun(_ => PaperTurbine.Datasheet with { SiteTimeZone = Calendar });
            rows.ForEach(row => run.Add(Id, row));
            if (logged is not null)
            {
                run.Add(Id, logged);
                Rows.ForEach(row => run.Add(Id with { Turbine = "B" }, row));
            }

            return run.Run().Single();
        }
    }
}
