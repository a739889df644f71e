using System.Globalization;
using System.Text.Json.Nodes;
using System.Web;
using static System.FormattableString;

namespace Twin.EndToEnd.Tests.Dashboards;

[Collection(nameof(DrawnDemo))]
public sealed class DashboardTests(DrawnDemo demo)
{
    // Grafana's menu takes 300 px where it is docked.
    private const int DockedPx = DrawnDemo.LaptopPx - 300;

    private static readonly string OddFarm = $"var-farm={Uri.EscapeDataString(DrawnDemo.OddFarm)}";

    // A turbine's dashboard is drawn for those of the demo that have something to show there.
    private static readonly Dictionary<string, string[]> Subjects = new()
    {
        ["turbine"] = ["T04", "T05"],
        ["degradation"] = ["T02"],
        ["yaw"] = ["T05"],
    };

    public static TheoryData<string> Names =>
        [.. GrafanaFiles.Dashboards.Select(dashboard => ((string)dashboard["uid"]!)["twin-".Length..])];

    [Theory]
    [MemberData(nameof(Names))]
    public async Task No_panel_fails_is_empty_or_outgrows_its_place(string name)
    {
        IEnumerable<string>? neverFilled = null;
        foreach (var parameters in Subjects.GetValueOrDefault(name)?.Select(turbine => $"?var-farm=demo&var-turbine={turbine}") ?? [""])
        {
            var wall = await demo.DrawAsync(name + parameters, DrawnDemo.WallPx);
            Assert.Empty(wall.Panels.Where(panel => panel.Filled.Count == 0).Select(panel => $"{panel.Title} is empty"));
            Assert.All(wall.Panels.Where(panel => panel.Type == "stat").SelectMany(panel => panel.Values), value =>
                Assert.True(value.FontPx >= 18, $"{value} is tiny.")
            );
            foreach (var page in (DrawnPage[])[wall, await demo.ResizeAsync(DrawnDemo.LaptopPx), await demo.ResizeAsync(DockedPx)])
            {
                Assert.Empty(
                    page.Panels.Where(panel => panel.OverflowPx > 0).Select(panel => $"{panel.Title} is {panel.OverflowPx} px too wide")
                );
            }

            var missing = wall.Panels.SelectMany(panel => panel.Missing.Select(field => $"{panel.Title}: {field}")).ToList();
            neverFilled = neverFilled?.Intersect(missing) ?? missing;
        }

        Assert.Empty(neverFilled!);
    }

    [Theory]
    [InlineData("UTC")]
    [InlineData("Europe/Berlin")]
    public async Task The_totals_of_yesterday_and_of_the_previous_month_are_those_of_the_API(string zone)
    {
        var today = DateTime.UtcNow.Date;
        var yesterday = (
            await demo.GetAsync(
                Invariant($"/console/fleet?farm=demo&from={today.AddDays(-1):yyyy-MM-dd}&to={today.AddDays(-1):yyyy-MM-dd}")
            )
        )["fleet"]!["totals"]!;
        var month = (await demo.GetAsync(Invariant($"/api/monthly?farm=demo&month={today.AddMonths(-1):yyyy-MM}")))["total"]!;
        await demo.MoveToZoneAsync(zone);
        foreach (var (range, api) in new Dictionary<string, JsonNode> { ["now-1d/d"] = yesterday, ["now-1M/M"] = month })
        {
            var page = await demo.DrawAsync($"fleet?var-farm=demo&from={range}&to={range}");
            Assert.Equal(zone, await demo.Page.EvaluateExpressionAsync<string>("Intl.DateTimeFormat().resolvedOptions().timeZone"));
            var totals = page["Totals"];
            var producedMwh = (double)api["energy_kwh"]!["actual"]! / 1000;
            var expectedMwh = (double)api["energy_kwh"]!["expected"]! / 1000;
            Assert.Equal(producedMwh, totals.Shown("Produced"), tolerance: 0.051);
            Assert.Equal(expectedMwh, totals.Shown("Expected"), tolerance: 0.051);
            Assert.Equal(expectedMwh - producedMwh, totals.Shown("Lost"), tolerance: 0.051);
            Assert.Equal(80 * (expectedMwh - producedMwh), totals.Shown("Lost EUR"), tolerance: 0.51);
            Assert.Equal(
                100 * (double)api["availability"]!["time"]! * (double)api["availability"]!["coverage"]!,
                totals.Shown("Available"),
                tolerance: 0.06
            );
            Assert.Equal(producedMwh, page["Turbines by"].Rows.Sum(row => (double)row["Produced"].Value!), tolerance: 0.001);
        }

        await demo.MoveToZoneAsync("UTC");
    }

