using System.Globalization;
using System.Net;
using System.Net.Http.Headers;
using System.Text.Json.Nodes;
using Twin.EndToEnd.Tests.ConsolePages;

namespace Twin.EndToEnd.Tests.Record;

public sealed class EventTests
{
    [Fact]
    public async Task Three_forms_of_log_give_the_planted_causes_and_losses_offline_and_over_MQTT()
    {
        using var broker = await Mosquitto.StartAsync();
        using var influx = await SharedInflux.NewDatabaseAsync();
        using var twin = await HostedTwin.StartAsync(broker.Url, influx.Url, influx.Configuration());
        var offline = new List<string>();
        (string Farm, string Log, string Fault, string Service)[] logs =
        [
            ("a", Case("start-and-end.csv"), "4120", "30"),
            ("b", Case("greenbyte-status.csv"), "4120", "30"),
            ("c", $"T1={Case("start-only.csv")}", "41 : 20", "8 : 0"),
        ];
        foreach (var (farm, log, fault, service) in logs)
        {
            string[] input = [Case("scada.csv"), "--events", log, "--farm", farm];
            var turbines = JsonNode.Parse((await HostedCommand.RunAsync(["analyze", .. input, "--json"])).Succeeded())![
                "turbines"
            ]!.AsArray();
            (await HostedCommand.RunAsync(["replay", .. input, "--mqtt", broker.Url])).Succeeded();
            offline.AddRange(turbines.Select(turbine => turbine!.ToJsonString()));

            Assert.Equal([service, fault], turbines[0]!["stops"]!["by_code"]!.AsArray().Select(code => (string)code!["code"]!));
            AssertStops(turbines[0], "forced_outage", 6, 3762);
            AssertStops(turbines[0], "scheduled_maintenance", 3, 4767);
            AssertStops(turbines[1], "unexplained", farm == "a" ? 2 : 4, farm == "a" ? 2867 : 2867 + 3377);
            Assert.Contains(
                $"code {fault}",
                (string)Assert.Single(turbines[0]!["alerts"]!.AsArray())!["message"]!,
                StringComparison.Ordinal
            );
        }

        await Eventually.PassesAsync(async () =>
            Assert.Equal(offline, (await twin.GetAsync("/api/turbines")).AsArray().Select(turbine => turbine!.ToJsonString()))
        );
        AssertStops((await twin.GetAsync("/api/farms"))[0], "out_of_electrical_specification", 2, 3377);
        await Eventually.PassesAsync(async () =>
            Assert.Equal(
                18,
                (double)Assert.Single(await influx.QueryAsync("SELECT sum(stopped_forced_outage_hours) FROM turbine_daily"))["sum"]!,
                6
            )
        );
    }

    /// <summary>The telemetry is made from the log's stops, and the expected counts and hours are sums of its column Duration.</summary>
    [Fact]
    public async Task A_real_log_gives_its_own_counts_and_hours_and_its_storms_page_nobody()
    {
        var log = Prerequisite.DataFile("layouts/penmanshiel-status.csv");
        static DateTime Time(string cell) => DateTime.Parse(cell, CultureInfo.InvariantCulture);
        var stops = File.ReadLines(log)
            .Select(line => line.Split(','))
            .Where(cells => cells.ElementAtOrDefault(3) == "Stop")
            .Select(cells => (From: Time(cells[0]), Until: Time(cells[1])))
            .ToList();
        var rows = Enumerable
            .Range(0, 28 * 144)
            .Select(slot =>
            {
                var from = new DateTime(2023, 2, 1).AddMinutes(10 * slot);
                var stoppedS = stops.Sum(stop =>
                    Math.Clamp((stop.Until - from).TotalSeconds, 0, 600) - Math.Clamp((stop.From - from).TotalSeconds, 0, 600)
                );
                var windMs = 5.0 + (slot % 6);
                return FormattableString.Invariant($"Penmanshiel 01,{from:s},{windMs},{100 * windMs * (1 - (stoppedS / 600))}");
            });
        using var folder = new TempFolder();
        File.WriteAllLines(folder.PathOf("scada.csv"), rows.Prepend("turbine,time,wind_speed_ms,power_kw"));

        var output = await HostedCommand.RunAsync(["analyze", folder.PathOf("scada.csv"), "--events", log, "--json"]);

        var turbine = JsonNode.Parse(output.Succeeded())!["turbines"]![0]!;
        var forced = turbine["stops"]!["by_category"]!["forced_outage"]!;
        Assert.Equal((2, 730), ((int)forced["count"]!, Math.Round(3600 * (double)forced["hours"]!)));
        Assert.Equal(12, (int)turbine["stops"]!["by_code"]![0]!["count"]!);
        Assert.Equal(41_442, 3600 * (double)turbine["stops"]!["by_code"]![0]!["hours"]!, 0.01);
        Assert.DoesNotContain(turbine["alerts"]!.AsArray(), alert => (string)alert!["rule"]! == "stopped_in_wind");
    }

