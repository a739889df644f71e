using System.Net.Http.Json;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using PuppeteerSharp;
using PuppeteerSharp.Media;
using Twin.Simulator;
using static System.FormattableString;

namespace Twin.EndToEnd.Tests.Dashboards;

/// <summary>
/// <c>twin demo</c> with a second farm, the InfluxDB that it has filled, and a browser in which Grafana's front-end packages
/// draw the dashboards. It starts with the first test that asks, so that a missing program skips.
/// </summary>
public sealed partial class DrawnDemo : IAsyncDisposable
{
    public const int LaptopPx = 1366;
    public const int WallPx = 1920;

    /// <summary>
    /// Has no settings, and a name full of the syntax of patterns and strings. T01 often stops for ten minutes, and T02 and T03
    /// have been silent for 4 and 15 days.
    /// </summary>
    internal const string OddFarm = """ø 1.5 (a|b) [c]* 'd' "e" \ $f""";

    internal const string StopCode = "3110";

    // Tall enough for the longest dashboard.
    private const int HeightPx = 3100;

    private readonly TempFolder folder = new();
    private readonly HttpClient http = new() { Timeout = Eventually.Limit };
    private readonly Lazy<Task> start;
    private InfluxDb? influx;
    private OldIntervalFilter? filter;
    private ChildProcess? demo;
    private ChildProcess? server;
    private BrowserTab? tab;
    private Uri? pages;
    private string browserZone = "UTC";

    public DrawnDemo() => start = new(StartAsync);

    internal IPage Page => tab!.Page;

    internal async Task<InfluxDb> InfluxAsync()
    {
        await start.Value;
        return influx!;
    }

    internal async Task<JsonNode> GetAsync(string path)
    {
        await start.Value;
        return JsonNode.Parse(await http.GetStringAsync(path))!;
    }

    /// <summary>Draws a dashboard, and fails on any error of a query or a script.</summary>
    /// <param name="address">Its name, perhaps with parameters: fleet?from=now-1h. See dashboards/draw/influx.mjs for db and later.</param>
    internal async Task<DrawnPage> DrawAsync(string address, int widthPx = LaptopPx, bool expectErrors = false)
    {
        await start.Value;
        var errorsBefore = tab!.Errors.Count();
        await Page.EvaluateExpressionAsync("drawn.then(clear)");
        await Page.SetViewportAsync(new ViewPortOptions { Width = widthPx, Height = HeightPx });
        await Page.EvaluateFunctionAsync("(address) => redraw(address)", new Uri(pages!, $"twin-{address}").AbsoluteUri);
        var page = await ResizeAsync(widthPx);
        string[] errors =
        [
            .. page.Errors,
            .. tab.Errors.Skip(errorsBefore),
            .. page.Panels.Where(panel => panel.Failed).Select(panel => panel.Title),
        ];
        Assert.True(expectErrors == (errors.Length > 0), $"{address} has {errors.Length} errors. {string.Join('\n', errors)}");
        return page;
    }

    /// <summary>Moves the browser to a time zone. Scripts remember the one that they found, so the page is loaded anew.</summary>
    internal async Task MoveToZoneAsync(string zone)
    {
        await start.Value;
        if (zone != browserZone)
        {
            browserZone = zone;
            await LoadAsync();
        }
    }

    internal async Task<DrawnPage> ResizeAsync(int widthPx)
    {
        await Page.SetViewportAsync(new ViewPortOptions { Width = widthPx, Height = HeightPx });
        return JsonSerializer.Deserialize<DrawnPage>(
            await tab!.ReadAsync<string>("drawn.then((page) => page.describe()).then(JSON.stringify)"),
            JsonSerializerOptions.Web
        )!;
    }

    /// <summary>Counts them down to the end of the last panel. Most of the window is empty below it.</summary>
    internal async Task<int> GreenPixelsAsync()
    {
        var bottomPx = await tab!.ReadAsync<decimal>(
            "Math.max(...[...document.querySelectorAll('[data-viz-panel-key]')].map((panel) => panel.getBoundingClientRect().bottom))"
        );
        var drawnPart = new Clip { Width = Page.Viewport.Width, Height = bottomPx };
        var png = await Page.ScreenshotBase64Async(
            new ScreenshotOptions
            {
                Clip = drawnPart,
                CaptureBeyondViewport = false,
                OptimizeForSpeed = true,
            }
        );
        return await Page.EvaluateFunctionAsync<int>("(png) => drawn.then((page) => page.greenPixels(png))", png);
    }

    public async ValueTask DisposeAsync()
    {
        if (tab is not null)
        {
            await tab.DisposeAsync();
        }

        server?.Dispose();
        demo?.Dispose();
        filter?.Dispose();
        influx?.Dispose();
        http.Dispose();
        folder.Dispose();
    }

