using System.Runtime.CompilerServices;

namespace Twin.Core.Telemetry;

/// <summary>How many yaw moves of one interval fall in each class of size.</summary>
[InlineArray(MoveSizes.Classes)]
internal struct MoveCounts
{
    private byte first;
}

/// <summary>The classes of move size. They are part of the store's format.</summary>
internal static class MoveSizes
{
    public const int Classes = 8;

    /// <summary>Each class runs from its bound up to, but not including, the next.</summary>
    public static ReadOnlySpan<double> FromDeg => [0, 2.5, 5, 10, 15, 22.5, 45, 90];

    public static int ClassOf(double sizeDeg)
    {
        // Counts the bounds that it reaches, since a search would branch at random.
        var size = 0;
        foreach (var fromDeg in FromDeg[1..])
        {
            size += sizeDeg < fromDeg ? 0 : 1;
        }

        return size;
    }
}
