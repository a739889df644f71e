using System.Buffers;
using System.Text;
using Twin.Core.Telemetry;

namespace Twin.Scada;

/// <summary>The one rule for the names of farms and turbines, wherever they come from.</summary>
internal static class Names
{
    /// <summary>
    /// The name without padding, with plain spaces for those that do not break, and with each accent joined to its letter.
    /// Its case is kept, and the result may be empty.
    /// </summary>
    public static string Normalize(string name)
    {
        var start = 0;
        var end = name.Length;
        while (start < end && IsPadding(name[start]))
        {
            start++;
        }

        while (start < end && IsPadding(name[end - 1]))
        {
            end--;
        }

        var trimmed = name[start..end];
        return Ascii.IsValid(trimmed) ? trimmed : Accents.Compose(trimmed.Replace('\u00A0', ' ').Replace('\u202F', ' '));
    }

    /// <summary>Whether a service that is set to these farms takes that one. With none set, it takes all.</summary>
    public static bool IsAmong(string farm, IReadOnlyList<string> farms) => farms.Count == 0 || farms.Any(own => Normalize(own) == farm);

    /// <summary>Why either name is refused, or null.</summary>
    public static string? Problem(TurbineId id) =>
        Problem(id.Farm) is { } farm ? $"the farm's name {farm}"
        : Problem(id.Turbine) is { } turbine ? $"the turbine's name {turbine}"
        : null;

    /// <summary>Why the name is refused, as words that follow "the name", or null where it is good.</summary>
    public static string? Problem(ReadOnlySpan<char> name)
    {
        if (name.IsEmpty)
        {
            return "is empty";
        }

        if (name.Length > Limits.NameLength)
        {
            return $"is longer than the limit of {Limits.NameLength} characters";
        }

        while (!name.IsEmpty)
        {
            if (Rune.DecodeFromUtf16(name, out var rune, out var length) != OperationStatus.Done || IsNoncharacter(rune))
            {
                return "is not valid Unicode";
            }

            if (SafeText.IsControl(name[0]))
            {
                return "has a control character";
            }

            name = name[length..];
        }

        return null;
    }

    // Controllers fill names of a fixed length with zeros, and text that is pasted brings spaces of no width.
    private static bool IsPadding(char character) => char.IsWhiteSpace(character) || character is '\0' or '\u200B' or '\uFEFF';

    // Brokers close the connection of a client that puts one of these in a topic.
    private static bool IsNoncharacter(Rune rune) => rune.Value is >= 0xFDD0 and <= 0xFDEF || (rune.Value & 0xFFFE) == 0xFFFE;
}
