using System.Text.RegularExpressions;
using Twin.Core.Settings;
using Twin.EndToEnd.Tests.Service;
using Twin.Service.Configuration;

namespace Twin.EndToEnd.Tests.Released;

/// <summary>Programs are written against these names, so names.txt only ever grows.</summary>
public sealed partial class ReleasedNameTests
{
    private const string Configuration = """
        { "Defaults": { "RatedKw": 2050, "RotorDiameterM": 82,
            "Money": { "Currency": "EUR", "PricePerMwh": 80, "Capex": 2600000, "OpexPerYear": 90000, "DiscountRatePct": 7, "LifetimeYears": 20 } } }
        """;

    private static readonly string[] Routes =
    [
        "/api/turbines",
        "/api/turbines/sim/T01",
        "/api/farms",
        "/api/alerts",
        "/api/rejected",
        "/api/status",
        "/console/fleet",
        "/console/turbine?farm=sim&turbine=T01",
    ];

    [Fact]
    public async Task Every_released_flag_is_still_there()
    {
        var names = new List<string>();
        foreach (
            var command in FirstWord()
                .Matches((await HostedCommand.RunAsync("--help")).Succeeded().Split("Commands:")[1])
                .Select(match => match.Groups[1].Value)
        )
        {
            var options = (await HostedCommand.RunAsync(command, "--help")).Succeeded().Split("Options:")[1];
            names.AddRange(FirstWord().Matches(options).Select(match => $"{command} {match.Groups[1].Value}"));
        }

        AssertKept("flag", names);
    }

    [Fact]
    public void Every_released_setting_is_still_there() =>
        AssertKept("setting", [.. SettingsOf(typeof(ServiceSettings), ""), .. SettingsOf(typeof(TurbineSettings), "Defaults:")]);

    [Fact]
    public async Task Every_released_route_key_metric_and_InfluxDB_field_is_still_there()
    {
        using var folder = new TempFolder();
        var file = await CleanPass.SimulateAsync(folder, days: 750);

        // Ageing takes two years, and a fifth of the days between the first and the last weeks is enough for it.
        const int rowsPerDay = 3 * 144;
        File.WriteAllLines(
            file,
            File.ReadAllLines(file).Where((_, row) => row / rowsPerDay is var day && (day is < 40 or > 700 || day % 5 == 0))
        );
        using var influx = await SharedInflux.NewDatabaseAsync();
        using var twin = await HostedTwin.StartAsync(influxUrl: influx.Url, configuration: influx.Configuration(Configuration));
        using var pass = await CleanPass.OfAsync(file, "--config", twin.ConfigFile);
        await pass.ReplayAsync(twin.BrokerUrl);
        await Publisher.SendAsync(twin.BrokerUrl, "wind/sim/T01/telemetry", "not json");
        await pass.IsMatchedByAsync(twin);

        var keys = Pins.KeysOf(pass.Results, "analyze").ToList();
        foreach (var route in Routes)
        {
            keys.AddRange(Pins.KeysOf(await twin.GetAsync(route), route));
        }

        // A turbine's report stands in four places, and is pinned in one.
        Assert.Equal(pass.Results["turbines"]![0]!.ToJsonString(), (await twin.GetAsync(Routes[1])).ToJsonString());
        Assert.Equal(
            Pins.KeysOf(pass.Results["turbines"]![0]!["twin"], ""),
            Pins.KeysOf((await twin.GetAsync(Routes[^1]))["report"]!["twin"], "")
        );
        AssertKept(
            "key",
            keys.Where(key =>
                !key.StartsWith("/api/turbines", StringComparison.Ordinal) && !key.Contains("T01.report.", StringComparison.Ordinal)
            )
        );

        var metrics = await twin.Http.GetStringAsync("/metrics", TestContext.Current.CancellationToken);
        AssertKept("metric", OwnMetric().Matches(metrics).Select(match => match.Value));

        await Eventually.PassesAsync(async () => Assert.Equal(0, (int)(await twin.GetAsync("/api/status"))["unsent_days"]!));
        await Eventually.PassesAsync(async () => AssertKept("influx", await InfluxNamesAsync(influx)));
    }

    private static async Task<List<string>> InfluxNamesAsync(InfluxDatabase influx)
    {
        var names = new List<string>();
        foreach (var measurement in (await influx.QueryAsync("SHOW MEASUREMENTS")).Select(row => (string)row["name"]!))
        {
            names.AddRange(
                (await influx.QueryAsync($"SHOW TAG KEYS FROM {measurement}")).Select(row => $"{measurement} {row["tagKey"]} tag")
            );
            names.AddRange(
                (await influx.QueryAsync($"SHOW FIELD KEYS FROM {measurement}")).Select(row =>
                    $"{measurement} {row["fieldKey"]} {row["fieldType"]}"
                )
            );
        }

        return names;
    }

    private static IEnumerable<string> SettingsOf(Type type, string prefix)
    {
        foreach (var property in type.GetProperties().Where(property => property.SetMethod is { IsPublic: true }))
        {
            var isNamed =
                property.PropertyType.IsGenericType && property.PropertyType.GetGenericTypeDefinition() == typeof(IReadOnlyDictionary<,>);
            var value = isNamed ? property.PropertyType.GenericTypeArguments[1] : property.PropertyType;
            var key = prefix + property.Name + (isNamed ? ":NAME" : "");
            foreach (var name in value.IsClass && value != typeof(string) ? SettingsOf(value, $"{key}:") : [key])
            {
                yield return name;
            }
        }
    }

    private static void AssertKept(string kind, IEnumerable<string> present)
    {
        var path = Pins.PathOf("names.txt");
        var lines = present.Select(name => $"{kind} {name}").ToHashSet();
        if (Pins.Renewing)
        {
            File.WriteAllLines(path, [.. File.ReadAllLines(path).Union(lines).Order(StringComparer.Ordinal)]);
        }

        var released = File.ReadLines(path).Where(line => line.StartsWith($"{kind} ", StringComparison.Ordinal)).ToList();
        Assert.NotEmpty(released);
        Assert.Empty(released.Except(lines));
    }

    [GeneratedRegex(@"^  ([a-z-]{3,})", RegexOptions.Multiline)]
    private static partial Regex FirstWord();

    [GeneratedRegex(@"^twin_\S+", RegexOptions.Multiline)]
    private static partial Regex OwnMetric();
}
