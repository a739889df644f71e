namespace Twin.Core.Analyses.Temperatures;

/// <summary>One daily figure of all of a farm's turbines, from which each can be given the median of the others.</summary>
internal sealed class FarmLevel
{
    private readonly Dictionary<int, Middle> byDay = [];

    /// <param name="values">At most one for each turbine and day, and none that is NaN.</param>
    public FarmLevel(IEnumerable<(int Day, double Value)> values)
    {
        var lists = new Dictionary<int, List<double>>();
        foreach (var (day, value) in values)
        {
            (lists.GetValueOrDefault(day) ?? (lists[day] = [])).Add(value);
        }

        foreach (var (day, list) in lists.Where(pair => pair.Value.Count > 1))
        {
            list.Sort();
            var middle = list.Count / 2;
            byDay[day] = new Middle(list[middle - 1], list[middle], list.Count % 2 == 1 ? list[middle + 1] : double.NaN);
        }
    }

    /// <summary>NaN where no other turbine has the figure on that day.</summary>
    /// <param name="own">The value of the turbine that is left out, which must be among those of the day.</param>
    public double OfOthers(int day, double own)
    {
        if (!byDay.TryGetValue(day, out var middle))
        {
            return double.NaN;
        }

        if (double.IsNaN(middle.Above))
        {
            return own <= middle.Below ? middle.At : middle.Below;
        }

        var lower = own < middle.At ? middle.At : middle.Below;
        var upper = own > middle.At ? middle.At : middle.Above;
        return (lower + upper) / 2;
    }

    /// <summary>The two middle values of an even number, or the three of an odd one. Leaving one out moves the median no further.</summary>
    private readonly record struct Middle(double Below, double At, double Above);
}
