using System.Net;
using System.Security.Cryptography;
using System.Text;

namespace Twin.Service.Web;

/// <summary>
/// One HTML file that holds its own styles, scripts and data, and loads nothing. Users' text belongs in the title and the
/// data, where it stays text; scripts put it on the page with <c>Page.element</c>.
/// </summary>
/// <param name="DataJson">What <c>Page.data()</c> returns to the scripts.</param>
internal sealed record StandalonePage(string Title, string DataJson)
{
    private static readonly string[] BaseScripts = ["echarts.js", "page.js", "charts.js"];

    /// <summary>The program's own markup, taken as it is.</summary>
    public string Body { get; init; } = "<main></main>";

    /// <summary>Names of <see cref="WebAssets"/>, which follow <c>base.css</c>.</summary>
    public IReadOnlyList<string> Styles { get; init; } = [];

    /// <summary>Names of <see cref="WebAssets"/>, which run in this order after ECharts, <c>page.js</c> and <c>charts.js</c>.</summary>
    public IReadOnlyList<string> Scripts { get; init; } = [];

    public string ToHtml()
    {
        string[] scripts = [.. BaseScripts.Concat(Scripts).Select(WebAssets.Read)];
        var hashes = scripts.Select(script => $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)))}'");
        var policy = $"default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src {string.Join(' ', hashes)}";

        // In JSON a "<" can stand only inside a string, where its escape means the same and cannot end the element.
        var data = DataJson.Replace("<", "\\u003c", StringComparison.Ordinal);
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{policy}">
            <title>{WebUtility.HtmlEncode(Title)}</title>
            <style>{string.Concat(Styles.Prepend("base.css").Select(WebAssets.Read))}</style>
            </head>
            <body>
            {Body}
            <noscript>This report needs JavaScript. Save it and open it in a browser.</noscript>
            <script type="application/json" id="page-data">{data}</script>
            {string.Join('\n', scripts.Select(script => $"<script>{script}</script>"))}
            </body>
            </html>

            """;
    }
}
