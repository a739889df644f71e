using System.Buffers;
using System.Text;
using Twin.Core.Telemetry;

namespace Twin.Scada;

/// <summary>The one rule for the names of farms and turbines, wherever they come from.</summary>
internal static class Names
{
    /// <summary>Why either name is refused, or null.</summary>
    public static string? Problem(TurbineId id) =>
        Problem(id.Farm) is { } farm ? $"the farm's name {farm}" : Problem(id.Turbine) is { } turbine ? $"the turbine's name {turbine}" : null;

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

    // Brokers close the connection of a client that puts one of these in a topic.
    private static bool IsNoncharacter(Rune rune) => rune.Value is >= 0xFDD0 and <= 0xFDEF || (rune.Value & 0xFFFE) == 0xFFFE;
}
