namespace Twin.EndToEnd.Tests.Studies;

/// <summary>The pages of <c>--html</c>, as Chromium shows them.</summary>
public sealed class StudyPageTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_resource_page_shows_the_fits_the_rose_and_the_yields()
    {
        var page = await ShowAsync(
            "resource",
            Prerequisite.DataFile("nasa-power/zabol-2020-2024.csv"),
            "--year",
            "2024",
            "--turbine",
            Prerequisite.DataFile("power-curves/IEA_10MW_198_RWT.csv") + ":119:10000"
        );

        Assert.All(["Wind rose", "Power curves", ">1.830<", ">8.365<", "47,849", "54.6"], text => Assert.Contains(text, page));
    }

    [Fact]
    public async Task The_resource_page_of_a_single_calm_reading_gives_the_cause() =>
        Assert.Contains(
            "needs at least 10 wind speeds",
            await ShowAsync("resource", folder.Write("calm.csv", "time,wind_speed_ms,wind_direction_deg\n2024-03-01T00:00Z,0,10\n"))
        );

    [Fact]
    public async Task Names_stay_text_on_the_scaling_page()
    {
        var table = folder.Write(
            "types.csv",
            "diameter,class,<i>mass</i>\n10,<i>I</i>,800\n20,<i>I</i>,3200\n30,<i>I</i>,7200\n10,II,200\n20,II,800\n30,II,1800\n"
        );

        var page = await ShowAsync("scaling", table, "--x", "diameter", "--class", "class", "--predict", "100");

        Assert.All(["&lt;i&gt;mass", "&lt;i&gt;I", ">80,000<", "class_factor"], text => Assert.Contains(text, page));
        Assert.DoesNotMatch("<i>(mass|I)</i></", page);
    }

    /// <summary>The content of the page once its scripts have run.</summary>
    private async Task<string> ShowAsync(params string[] arguments)
    {
        var file = folder.PathOf("page.html");
        (await HostedCommand.RunAsync([.. arguments, "--html", file])).Succeeded();
        await using var tab = await BrowserTab.OpenAsync(new Uri(file).AbsoluteUri);

        var content = await tab.ReadAsync<string>("document.querySelector('main').outerHTML");
        Assert.Empty(tab.Errors);
        Assert.DoesNotMatch("NaN|undefined", content);
        return content;
    }
}
