using Twin.Core.Numerics;

namespace Twin.Core.Compare;

/// <summary>One turbine's figure on one day. A table of weeks or months counts those in place of days.</summary>
/// <param name="Day">Since 1970.</param>
/// <param name="Value">NaN where it is unknown.</param>
/// <param name="Weight">How much the day says, where 1 is a usual day.</param>
internal readonly record struct DayValue(int Day, double Value, double Weight = 1);

/// <summary>Statistics of a run of days. Each is NaN for no days.</summary>
internal static class DayValues
{
    /// <summary>Weighted, over the days that are known.</summary>
    public static double Mean(this IEnumerable<DayValue> days)
    {
        WeightedMean mean = default;
        foreach (var day in days)
        {
            mean.Add(day.Value, day.Weight);
        }

        return mean.Value;
    }

    public static double Median(this IEnumerable<DayValue> days) => Quantile.Median(days.Select(day => day.Value).ToArray());

    /// <summary>The same days with another value, less those on which that is unknown.</summary>
    public static List<DayValue> With(this IEnumerable<DayValue> days, Func<DayValue, double> value) =>
        [.. days.Select(day => day with { Value = value(day) }).Where(day => double.IsFinite(day.Value))];
}
