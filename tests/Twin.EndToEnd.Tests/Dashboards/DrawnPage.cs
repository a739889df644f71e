using System.Globalization;
using System.Text.Json.Nodes;

namespace Twin.EndToEnd.Tests.Dashboards;

/// <summary>A dashboard as dashboards/draw/describe.mjs finds it.</summary>
internal sealed record DrawnPage(string[] Errors, DrawnPanel[] Panels)
{
    /// <summary>The panel whose title begins so.</summary>
    public DrawnPanel this[string title] =>
        Panels.Where(panel => panel.Title.StartsWith(title, StringComparison.Ordinal)).MinBy(panel => panel.Title.Length)!;
}

/// <param name="Filled">The last value of each field that has any.</param>
/// <param name="Missing">Fields with no value, and those that the panel has settings for and did not get.</param>
/// <param name="OverflowPx">By how much a table is wider than its panel.</param>
/// <param name="Marks">The text of each annotation that is drawn.</param>
internal sealed record DrawnPanel(
    string Title,
    string Type,
    string Text,
    bool Failed,
    JsonObject Filled,
    string[] Missing,
    int OverflowPx,
    DrawnValue[] Values,
    Dictionary<string, DrawnCell>[] Rows,
    string[] Marks,
    DrawnSpan[] Spans
)
{
    /// <summary>The number that a reader sees under this name.</summary>
    public double Shown(string name) =>
        double.Parse(Values.Single(value => value.Name == name).Text.Split(' ', '%')[0], NumberStyles.Number, CultureInfo.InvariantCulture);
}

internal sealed record DrawnValue(string Name, string Text, double FontPx);

internal sealed record DrawnCell(JsonNode? Value, string Text, string? Link);

/// <summary>A stretch of one state in a timeline.</summary>
internal sealed record DrawnSpan(string Row, string State, long From, long To, double WidthPx);
