using System.Globalization;
using Twin.EndToEnd.Tests.ConsolePages;

namespace Twin.EndToEnd.Tests.Record;

public sealed class MonthlyReportTests
{
    private const string Hostile = "=1+1<script>alert(1)</script>";

    [Fact]
    public async Task Files_and_the_console_give_the_same_report_with_the_figures_of_the_month()
    {
        // A runs from 21 April to 10 May. B has only May, and its last six hours are a stop.
        using var folder = new TempFolder();
        var a = SmallFarm
            .Samples(stopped: false)
            .SelectMany(sample => new[] { sample, sample with { Time = sample.Time.AddDays(-SmallFarm.Days) } })
            .Select(sample => ("A", sample));
        var rows = a.Concat(SmallFarm.Samples(stopped: true).Select(sample => ("B", sample)))
            .Select(row => FormattableString.Invariant($"{row.Item1},{row.sample.Time:O},{row.sample.WindMs},{row.sample.PowerKw}"));
        var scada = folder.Write("scada.csv", $"turbine,time,wind_speed_ms,power_kw\n{string.Join('\n', rows)}\n");
        var log = folder.Write(
            "log.csv",
            $"turbine,start,code,text,category\nB,2015-05-10 18:00,7,{Hostile},out_of_electrical_specification\n"
        );
        string[] input = [scada, "--events", log, "--farm", "n/1"];
        using var twin = await HostedTwin.StartAsync(configuration: SmallFarm.Unpriced);

        (await HostedCommand.RunAsync(["analyze", .. input, "--config", twin.ConfigFile, "--monthly", folder.PathOf("out")])).Succeeded();
        (await HostedCommand.RunAsync(["replay", .. input, "--mqtt", twin.BrokerUrl])).Succeeded();

        Assert.Equal(
            ["n%2F1-2015-04.csv", "n%2F1-2015-04.html", "n%2F1-2015-05.csv", "n%2F1-2015-05.html"],
            Directory.GetFiles(folder.PathOf("out")).Select(Path.GetFileName).Order()
        );
        var april = File.ReadAllLines(folder.PathOf("out/n%2F1-2015-04.csv"));
        var may = File.ReadAllLines(folder.PathOf("out/n%2F1-2015-05.csv"));
        Assert.Equal(1.0 / 3, Figure(april, ",coverage,,,"), 5);
        Assert.DoesNotContain(april, line => line.Contains(",B,", StringComparison.Ordinal));
        Assert.Equal(180_000 + 175_500, Figure(may, ",energy_kwh,,,"), 3);
        Assert.Equal(1 - (6.0 / 480), Figure(may, ",availability_time,,,"), 5);
        Assert.Equal(1, Figure(may, "B,availability_technical,,,"));
        Assert.Equal(4500, Figure(may, $"B,code_lost_kwh,out_of_electrical_specification,7,'{Hostile}"), tolerance: 10);
        Assert.Single(may, line => line.Contains("B,open_finding,critical,stopped_in_wind,", StringComparison.Ordinal));
        Assert.Equal(
            may,
            (await twin.Http.GetStringAsync("/api/monthly?farm=n%2F1&month=2015-05&format=csv", TestContext.Current.CancellationToken))
                .TrimEnd()
                .Split('\n')
        );
        Assert.Contains(
            "runs from 2015-04 to 2015-05",
            await twin.RefusalAsync("GET", "/api/monthly?farm=n%2F1&month=2015-06"),
            StringComparison.Ordinal
        );

        await using var tab = await BrowserTab.OpenAsync(twin.Address());
        await tab.ShowsAsync("form[name=monthly]", "2015-05");
        await tab.Page.SelectAsync("select[name=month]", "2015-05");
        await Task.WhenAll(tab.Page.WaitForNavigationAsync(), tab.ClickAsync("form[name=monthly] button", "Open"));
        await tab.ShowsAsync("h1", "n/1: monthly report for 2015-05");
        await tab.ShowsAsync("td", Hostile);
        await tab.ShowsAsync(".totalled tr:last-child", "355.50");
        tab.AssertClean(twin.Address());
    }

    private static double Figure(string[] lines, string name) =>
        double.Parse(
            Assert.Single(lines, line => line.Split(',', 3)[2].StartsWith($"{name},", StringComparison.Ordinal)).Split(',')[^1],
            CultureInfo.InvariantCulture
        );
}
