using System.Text.Json;

namespace Twin.EndToEnd.Tests.ConsolePages;

/// <summary>Reads what a page has drawn. Its charts are known by their descriptions.</summary>
internal static class DrawnCharts
{
    public static readonly string[] OfFleet = ["Output against the twin", "Lost energy by cause", "States over time"];

    public static readonly string[] OfWindAndPower =
    [
        "Power against wind speed, by state",
        "Deviation over time",
        "Power over time",
        "States over time",
        "Lost energy by cause",
        "Histogram of wind speed",
    ];

    public static readonly string[] OfAgeing = ["Output against the twin over the whole record", "Rate", "Projection"];

    public static readonly string[] OfDirection =
    [
        "Yaw moves and travel",
        "Yaw drive energy by phase",
        "Hours per yaw sector",
        "Sizes of yaw moves",
        "Lengths of stays",
        "Wind rose",
    ];

    /// <summary>A script's expression for the chart's ECharts instance.</summary>
    public static string Instance(string description) =>
        $"echarts.getInstanceByDom(document.querySelector({JsonSerializer.Serialize(Selector(description))}))";

    public static string Selector(string description) => $".chart[aria-label='{description}']";

    /// <summary>Waits until each has a mark in the colour of one of its series, and larger than a legend's.</summary>
    public static Task DrawsAsync(this BrowserTab tab, params string[] descriptions) =>
        Eventually.PassesAsync(async () =>
        {
            var drawn = await tab.ReadAsync<string[]>(
                """
                [...document.querySelectorAll(".chart")].filter((chart) => {
                  const series = echarts.getInstanceByDom(chart)?.getOption().series.filter(({ data }) => data.length > 0) ?? [];
                  const marks = [...chart.querySelectorAll("svg path")].filter((path) => series.some(({ color }) => [path.getAttribute("fill"), path.getAttribute("stroke")].includes(color)));
                  return marks.some((mark) => Math.max(mark.getBoundingClientRect().width, mark.getBoundingClientRect().height) > 20);
                }).map((chart) => chart.ariaLabel)
                """
            );
            Assert.Empty(descriptions.Except(drawn));
            Assert.DoesNotMatch(@"NaN|undefined|\bnull\b|Infinity|\[object", (await tab.TextsAsync("main"))[0]);
        });

    /// <summary>Waits until no banner is left, whose going would move the page under the mouse.</summary>
    public static Task HasCaughtUpAsync(this BrowserTab tab) =>
        Eventually.PassesAsync(async () => Assert.Empty(await tab.TextsAsync("#banners p")));

    /// <summary>The values of one series, in order, without its gaps.</summary>
    public static Task<double[]> ValuesAsync(this BrowserTab tab, string description, string series) =>
        tab.ReadAsync<double[]>(
            $"{Instance(description)}.getOption().series.find(({{ name }}) => name === '{series}').data.map((point) => (point.value "
                + "?? point)[1]).filter((value) => value !== null)"
        );
}
