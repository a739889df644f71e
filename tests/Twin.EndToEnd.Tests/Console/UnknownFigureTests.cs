using static System.FormattableString;

namespace Twin.EndToEnd.Tests.ConsolePages;

/// <summary>Screens and reports say what their figures leave out, and show no number that means nothing.</summary>
public sealed class UnknownFigureTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_page_shows_coverage_beside_availability_an_estimate_for_the_rest_and_no_slope_of_two_days()
    {
        Prerequisite.Program("chromium");
        var report = folder.PathOf("report.html");
        (await HostedCommand.RunAsync("analyze", FarmFile(), "--html", report)).Succeeded();
        await using var tab = await BrowserTab.OpenAsync(new Uri(report).AbsoluteUri);

        await tab.ShowsAsync(".figures > div", "Coverage\n87.5 %");
        await tab.ClickAsync(".ranking .name", "B");

        await tab.ShowsAsync(".figures > div", "Coverage\n75.0 %");
        await tab.ShowsAsync(".unmeasured", "leave out 12.0 h with no sound power reading. About 14.");
        await tab.ShowsAsync(".notice", "temperature_c");
        Assert.DoesNotContain(await tab.TextsAsync("th"), title => title.Contains("slope", StringComparison.Ordinal));
        Assert.Empty(tab.Errors);
    }

    [Fact]
    public async Task The_table_leads_with_warnings_and_lists_what_the_losses_leave_out()
    {
        var table = (await TwinProgram.RunAsync("analyze", FarmFile())).Succeeded();

        Assert.StartsWith("Findings\n- Warning: B: for 36 h, temperature_c", table, StringComparison.Ordinal);
        Assert.Matches(@"Not in the losses[\s\S]*B +\S +12 h \S +14\.\d ", table);
    }

    // Two days of two like turbines that average 1,200 kW. B's thermometer is broken, and it is silent for twelve hours.
    private string FarmFile() =>
        folder.Write(
            "farm.csv",
            "turbine,time,wind_speed_ms,power_kw,temperature_c\n"
                + string.Concat(
                    Enumerable
                        .Range(0, 288)
                        .Select(slot =>
                        {
                            var windMs = 4 + (10 * (slot * 0.618034 % 1));
                            var row = Invariant(
                                $"{new DateTime(2024, 1, 1).AddMinutes(10 * slot):s}Z,{windMs:0.00},{Math.Min(2000, 200 * (windMs - 3)):0.0}"
                            );
                            return $"A,{row},15\n" + (slot is >= 180 and < 252 ? "" : $"B,{row},-200\n");
                        })
                )
        );
}
