using System.Globalization;
using System.Text.Json.Nodes;
using Twin.EndToEnd.Tests.Record;
using static System.FormattableString;

namespace Twin.EndToEnd.Tests.Dashboards;

/// <summary>One service of its own with two farms. It shares only the demo's InfluxDB server and its page of Grafana.</summary>
[Collection(nameof(DrawnDemo))]
public sealed class SiteTimeZoneTests(DrawnDemo demo) : IDisposable
{
    private const string Database = "zones";

    // Chicago has a day of 23 hours in March, and Adelaide one of 25 in April.
    private static readonly Site Chicago = new("chicago", "America/Chicago", new DateTime(2024, 3, 10));
    private static readonly Site Adelaide = new("adelaide", "Australia/Adelaide", new DateTime(2024, 4, 7));

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_reports_the_console_the_API_and_Grafana_give_the_files_sum_for_a_month_in_which_the_clocks_change()
    {
        var influx = await demo.InfluxAsync();
        var file = folder.Write("scada.csv", $"farm,turbine,time,wind_speed_ms,power_kw\n{Chicago.Csv()}{Adelaide.Csv()}");
        using var twin = await HostedTwin.StartAsync(influxUrl: influx.Url, configuration: Configuration("UTC", "UTC"));
        (await HostedCommand.RunAsync("replay", file, "--mqtt", twin.BrokerUrl)).Succeeded();
        await HoldsEachDayOnceAsync(influx, [Chicago with { Zone = "UTC" }, Adelaide with { Zone = "UTC" }]);

        // The zones are set on a store that has already written UTC days, and are then read from its saved days.
        twin.Configure(Configuration(Chicago.Zone, Adelaide.Zone));
        await twin.SendAsync("POST", "/api/reload");
        await HoldsEachDayOnceAsync(influx, [Chicago, Adelaide]);
        await twin.StopAsync();
        await twin.ResumeAsync();

        var reports = folder.PathOf("monthly");
        var page = folder.PathOf("report.html");
        (await HostedCommand.RunAsync("analyze", file, "--config", twin.ConfigFile, "--monthly", reports, "--html", page)).Succeeded();
        await using var tab = await BrowserTab.OpenAsync("about:blank");
        await tab.Page.EmulateTimezoneAsync("Asia/Tokyo");
        foreach (var site in (Site[])[Chicago, Adelaide])
        {
            var month = Invariant($"{site.Change:yyyy-MM}");
            var days = DateTime.DaysInMonth(site.Change.Year, site.Change.Month);
            var dates = Invariant($"farm={site.Farm}&from={month}-01&to={month}-{days}");
            var madeKwh = site.MadeKwh(day => day.Month == site.Change.Month);

            Assert.Equal(madeKwh, MadeKwh((await twin.GetAsync($"/api/monthly?farm={site.Farm}&month={month}"))["total"]), 3);
            Assert.Equal(madeKwh, MadeKwh((await twin.GetAsync($"/console/fleet?{dates}"))["fleet"]!["totals"]), 3);
            Assert.Contains(Invariant($"{madeKwh / 1000:#,0.00}"), File.ReadAllText(Path.Combine(reports, $"{site.Farm}-{month}.html")));

            await tab.Page.GoToAsync($"{twin.Http.BaseAddress}#/turbine?turbine=T1&{dates}");
            await tab.ShowsAsync(".figures", Invariant($"{madeKwh / 1000:0} MWh"));
            await tab.ShowsAsync("header", site.Newest());

            await Eventually.PassesAsync(async () =>
                Assert.NotEmpty(await influx.QueryAsync($"SELECT time_zone FROM {Database}..turbine_now WHERE farm = '{site.Farm}'"))
            );
            var fleet = await DrawAsync(site, site.Change.AddDays(1 - site.Change.Day), days);
            Assert.Equal(madeKwh / 1000, fleet["Totals"].Shown("Produced"), tolerance: 0.051);
            Assert.Equal($"Totals of the whole {site.Zone} days that the range touches", fleet["Totals"].Title);
        }

        // The short day begins less than 24 hours before the next.
        var dayAfter = Chicago.Change.AddDays(1);
        var totals = (await DrawAsync(Chicago, dayAfter, 1))["Totals"];
        Assert.Equal(Chicago.MadeKwh(day => day == dayAfter) / 1000, totals.Shown("Produced"), tolerance: 0.051);

        // A time typed into the console, and a date in the API, are the site's.
        await tab.Page.EvaluateExpressionAsync("document.forms.event.start.value = '2024-04-08T00:10'");
        await tab.Page.TypeAsync("[name=text]", "Oil changed");
        await tab.ClickAsync("button", "Add");
        await tab.ShowsAsync(".event", "2024-04-08 00:10");
        var note = Assert.Single((await twin.GetAsync("/api/events?from=2024-04-08&until=2024-04-09")).AsArray());
        Assert.Equal("2024-04-07T14:40:00Z", (string?)note!["start"]);
        var forgotten = await twin.SendAsync("DELETE", "/api/turbines/chicago/T1?from=2024-03-10&until=2024-03-11&preview=true");
        Assert.Contains("138 samples", (string?)forgotten["summary"]);

        await tab.Page.GoToAsync($"{new Uri(page).AbsoluteUri}#/turbine?farm=chicago&turbine=T1");
        await tab.ShowsAsync("header", Chicago.Newest());
        Assert.Empty(tab.Errors);
    }