    [Theory]
    [InlineData("db=missing", true, "Unknown")]
    [InlineData("db=empty", false, "Unknown")]
    [InlineData("later=600000", false, "Not reporting")]
    public async Task Nothing_is_green_when_the_database_fails_is_empty_or_has_gone_stale(string trouble, bool fails, string readiness)
    {
        await (await demo.InfluxAsync()).QueryAsync("CREATE DATABASE empty");
        foreach (var name in Names.Select(row => row.Data))
        {
            // T01 has no alert, so it has the most green to lose.
            var page = await demo.DrawAsync($"{name}?var-farm=demo&var-turbine=T01&{trouble}", expectErrors: fails);

            Assert.True(await demo.GreenPixelsAsync() == 0, $"{name} has green in it.");
            Assert.All(page.Panels, panel => Assert.DoesNotContain("No open alert", panel.Text, StringComparison.Ordinal));
            Assert.All(page.Panels.Where(panel => panel.Title == "Alerts open"), panel =>
                Assert.Equal("Unknown", panel.Values.Single().Text)
            );
            Assert.All(page.Panels.Where(panel => panel.Title == "Ready"), panel => Assert.Equal(readiness, panel.Values.Single().Text));
        }
    }

    [Fact]
    public async Task A_sound_turbine_is_green_while_Twin_reports_it()
    {
        var page = await demo.DrawAsync("now?var-farm=demo&var-turbine=T01");

        Assert.Equal("0", page["Alerts open"].Values.Single().Text);
        Assert.InRange(await demo.GreenPixelsAsync(), 5000, int.MaxValue);
    }

