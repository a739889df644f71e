using System.Collections.Frozen;

namespace Twin.Service.Web;

/// <summary>The text files of Web/Assets, and <c>echarts.js</c>. They are built into the program, so no page needs a network.</summary>
internal static class WebAssets
{
    private const string ResourcePrefix = "Assets/";

    private static readonly FrozenDictionary<string, Lazy<string>> ByName = typeof(WebAssets)
        .Assembly.GetManifestResourceNames()
        .Where(resource => resource.StartsWith(ResourcePrefix, StringComparison.Ordinal))
        .ToFrozenDictionary(resource => resource[ResourcePrefix.Length..], resource => new Lazy<string>(() => Load(resource)));

    /// <summary>File names, such as <c>base.css</c>.</summary>
    public static IReadOnlyList<string> Names => ByName.Keys;

    /// <summary>
    /// The scripts that draw the fleet and a turbine, in the order in which they run. Each <c>analysis-*.js</c> adds its own section.
    /// </summary>
    public static IReadOnlyList<string> ViewScripts { get; } =
    [
        "clock.js",
        "words.js",
        "address.js",
        "plots.js",
        "balance.js",
        "alert-list.js",
        "alert-view.js",
        "fleet-view.js",
        "power-section.js",
        "yaw-section.js",
        "wind-section.js",
        "record-section.js",
        "turbine-view.js",
        .. Names.Where(name => name.StartsWith("analysis-", StringComparison.Ordinal)).Order(StringComparer.Ordinal),
    ];

    /// <summary>The console's page with its scripts.</summary>
    public static string ConsolePage()
    {
        string[] scripts =
        [
            "echarts.js",
            "page.js",
            "charts.js",
            "patch.js",
            .. ViewScripts,
            "record-forms.js",
            "service-views.js",
            "now-view.js",
            "stop-forms.js",
            "stops-view.js",
            "console.js",
        ];
        var tags = scripts.Select(script => $"<script defer src=\"console/assets/{script}\"></script>");
        return Read("console.html").Replace("<!-- scripts -->", string.Join('\n', tags), StringComparison.Ordinal);
    }

    public static string Read(string name) =>
        ByName.TryGetValue(name, out var text)
            ? text.Value
            : throw new ArgumentException($"There is no web asset named {name}.", nameof(name));

    private static string Load(string resource)
    {
        using var reader = new StreamReader(typeof(WebAssets).Assembly.GetManifestResourceStream(resource)!);

        // A browser does the same to an inline script before it checks the script's hash.
        return reader.ReadToEnd().Replace("\r\n", "\n", StringComparison.Ordinal);
    }
}