    [Fact]
    public async Task An_event_over_HTTP_survives_a_crash_is_listed_once_and_can_be_deleted()
    {
        const string repair = "{'farm':'north','turbine':'B','start':'2015-05-10T18:00Z','code':30,'category':'planned_corrective_action'}";
        using var twin = await TwinProcess.StartAsync(configuration: SmallFarm.Priced);
        await SmallFarm.FillAsync(twin);
        twin.Http.DefaultRequestHeaders.Add("Twin-Author", "Zo%C3%AB");

        var id = (string)(await twin.SendAsync("POST", "/api/events", $"[{repair},{repair}]"))["ids"]![0]!;
        Assert.Empty((await twin.GetAsync("/api/alerts")).AsArray());
        twin.Process.Kill();
        await twin.ResumeAsync();

        var listed = Assert.Single(
            (await twin.GetAsync("/api/events?turbine=B&from=2015-05-10&category=planned_corrective_action,note")).AsArray()
        )!;
        Assert.Equal((id, "Zoë"), ((string)listed["id"]!, (string)listed["author"]!));
        Assert.Empty((await twin.GetAsync("/api/events?until=2015-05-10")).AsArray());
        Assert.Contains(
            "event 2: the turbine's name is empty",
            await twin.RefusalAsync(
                "POST",
                "/api/events",
                $"[{repair.Replace("30", "31", StringComparison.Ordinal)},{{'start':'2015-05-10','code':1}}]"
            ),
            StringComparison.Ordinal
        );
        await OverridesWinInTheOrderOfEntryAsync(twin);
        Assert.Contains("no parameter \"form\"", await twin.RefusalAsync("GET", "/api/events?form=2015-05-10"), StringComparison.Ordinal);

        await twin.SendAsync("DELETE", $"/api/events/{id}");
        await twin.SendAsync("DELETE", $"/api/events/{id}", expected: HttpStatusCode.NotFound);
        Assert.Equal(0, (int)(await twin.GetAsync("/api/status"))["events"]!);
        Assert.Single((await twin.GetAsync("/api/alerts")).AsArray());
        Assert.Equal("planned_corrective_action 2015-05-10T18:00:00Z 30", (string)(await twin.GetAsync("/api/actions"))[0]!["subject"]!);
    }

    [Fact]
    public async Task The_second_login_reads_everything_and_changes_nothing()
    {
        using var twin = await HostedTwin.StartAsync(
            configuration: """{ "Http": { "Username": "op", "Password": "one", "ReadOnlyUsername": "wall", "ReadOnlyPassword": "two" } }"""
        );
        await SmallFarm.SendAsync(twin, "north", "B", stopped: true);
        const string note = "{'farm':'north','turbine':'B','start':'2015-05-10','category':'note','text':'Seen'}";

        twin.Http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Basic", Convert.ToBase64String("op:one"u8));
        var id = (string)(await twin.SendAsync("POST", "/api/events", note))["ids"]![0]!;
        twin.Http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Basic", Convert.ToBase64String("op:two"u8));
        Assert.Equal(HttpStatusCode.Unauthorized, await twin.StatusOfAsync("/api/events"));

        twin.Http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Basic", Convert.ToBase64String("wall:two"u8));
        await twin.SendAsync("POST", "/api/events", note, HttpStatusCode.Forbidden);
        await twin.SendAsync("DELETE", $"/api/events/{id}", expected: HttpStatusCode.Forbidden);
        Assert.Equal("op", (string)Assert.Single((await twin.GetAsync("/api/events")).AsArray())!["author"]!);

        await using var tab = await BrowserTab.OpenAsync(
            $"{twin.Address().Replace("//", "//wall:two@", StringComparison.Ordinal)}#/turbine?farm=north&turbine=B"
        );
        await tab.ShowsAsync(".event", "Seen");
        Assert.Empty(await tab.TextsAsync(".entry, .alert button"));
    }

    // Leaves the events as it found them.
    private static async Task OverridesWinInTheOrderOfEntryAsync(RunningTwin twin)
    {
        static string Entry(string category) =>
            $"{{'farm':'north','turbine':'B','start':'2015-05-10T20:00Z','end':'2015-05-10T21:00:30Z',"
            + $"'category':'{category}','override':true}}";
        async Task<IEnumerable<string>> StopsAsync(string query) =>
            (await twin.GetAsync($"/api/stops?{query}")).AsArray().Select(stop => $"{stop!["category"]} {stop["start"]} {stop["end"]}");

        var ids = (await twin.SendAsync("POST", "/api/events", $"[{Entry("suspended")},{Entry("ready_standby")}]"))["ids"]!.AsArray();
        Assert.Equal(
            [
                "planned_corrective_action 2015-05-10T21:00:30Z 2015-05-11T00:00:00Z",
                "ready_standby 2015-05-10T20:00:00Z 2015-05-10T21:00:30Z",
            ],
            await StopsAsync("farm=north&from=2015-05-10T20:30Z")
        );
        await twin.SendAsync("POST", "/api/events", Entry("suspended"));
        Assert.Equal(["suspended 2015-05-10T20:00:00Z 2015-05-10T21:00:30Z"], await StopsAsync("category=suspended,ready_standby"));
        Assert.Contains("no category of stops", await twin.RefusalAsync("GET", "/api/stops?category=note"), StringComparison.Ordinal);

        foreach (var id in ids)
        {
            await twin.SendAsync("DELETE", $"/api/events/{id}");
        }

        Assert.Equal(["planned_corrective_action 2015-05-10T18:00:00Z 2015-05-11T00:00:00Z"], await StopsAsync("until=2015-05-10T18:01Z"));
    }

    private static string Case(string name) =>
        Path.Combine(Prerequisite.RepositoryRoot, "tests", "Twin.EndToEnd.Tests", "Record", "Cases", name);

    // The planted losses are by the true curve, which the twin has to learn.
    private static void AssertStops(JsonNode? report, string category, double hours, double lostKwh)
    {
        var total = report!["stops"]!["by_category"]![category]!;
        Assert.Equal(hours, (double)total["hours"]!, 6);
        Assert.Equal(lostKwh, (double)total["lost_kwh"]!, 0.03 * lostKwh);
    }
}