    [Fact]
    public async Task Now_has_a_tile_for_each_turbine_and_the_month_to_date()
    {
        var page = await demo.DrawAsync("now");
        var month = (await demo.GetAsync("/console/now?farm=demo"))["turbines"]!
            .AsArray()
            .Sum(turbine => (double?)turbine!["month"]!["energy_kwh"] ?? 0);

        var tiles = page["Each turbine"].Values;
        Assert.Equal(6, tiles.Length);
        Assert.Matches(
            $@"^-?\d+ kW · [\d.]+ m/s · [\d: -]+ · {DrawnDemo.StopCode}$",
            tiles.Single(tile => tile.Text == "T04 stopped ⚠").Name
        );
        Assert.Equal([6, 1], [page["Turbines"].Shown("All"), page["Turbines"].Shown("Stopped")]);
        Assert.Equal(["T04", "Pitch <b>fault</b>"], [page["Turbines,"].Rows[0]["turbine"].Text, page["Turbines,"].Rows[0]["Status"].Text]);
        Assert.Equal(month / 1000, page["This month"].Shown("Produced"), tolerance: 1);
        Assert.Contains("Pitch <b>fault</b>", page["Log"].Text, StringComparison.Ordinal);

        var silent = await demo.DrawAsync($"now?{OddFarm}");
        Assert.Equal(2, silent["Turbines"].Shown("No data"));
        Assert.StartsWith(
            "– · – · ",
            silent["Each turbine"].Values.Single(tile => tile.Text.StartsWith("T03 no data", StringComparison.Ordinal)).Name,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("fleet?var-farm=demo")]
    [InlineData("now?var-farm=demo&from=now-1h")]
    public Task Every_open_alert_is_marked_and_listed_by_severity_with_its_links(string address) =>
        Eventually.PassesAsync(async () =>
        {
            var open = (await demo.GetAsync("/api/alerts?open=true"))
                .AsArray()
                .Where(listed => (string?)listed!["farm"] == "demo")
                .ToDictionary(listed => (string)listed!["alert"]!["id"]!, listed => listed!);
            var page = await demo.DrawAsync(address);

            Assert.InRange(open.Count, 4, 20);
            Assert.Equal(open.Count, page["Alerts open"].Shown("Open"));
            var messages = open.Values.Select(listed => (string)listed["alert"]!["message"]!).ToHashSet();
            Assert.All(page.Panels.Where(panel => panel.Type is "timeseries" or "state-timeline"), chart =>
                Assert.Superset(messages, chart.Marks.ToHashSet())
            );

            var rows = page["Open alerts"].Rows;
            Assert.Contains(rows, row => row["Cause"].Text == "pitch");
            Assert.Contains(rows, row => row["Component"].Text == "gear oil");
            Assert.Equal(open.Keys.Order(), rows.Select(row => row["id"].Text).Order());
            Assert.Equal(
                rows.Select(row => row["Severity"].Text).OrderBy(severity => Array.IndexOf(["Critical", "Warning", "Info"], severity)),
                rows.Select(row => row["Severity"].Text)
            );
            foreach (var row in rows)
            {
                var listed = open[row["id"].Text];
                var link = HttpUtility.ParseQueryString(row["Alert"].Link!.Split('?')[1]);
                var from = DateTimeOffset.FromUnixTimeMilliseconds(long.Parse(link["from"]!, CultureInfo.InvariantCulture));
                Assert.InRange((DateTimeOffset)listed["alert"]!["onset"]! - from, TimeSpan.FromHours(1), TimeSpan.FromDays(7));
                Assert.Equal(["demo", (string)listed["turbine"]!, "now"], [link["var-farm"]!, link["var-turbine"]!, link["to"]!]);
                Assert.Equal($"http://127.0.0.1:8080/#/alert/{row["id"].Text}", row["Seen"].Link);
            }
        });

    [Theory]
    [InlineData("turbine")]
    [InlineData("fleet")]
    public async Task Every_stop_shows_among_the_states_and_in_the_log(string name)
    {
        var page = await demo.DrawAsync($"{name}?{OddFarm}&var-turbine=T01&from=now-30d");
        var stopped = await (await demo.InfluxAsync()).QueryAsync(
            "SELECT state FROM turbine_10min WHERE farm != 'demo' AND turbine = 'T01' AND state = 'stopped' AND time > now() - 30d"
        );

        // A few of the 31 stops fall in a calm.
        Assert.InRange(stopped.Count, 20, 62);
        var spans = page["States"].Spans.Where(span => span is { State: "Stopped", WidthPx: >= 1 }).ToList();
        foreach (var time in stopped.Select(row => (long)row["time"]!))
        {
            Assert.Contains(spans, span => span.From <= time && time < span.To);
            Assert.Contains(page["Log"].Rows, row =>
                row["What"].Text == "Stop: unexplained" && (long)row["Time"].Value! <= time && time < (long)row["Ended"].Value!
            );
        }
    }

    [Fact]
    public async Task A_silent_turbine_is_ranked_first_and_is_not_available_and_a_farm_with_no_price_shows_no_money()
    {
        var page = await demo.DrawAsync($"fleet?{OddFarm}");

        // The range touches seven whole days and today.
        var rows = page["Turbines by"].Rows;
        var days = 7 + DateTime.UtcNow.TimeOfDay.TotalDays;
        Assert.Equal(["T03", "T02", "T01"], rows.Select(row => row["turbine"].Text));
        Assert.Equal(0, (double)rows[0]["Available"].Value!);
        Assert.Equal(4 / days, (double)rows[1]["Unknown"].Value!, tolerance: 0.02);
        Assert.Equal(1 - (4 / days), (double)rows[1]["Available"].Value!, tolerance: 0.02);
        Assert.Equal(DrawnDemo.OddFarm, HttpUtility.ParseQueryString(rows[0]["turbine"].Link!.Split('?')[1])["var-farm"]);
        Assert.DoesNotContain("Revenue", page["Totals"].Filled);
        Assert.Contains("No price set", page["Lost revenue"].Text, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Degradation_names_an_open_drop_and_projects_only_a_trend()
    {
        var dropped = await demo.DrawAsync("degradation?var-farm=demo&var-turbine=T03&from=now-3d");
        var verdicts = dropped["The farm's"].Rows.ToDictionary(row => row["turbine"].Text);
        Assert.Equal(
            ["Degrading", "No trend found", "underperformance"],
            [verdicts["T02"]["Ageing"].Text, verdicts["T03"]["Ageing"].Text, verdicts["T03"]["Open alerts"].Text]
        );
        Assert.Contains("Rate", dropped["Rate and"].Filled);
        Assert.Empty(dropped["Projection"].Filled);
        Assert.Equal(["Without ageing"], dropped["Cost of"].Filled.Select(field => field.Key));

        // The capital recovery factor for 7 % and 20 years is 0.09439.
        var cost = (await demo.DrawAsync("degradation?var-farm=demo&var-turbine=T02&from=now-3d/d&to=now-1d/d"))["Cost of"].Filled;
        var year = Assert.Single(
            await (await demo.InfluxAsync()).QueryAsync(
                "SELECT last(energy_kwh) FROM turbine_window WHERE turbine = 'T02' AND farm = 'demo' AND \"window\" = '365d' AND "
                    + "time < now() - 1d"
            )
        );
        Assert.Equal(((2_600_000 * 0.09439) + 90_000) / ((double)year["last"]! / 1000), (double)cost["Without ageing"]!, tolerance: 0.2);
        Assert.True((double)cost["With ageing"]! > (double)cost["Without ageing"]!);
    }
}

[CollectionDefinition(nameof(DrawnDemo))]
public sealed class DrawnDemoDefinition : ICollectionFixture<DrawnDemo>;
