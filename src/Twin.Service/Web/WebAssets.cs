using System.Collections.Frozen;

namespace Twin.Service.Web;

/// <summary>The text files of Web/Assets, and <c>echarts.js</c>. They are built into the program, so no page needs a network.</summary>
internal static class WebAssets
{
    private const string ResourcePrefix = "Assets/";

    private static readonly FrozenDictionary<string, Lazy<string>> ByName = typeof(WebAssets).Assembly.GetManifestResourceNames()
        .Where(resource => resource.StartsWith(ResourcePrefix, StringComparison.Ordinal))
        .ToFrozenDictionary(resource => resource[ResourcePrefix.Length..], resource => new Lazy<string>(() => Load(resource)));

    /// <summary>File names, such as <c>base.css</c>.</summary>
    public static IReadOnlyList<string> Names => ByName.Keys;

    public static string Read(string name) =>
        ByName.TryGetValue(name, out var text) ? text.Value : throw new ArgumentException($"There is no web asset named {name}.", nameof(name));

    private static string Load(string resource)
    {
        using var reader = new StreamReader(typeof(WebAssets).Assembly.GetManifestResourceStream(resource)!);

        // A browser does the same to an inline script before it checks the script's hash.
        return reader.ReadToEnd().Replace("\r\n", "\n", StringComparison.Ordinal);
    }
}
