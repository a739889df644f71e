using Twin.Core.Analyses;
using Twin.Core.Days;

namespace Twin.Core.Farm;

/// <summary>An analysis's daily figures for one turbine, as they stood when it was judged.</summary>
internal sealed class DailyTable
{
    private readonly int[] days;
    private readonly double[][] columns;

    private DailyTable(int[] days, double[][] columns)
    {
        this.days = days;
        this.columns = columns;
    }

    public static DailyTable Empty { get; } = new([], []);

    public static DailyTable Of(TurbineTwin twin, IReadOnlyList<string> fields, Finding finding)
    {
        if (finding.Daily.Keys.Except(fields).FirstOrDefault() is { } undeclared)
        {
            throw new InvalidOperationException($"The daily figure {undeclared} is not among the analysis's DailyFields.");
        }

        if (finding.Daily.Count == 0)
        {
            return Empty;
        }

        int[] days = [.. twin.Days.Select(day => day.Day)];
        double[] ColumnOf(string field) =>
            Array.ConvertAll(days, day => finding.Daily.TryGetValue(field, out var valueOn) ? valueOn(day) : double.NaN);
        return new DailyTable(days, [.. fields.Select(ColumnOf)]);
    }

    /// <summary>NaN for a day that the turbine did not have then.</summary>
    public double At(int field, int day) => Array.BinarySearch(days, day) is >= 0 and var index ? columns[field][index] : double.NaN;

    /// <summary>The first day on which any figure differs between the two, or null.</summary>
    public int? FirstDifference(DailyTable other) => new[] { FirstUnmatchedIn(other), other.FirstUnmatchedIn(this) }.Min();

    private int? FirstUnmatchedIn(DailyTable other)
    {
        for (var index = 0; index < days.Length; index++)
        {
            var otherIndex = Array.BinarySearch(other.days, days[index]);
            for (var field = 0; field < columns.Length; field++)
            {
                var otherValue = otherIndex >= 0 ? other.columns[field][otherIndex] : double.NaN;
                if (!columns[field][index].Equals(otherValue))
                {
                    return days[index];
                }
            }
        }

        return null;
    }
}
