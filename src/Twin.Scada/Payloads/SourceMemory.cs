namespace Twin.Scada.Payloads;

/// <summary>
/// What one source must remember across restarts, as text by key. Whoever stores its records stores these changes in
/// the same transaction.
/// </summary>
/// <param name="source">Begins each key, so that sources can share one table.</param>
/// <param name="changes">Receives what is set, with null for what is removed.</param>
internal sealed class SourceMemory(string source, IReadOnlyDictionary<string, string> stored, Dictionary<string, string?> changes)
{
    private readonly string prefix = $"{source.ToLowerInvariant()}:";

    /// <summary>For a reader whose results are not stored.</summary>
    public static SourceMemory Blank() => new("", new Dictionary<string, string>(), []);

    /// <summary>What was stored at the start, each with the rest of its key.</summary>
    public IEnumerable<(string Key, string Value)> StartingWith(string start) =>
        stored
            .Where(pair => pair.Key.StartsWith(prefix + start, StringComparison.Ordinal))
            .Select(pair => (pair.Key[(prefix.Length + start.Length)..], pair.Value));

    public void Set(string key, string? value) => changes[prefix + key] = value;
}
