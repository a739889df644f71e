using System.Runtime.Intrinsics;
using Twin.Core.Days;
using Twin.Core.Performance;
using Twin.Core.Sums;

namespace Twin.Core.Analyses.Comparisons;

/// <summary>
/// Finds each turbine's neighbours: those whose power follows its own most closely, which is where the logarithm of the two powers'
/// ratio varies least from hour to hour. It goes by the turbine's first days beside most of the farm, so the choice then stands.
/// </summary>
internal static class NeighbourSearch
{
    /// <returns>For each turbine, the indexes of its neighbours, the closest first.</returns>
    public static int[][] Of(IReadOnlyList<TurbineTwin> farm)
    {
        var searches = farm.Select((_, turbine) => new Search(turbine, farm.Count)).ToList();
        var logLoads = new float[farm.Count * Distributions.HoursPerDay];
        foreach (var present in FarmDays.Of(farm).TakeWhile(_ => searches.Exists(search => !search.IsOver)))
        {
            var running = present.FindAll(one => DailyRatio.IsKnown(one.Summary));
            var searching = running.FindAll(one => one.Finished && !searches[one.Turbine].IsOver);
            if (searching.Count > 0)
            {
                Array.Fill(logLoads, float.NaN);
                running.ForEach(one => Fill(DayOf(logLoads, one.Turbine), one.Summary.Loads));
                searching.ForEach(one => searches[one.Turbine].Add(logLoads, besideMost: 2 * running.Count > farm.Count));
            }
        }

        return [.. searches.Select(search => search.Closest())];
    }

    private static Span<float> DayOf(float[] logLoads, int turbine) =>
        logLoads.AsSpan(turbine * Distributions.HoursPerDay, Distributions.HoursPerDay);

    private static void Fill(Span<float> logLoads, in HourlyLoads loads)
    {
        for (var hour = 0; hour < logLoads.Length; hour++)
        {
            logLoads[hour] = OperatingRange.IsPartialLoad(loads[hour], 1) ? MathF.Log((float)loads[hour]) : float.NaN;
        }
    }

    private sealed class Search(int turbine, int turbines)
    {
        private readonly int first = Math.Clamp(
            turbine - (OutputLimits.MostCandidates / 2),
            0,
            Math.Max(0, turbines - OutputLimits.MostCandidates)
        );

        private readonly Differences[] candidates = new Differences[Math.Min(turbines, OutputLimits.MostCandidates)];
        private int days;

        public bool IsOver => days >= OutputLimits.SearchDays;

        public void Add(float[] logLoads, bool besideMost)
        {
            days += besideMost ? 1 : 0;
            for (var i = 0; i < candidates.Length; i++)
            {
                candidates[i].Add(DayOf(logLoads, turbine), DayOf(logLoads, first + i));
            }
        }

        // Among those that have not run beside it, the nearest by name come first.
        public int[] Closest() =>
            [
                .. Enumerable
                    .Range(first, candidates.Length)
                    .Where(other => other != turbine)
                    .OrderBy(other => candidates[other - first].Variance)
                    .ThenBy(other => Math.Abs(other - turbine))
                    .Take(OutputLimits.MostNeighbours),
            ];
    }

    private struct Differences
    {
        private float hours;
        private float sum;
        private float squares;

        /// <summary>Infinite with under a day's hours in common.</summary>
        public readonly float Variance =>
            hours < Distributions.HoursPerDay ? float.PositiveInfinity : (squares - (sum * sum / hours)) / hours;

        // Every pair of a farm comes here, so it takes four hours at once. An unknown value is the one that differs from itself.
        public void Add(ReadOnlySpan<float> own, ReadOnlySpan<float> theirs)
        {
            for (var hour = 0; hour < own.Length; hour += Vector128<float>.Count)
            {
                var difference = Vector128.Create(own[hour..]) - Vector128.Create(theirs[hour..]);
                var known = Vector128.Equals(difference, difference);
                difference &= known;
                hours += Vector128.Sum(Vector128<float>.One & known);
                sum += Vector128.Sum(difference);
                squares += Vector128.Dot(difference, difference);
            }
        }
    }
}
