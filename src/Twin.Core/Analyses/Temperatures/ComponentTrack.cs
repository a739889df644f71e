namespace Twin.Core.Analyses.Temperatures;

/// <summary>One channel's days, as they stood when its turbine was judged.</summary>
/// <param name="neighboursK">
/// For each of the history's days so far, the other turbines' median excess over their own models, or NaN.
/// </param>
internal sealed class ComponentTrack(ChannelHistory history, float[] neighboursK)
{
    /// <summary>The daily figures, in the order of <see cref="Fill"/>.</summary>
    public static IReadOnlyList<string> Fields { get; } = ["temperature_c", "expected_c", "excess_c", "against_farm_c", "rmse_c"];

    public string Name => history.Name;

    public int Count => neighboursK.Length;

    public double RmseC { get; } = history.RmseC;

    public int LearnedDays { get; } = history.LearnedDays;

    public bool HasAir { get; } = history.HasAir;

    public IEnumerable<ChannelVerdict> Verdicts => history.Verdicts.Take(Count);

    public ChannelVerdict this[int index] => history.Verdicts[index];

    /// <summary>The first day on which any figure differs between two turbines' worth of tracks, or null.</summary>
    public static int? FirstDifference(IReadOnlyList<ComponentTrack> one, IReadOnlyList<ComponentTrack> other)
    {
        var pairs = one.Concat(other).GroupBy(track => track.Name).Select(pair => pair.ToList());
        return pairs.Min(pair => pair is [var first, var second] ? first.FirstDifference(second) : pair[0][0].Day);
    }

    public double NeighboursK(int index) => neighboursK[index];

    public double AgainstFarmK(int index) => this[index].ExcessK - neighboursK[index];

    /// <summary>The smaller of the excess over its model and that over the neighbours.</summary>
    public double RiseK(int index) => this[index].ExcessK - double.MaxNumber(0, neighboursK[index]);

    /// <summary>The index of the first day at or after the given one.</summary>
    public int IndexAtOrAfter(int day)
    {
        int low = 0,
            high = Count;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (this[middle].Day < day)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    /// <summary>The indices of the days from one up to, but not including, another on which the model gave a verdict.</summary>
    public List<int> JudgedIn(int fromDay, int untilDay)
    {
        var first = IndexAtOrAfter(fromDay);
        return
        [
            .. Enumerable
                .Range(first, Math.Max(0, IndexAtOrAfter(untilDay) - first))
                .Where(index => this[index].State == ChannelState.Judged),
        ];
    }

    /// <summary>Over those of the days on which the figure is known, or NaN.</summary>
    public static double Mean(IEnumerable<int> indices, Func<int, double> figure) =>
        indices.Select(figure).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average();

    /// <summary>A value for each of <see cref="Fields"/>, or NaN.</summary>
    public void Fill(int day, Span<double> values)
    {
        values.Fill(double.NaN);
        if (IndexAtOrAfter(day) is var index && index < Count && this[index] is var verdict && verdict.Day == day)
        {
            ReadOnlySpan<double> figures = [verdict.MeasuredC, verdict.ExpectedC, verdict.ExcessK, AgainstFarmK(index), verdict.RmseC];
            for (var field = 0; field < figures.Length; field++)
            {
                values[field] = Telemetry.Channels.Rounded(figures[field]);
            }
        }
    }

    private int? FirstDifference(ComponentTrack other)
    {
        var shared = Math.Min(Count, other.Count);
        for (var index = 0; index < shared; index++)
        {
            if (this[index] != other[index] || !NeighboursK(index).Equals(other.NeighboursK(index)))
            {
                return Math.Min(this[index].Day, other[index].Day);
            }
        }

        return Count == other.Count ? null : (Count > shared ? this : other)[shared].Day;
    }
}
