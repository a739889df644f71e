namespace Twin.Core.Days;

/// <summary>One turbine's part in a day of its farm.</summary>
/// <param name="Turbine">Its index in the farm.</param>
/// <param name="Finished">False for its last day, which is still filling: that serves the others, but is not judged.</param>
internal readonly record struct TurbineDay(int Turbine, DaySummary Summary, bool Finished);

/// <summary>Goes through the days of a farm in order, without strays.</summary>
internal static class FarmDays
{
    /// <returns>For each day, the turbines that have it. The list is valid until the next.</returns>
    public static IEnumerable<List<TurbineDay>> Of(IReadOnlyList<TurbineTwin> twins)
    {
        int[] next = [.. twins.Select(twin => twin.Span.FirstIndex)];
        var present = new List<TurbineDay>();
        while (Gather(twins, next, present))
        {
            yield return present;
            present.ForEach(day => next[day.Turbine]++);
        }
    }

    private static bool Gather(IReadOnlyList<TurbineTwin> twins, int[] next, List<TurbineDay> present)
    {
        present.Clear();
        var earliest = int.MaxValue;
        for (var turbine = 0; turbine < twins.Count; turbine++)
        {
            var twin = twins[turbine];
            if (
                twin.Days.Count > 0
                && next[turbine] <= twin.Span.LastIndex
                && twin.Days[next[turbine]] is var summary
                && summary.Day <= earliest
            )
            {
                if (summary.Day < earliest)
                {
                    present.Clear();
                    earliest = summary.Day;
                }

                present.Add(new TurbineDay(turbine, summary, next[turbine] < twin.Span.LastIndex));
            }
        }

        return present.Count > 0;
    }
}
