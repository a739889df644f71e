using System.Runtime.CompilerServices;

namespace Twin.Core.Performance;

/// <summary>The 0.5 m/s bins of IEC 61400-12-1, centred on multiples of 0.5, and straight lines between their centres.</summary>
internal static class WindGrid
{
    public const double StepMs = 0.5;

    /// <summary>From 0 to 30 m/s. Stronger winds share the last bin.</summary>
    public const int Points = 61;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Bin(double windSpeedMs) => Math.Min(Points - 1, (int)((windSpeedMs / StepMs) + 0.5));

    /// <summary>The point at or below the wind, and how far the wind lies towards the next, from 0 to 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (int Below, double Share) Locate(double windSpeedMs)
    {
        var position = Math.Min(windSpeedMs / StepMs, Points - 1);
        var below = Math.Min((int)position, Points - 2);
        return (below, position - below);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double At(double[] values, (int Below, double Share) place) =>
        values[place.Below] + (place.Share * (values[place.Below + 1] - values[place.Below]));

    public static double At(double[] values, double windSpeedMs) => At(values, Locate(windSpeedMs));

    public static double[] Sample(Func<double, double> ofWindMs) =>
        [.. Enumerable.Range(0, Points).Select(point => ofWindMs(point * StepMs))];

    /// <summary>Straight lines between points in order of wind, held flat beyond the first and the last.</summary>
    public static double Between(IReadOnlyList<(double WindSpeedMs, double Value)> points, double windSpeedMs)
    {
        for (var i = 0; i < points.Count; i++)
        {
            if (windSpeedMs < points[i].WindSpeedMs)
            {
                var (from, to) = (points[Math.Max(0, i - 1)], points[i]);
                return i == 0
                    ? to.Value
                    : double.Lerp(from.Value, to.Value, (windSpeedMs - from.WindSpeedMs) / (to.WindSpeedMs - from.WindSpeedMs));
            }
        }

        return points[^1].Value;
    }
}
