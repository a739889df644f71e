using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Twin.Testing;
using static System.FormattableString;

namespace Twin.EndToEnd.Tests.Dashboards;

/// <summary>A time range and the values of the variables, with which queries are expanded as Grafana's InfluxQL source expands them.</summary>
internal sealed partial class GrafanaView(InfluxDb influx, DateTimeOffset from, DateTimeOffset to)
{
    // Grafana asks for a point per pixel unless the panel says otherwise.
    private const int PanelWidthPixels = 1000;

    // The steps to which Grafana rounds $__interval.
    private static readonly string[] Steps = ["1s", "2s", "5s", "10s", "15s", "20s", "30s", "1m", "2m", "5m", "10m", "15m", "20m", "30m", "1h", "2h", "3h", "6h", "12h", "1d"];

    private readonly Dictionary<string, string> patterns = [];

    /// <summary>The dashboard as it first opens, but for the values chosen and the range given.</summary>
    public static async Task<GrafanaView> OpenAsync(InfluxDb influx, string title, (DateTimeOffset From, DateTimeOffset To)? range = null, params (string Variable, string Value)[] chosen)
    {
        var (dashboard, now) = (GrafanaFiles.Dashboards[title], DateTimeOffset.UtcNow);
        var view = new GrafanaView(influx, range?.From ?? now - Duration(((string)dashboard["time"]!["from"]!)["now-".Length..]), range?.To ?? now);
        foreach (var variable in dashboard["templating"].Each("list"))
        {
            var name = (string)variable["name"]!;
            var offered = (await view.RunAsync(variable)).Select(row => (string)row["value"]!).ToList();
            Assert.True(offered.Count > 0, $"The variable {name} offers nothing.");
            List<string> values = [.. chosen.Where(choice => choice.Variable == name).Select(choice => choice.Value)];
            if (values.Count == 0 && variable["current"]?["value"]?.ToString() == "$__all")
            {
                view.patterns[name] = (string)variable["allValue"]!;
                continue;
            }

            values = values.Count > 0 ? values : [.. variable["current"].Each("value").Select(value => (string)value!).DefaultIfEmpty(offered[0])];
            Assert.All(values, value => Assert.Contains(value, offered));
            var alternatives = string.Join('|', values.Select(value => RegexSyntax().Replace(value, @"\$0")));
            view.patterns[name] = values.Count == 1 ? alternatives : $"({alternatives})";
        }

        return view;
    }

    /// <summary>The rows of a panel that has one query.</summary>
    public Task<List<JsonObject>> RunPanelAsync(JsonNode panel) => RunAsync(panel.Each("targets").Single(), panel);

    /// <param name="target">Anything with a query: a panel's target, a variable, an annotation's target or a rule's model.</param>
    public Task<List<JsonObject>> RunAsync(JsonNode target, JsonNode? panel = null) => influx.QueryAsync(Macro().Replace((string)target["query"]!, macro => macro.Value switch
    {
        "$timeFilter" => Invariant($"time >= {from.ToUnixTimeMilliseconds()}ms and time <= {to.ToUnixTimeMilliseconds()}ms"),
        "$__interval" => Interval(panel),
        "${__from:date:seconds}" => Invariant($"{from.ToUnixTimeSeconds()}"),
        "${__to:date:seconds}" => Invariant($"{to.ToUnixTimeSeconds()}"),

        // With no format named, the source leaves a name unescaped if it starts with a digit.
        _ => patterns.GetValueOrDefault(macro.Groups["regex"].Value) ?? throw new InvalidOperationException($"{macro.Value} is neither a known macro nor a variable in the form ${{name:regex}}."),
    }));

    private string Interval(JsonNode? panel)
    {
        var wanted = (to - from) / ((int?)panel?["maxDataPoints"] ?? PanelWidthPixels);
        return Steps.Where(step => Duration(step) >= Duration((string?)panel?["interval"] ?? Steps[0])).MinBy(step => (Duration(step) - wanted).Duration())!;
    }

    private static TimeSpan Duration(string text) => int.Parse(text[..^1], CultureInfo.InvariantCulture) * text[^1] switch
    {
        's' => TimeSpan.FromSeconds(1),
        'm' => TimeSpan.FromMinutes(1),
        'h' => TimeSpan.FromHours(1),
        'd' => TimeSpan.FromDays(1),
        'y' => TimeSpan.FromDays(365),
        _ => throw new FormatException($"{text} is not a duration."),
    };

    [GeneratedRegex(@"\$\{(?<regex>\w+):regex\}|\$\{[^}]*\}|\$\w+")]
    private static partial Regex Macro();

    [GeneratedRegex(@"[\\^$*+?.()|[\]{}/]")]
    private static partial Regex RegexSyntax();
}
