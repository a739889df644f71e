using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using static System.FormattableString;

namespace Twin.EndToEnd.Tests.Dashboards;

/// <summary>Grafana's own alert rules, and what they and the dashboards point at.</summary>
[Collection(nameof(DrawnDemo))]
public sealed partial class RuleTests(DrawnDemo demo)
{
    [Fact]
    public async Task The_degradation_rule_fires_for_the_ageing_turbine_alone() =>
        Assert.Equal(
            ["demo T02"],
            (await FiringAsync("twin-degradation", DateTimeOffset.UtcNow)).Select(row => $"{row["farm"]} {row["turbine"]}")
        );

    [Fact]
    public async Task The_silence_rule_fires_only_once_the_reports_have_stopped()
    {
        var lastReport = Assert.Single(await (await demo.InfluxAsync()).QueryAsync("SELECT last(ready) FROM twin_service"));
        var at = DateTimeOffset.FromUnixTimeMilliseconds((long)lastReport["time"]!);

        Assert.Empty(await FiringAsync("twin-silent", at));
        Assert.Equal("twin", (string?)Assert.Single(await FiringAsync("twin-silent", at.AddMinutes(15)))["instance"]);
    }

    [Fact]
    public void Every_rule_points_at_a_panel() =>
        Assert.All(GrafanaFiles.Rules.Values.Select(rule => rule["annotations"]!), notes =>
            Assert.Contains(GrafanaFiles.Dashboards, dashboard =>
                JsonNode.DeepEquals(dashboard["uid"], notes["__dashboardUid__"])
                && dashboard.Each("panels").Count(panel => panel["id"]!.ToString() == (string?)notes["__panelId__"]) == 1
            )
        );

    [Fact]
    public void Every_link_to_a_dashboard_names_variables_that_it_has()
    {
        var links = GrafanaFiles
            .Dashboards.SelectMany(dashboard => dashboard.Objects())
            .Select(node => (string?)node["url"] ?? "")
            .Where(link => link.StartsWith('/'))
            .ToList();

        Assert.NotEmpty(links);
        Assert.All(links, link =>
            Assert.Subset(
                GrafanaFiles
                    .Dashboards.Single(dashboard => link.StartsWith($"/d/{dashboard["uid"]}?", StringComparison.Ordinal))["templating"]
                    .Each("list")
                    .Select(variable => $"var-{variable["name"]}")
                    .ToHashSet(),
                LinkedVariable().Matches(link).Select(variable => variable.Value).ToHashSet()
            )
        );
    }

    /// <summary>The last row of each series that is below the rule's threshold.</summary>
    private async Task<IEnumerable<JsonObject>> FiringAsync(string uid, DateTimeOffset now)
    {
        var rule = GrafanaFiles.Rules[uid];
        JsonNode Step(JsonNode? refId) => rule.Each("data").Single(step => JsonNode.DeepEquals(step["refId"], refId));
        var threshold = Step(rule["condition"])["model"]!;
        var reduce = Step(threshold["expression"])["model"]!;
        var query = Step(reduce["expression"]);
        var evaluator = threshold.Each("conditions").Single()["evaluator"]!;
        Assert.Equal(("last", "lt"), ((string?)reduce["reducer"], (string?)evaluator["type"]));

        var from = now.AddSeconds(-(int)query["relativeTimeRange"]!["from"]!);
        var filter = Invariant($"time >= {from.ToUnixTimeMilliseconds()}ms and time <= {now.ToUnixTimeMilliseconds()}ms");
        var rows = await (await demo.InfluxAsync()).QueryAsync(
            ((string)query["model"]!["query"]!).Replace("$timeFilter", filter, StringComparison.Ordinal)
        );
        return rows.GroupBy(row => string.Join('\n', row.TakeWhile(cell => cell.Key != "time")))
            .Select(series => series.Last())
            .Where(row => (double?)row.Last().Value < (double)evaluator["params"]![0]!);
    }

    [GeneratedRegex(@"var-\w+")]
    private static partial Regex LinkedVariable();
}
