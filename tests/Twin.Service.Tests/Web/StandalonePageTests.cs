using System.Text.Json;
using System.Text.RegularExpressions;
using Twin.Service.Web;

namespace Twin.Service.Tests.Web;

public class StandalonePageTests
{
    [Fact]
    public void Names_that_look_like_markup_stay_text()
    {
        const string Name = "</title></script><!--<b>T1";

        var html = new StandalonePage(Name, $$"""{"name": "{{Name}}"}""").ToHtml();

        Assert.DoesNotContain("<b>T1", html);
        var data = Regex.Match(html, """id="page-data">(.*?)</script>""").Groups[1].Value;
        Assert.Equal(Name, JsonDocument.Parse(data).RootElement.GetProperty("name").GetString());
    }

    [Fact]
    public void No_script_or_style_can_end_its_own_element()
    {
        string[] inlined = [.. WebAssets.Names.Where(name => Path.GetExtension(name) is ".js" or ".css")];

        Assert.Contains("echarts.js", inlined);
        Assert.All(inlined, name => Assert.DoesNotMatch("(?i)</script|</style|<!--", WebAssets.Read(name)));
    }

    [Fact]
    public void The_chart_library_keeps_its_licence_and_has_the_version_that_scripts_are_checked_against()
    {
        using var package = JsonDocument.Parse(File.ReadAllText(Path.Combine(Prerequisite.RepositoryRoot, "package.json")));
        var version = package.RootElement.GetProperty("devDependencies").GetProperty("echarts").GetString();

        Assert.Contains("Apache License", WebAssets.Read("echarts.js"));
        Assert.Contains($"version=\"{version}\"", WebAssets.Read("echarts.js"));
    }
}