    private static string Configuration(string chicago, string adelaide) =>
        $$"""
            {
              "Influx": { "Bucket": "{{Database}}" },
              "Defaults": { "RatedKw": 2000, "Curve": { "Polynomial": [-600, 200] }, "CutOutMs": 13, "Money": { "PricePerMwh": 80 } },
              "Farms": { "chicago": { "SiteTimeZone": "{{chicago}}" }, "adelaide": { "SiteTimeZone": "{{adelaide}}" } }
            }
            """;

    private static double MadeKwh(JsonNode? totals) => (double)totals!["energy_kwh"]!["actual"]!;

    private static Task HoldsEachDayOnceAsync(InfluxDb influx, Site[] sites) =>
        Eventually.PassesAsync(async () =>
        {
            foreach (var site in sites)
            {
                var points = await influx.QueryAsync($"SELECT energy_kwh FROM {Database}..turbine_daily WHERE farm = '{site.Farm}'");
                var intervals = await influx.QueryAsync(
                    $"SELECT count(power_kw) FROM {Database}..turbine_10min WHERE farm = '{site.Farm}'"
                );
                Assert.Equal(
                    site.Rows.GroupBy(row => site.OnClocks(row.Utc).Date).Select(day => day.Sum(row => row.PowerKw) / 6.0),
                    points.Select(point => (double)point["energy_kwh"]!),
                    (expected, actual) => Math.Abs(expected - actual) < 0.001
                );
                Assert.Equal(site.Rows.Count, (int)Assert.Single(intervals)["count"]!);
            }
        });

    // As the time picker gives whole days: from a midnight to the last millisecond before another.
    private Task<DrawnPage> DrawAsync(Site site, DateTime first, int days) =>
        demo.DrawAsync(
            Invariant($"fleet?db={Database}&var-farm={site.Farm}&timezone={site.Zone}")
                + Invariant($"&from={site.UnixMs(first)}&to={site.UnixMs(first.AddDays(days)) - 1}")
        );

    /// <summary>One turbine, from a day before the month of the change until a day after it.</summary>
    private sealed record Site(string Farm, string Zone, DateTime Change)
    {
        public List<(DateTime Utc, int PowerKw)> Rows { get; } =
        [
            .. Enumerable
                .Range(0, 33 * 144)
                .Select(index =>
                    (Change.AddDays(-Change.Day).AddMinutes(10 * index), (int)(1000 + (600 * Math.Sin(index / 170.0)) + (index * 37 % 101)))
                ),
        ];

        public DateTime OnClocks(DateTime utc) => TimeZoneInfo.ConvertTimeFromUtc(utc, TimeZoneInfo.FindSystemTimeZoneById(Zone));

        public long UnixMs(DateTime wall) =>
            new DateTimeOffset(TimeZoneInfo.ConvertTimeToUtc(wall, TimeZoneInfo.FindSystemTimeZoneById(Zone))).ToUnixTimeMilliseconds();

        public double MadeKwh(Func<DateTime, bool> wanted) =>
            Rows.Where(row => wanted(OnClocks(row.Utc).Date)).Sum(row => row.PowerKw) / 6.0;

        public string Newest() => OnClocks(Rows[^1].Utc).ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);

        public string Csv() =>
            string.Concat(
                Rows.Select(row => Invariant($"{Farm},T1,{row.Utc:yyyy-MM-ddTHH:mm}Z,{3 + (row.PowerKw / 200.0)},{row.PowerKw}\n"))
            );
    }
}