    private static async Task<Uri> AddressPrintedByAsync(ChildProcess process)
    {
        await Eventually.PassesAsync(() => Assert.True(process.HasExited || Address().IsMatch(process.Output), process.Error));
        Assert.False(process.HasExited, process.Error);
        return new Uri(Address().Match(process.Output).Value);
    }

    [GeneratedRegex(@"http://127\.0\.0\.1:\d+\S*")]
    private static partial Regex Address();

    private async Task StartAsync()
    {
        var node = Prerequisite.Program("node");
        Prerequisite.Program("chromium");
        if (!Directory.Exists(Path.Combine(Prerequisite.RepositoryRoot, "node_modules", "@grafana", "scenes")))
        {
            Prerequisite.Missing("Grafana's front-end packages are not installed. Run npm ci.");
        }

        influx = await InfluxDb.StartAsync();
        filter = new OldIntervalFilter(influx);
        var brokerPort = Invariant($"{Loopback.FreePort()}");
        demo = TwinProgram.Start("demo", "--port", "0", "--mqtt-port", brokerPort, "--data", folder.PathOf("data"), "--influx", filter.Url);
        server = new ChildProcess(node, [Path.Combine(Prerequisite.RepositoryRoot, "dashboards", "draw", "serve.mjs"), influx.Url]);
        pages = await AddressPrintedByAsync(server);
        http.BaseAddress = await AddressPrintedByAsync(demo);
        await AddOddFarmAsync($"mqtt://127.0.0.1:{brokerPort}");
        await AddStopCodeAsync();
        tab = await BrowserTab.OpenAsync("about:blank");

        // Otherwise each frame of a loading bar or a sliding panel is painted, without a graphics card.
        await Page.EmulateMediaFeaturesAsync([
            new MediaFeatureValue { MediaFeature = MediaFeature.PrefersReducedMotion, Value = "reduce" },
        ]);

        // The newest days come first, so the rest of the history need not be waited for. The panels with a difference between
        // reports need two steps of 20 seconds.
        await Eventually.PassesAsync(async () =>
        {
            Assert.NotEmpty(await influx.QueryAsync("SELECT ready FROM twin_service WHERE time < now() - 40s"));
            Assert.Equal(
                9,
                (
                    await influx.QueryAsync(
                        "SELECT count(state) FROM turbine_10min WHERE time > now() - 40d AND time < now() - 38d GROUP BY farm, turbine"
                    )
                ).Count
            );
            Assert.Equal(
                6,
                (await influx.QueryAsync("SELECT count(energy_kwh) FROM turbine_daily GROUP BY farm, turbine")).Count(row =>
                    (int)row["count"]! >= DemoScenario.UsualDays
                )
            );
            Assert.NotEmpty(await influx.QueryAsync($"SELECT status_code FROM turbine_now WHERE status_code = '{StopCode}'"));
        });
        await LoadAsync();
        Assert.Empty(tab.Errors);
    }

    // The dashboard that comes with the page must be finished, or its queries would count towards the next one's.
    private async Task LoadAsync()
    {
        await Page.EmulateTimezoneAsync(browserZone);
        await Page.GoToAsync(new Uri(pages!, "twin-now?var-farm=demo").AbsoluteUri);
        await ResizeAsync(LaptopPx);
    }

    private async Task AddOddFarmAsync(string brokerUrl)
    {
        var stops = Enumerable
            .Range(0, 31)
            .Select(index =>
                Invariant($$"""{ "turbine": "T01", "kind": "stop", "start_day": {{16 + (index * 130 / 144.0)}}, "days": {{1 / 144.0}} }""")
            );
        var scenario = folder.Write(
            "scenario.json",
            $$"""
            { "turbines": 3, "days": 45, "seed": 1, "mean_wind_ms": 10, "faults": [
                { "turbine": "T02", "kind": "gap", "start_day": 41 }, { "turbine": "T03", "kind": "gap", "start_day": 30 }, {{string.Join(
                ',',
                stops
            )}} ] }
            """
        );
        (await HostedCommand.RunAsync("simulate", "--to-now", "--mqtt", brokerUrl, "--farm", OddFarm, "--scenario", scenario)).Succeeded();
    }

    private async Task AddStopCodeAsync()
    {
        var fault = new
        {
            farm = "demo",
            turbine = "T04",
            start = DateTime.UtcNow.AddHours(-7),
            end = DateTime.UtcNow.AddDays(1),
            code = StopCode,
            text = "Pitch <b>fault</b>",
            category = "forced_outage",
        };
        using var answer = await http.PostAsJsonAsync("/api/events", fault);
        answer.EnsureSuccessStatusCode();
    }
}
