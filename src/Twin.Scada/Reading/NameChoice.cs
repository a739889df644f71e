using Twin.Scada.Files;

namespace Twin.Scada.Reading;

/// <summary>What --farm or --turbine does: it picks the name if the input has it, and otherwise gives it to the only one there.</summary>
/// <param name="kind">"farm" or "turbine".</param>
/// <param name="flag">Null where the flag was not given.</param>
internal sealed class NameChoice(string kind, string? flag)
{
    private readonly string? wanted = flag is null ? null : Names.Normalize(flag);
    private readonly HashSet<string> stated = [];
    private bool picks;

    /// <summary>Whether further names would change nothing.</summary>
    public bool IsSettled => wanted is null || picks || stated.Count > Limits.Turbines;

    /// <summary>Call with each name that the content gives, before reading.</summary>
    public void Observe(ReadOnlySpan<char> name)
    {
        if (IsSettled || stated.GetAlternateLookup<ReadOnlySpan<char>>().Contains(name))
        {
            return;
        }

        var normal = Names.Normalize(name.ToString());
        if (normal.Length > 0)
        {
            picks = normal == wanted;
            stated.Add(normal);
        }
    }

    /// <summary>A file's name can be picked, but several of them are no bar to naming all the files at once.</summary>
    public void ObserveFileName(string name) => picks |= Names.Normalize(name) == wanted;

    public void Check(string path)
    {
        if (wanted is not null && !picks && stated.Count > 1)
        {
            throw Source.Refusal(
                path,
                $"has no {kind} {SafeText.Quote(wanted)}. It has {SafeText.QuoteSome([.. stated.Order(StringComparer.Ordinal)])}"
            );
        }
    }

    /// <summary>The name to use for the one that the input gives, or null where its rows are not wanted.</summary>
    public string? Apply(string name, bool isStated) =>
        wanted is null ? name
        : !picks || name == wanted || (!isStated && kind == "farm") ? wanted
        : null;
}
