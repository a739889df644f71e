using Twin.Core.Days;
using Twin.Core.Events;

namespace Twin.Core.Reports;

/// <param name="Count">Stops. One that passes from one cause to another counts for both.</param>
/// <param name="LostKwh">NaN with no twin.</param>
internal sealed record StopTotal(int Count, double Hours, double LostKwh);

/// <param name="Code">Empty where the log has only texts.</param>
/// <param name="Text">That of the code's latest stop.</param>
internal sealed record CodeTotal(string Code, string Text, string Category, int Count, double Hours, double LostKwh);

/// <summary>
/// The time in the state <c>stopped</c>, by cause. The categories add up to all of it, and the codes to all that is explained.
/// </summary>
/// <param name="ByCategory">Those that had any stop, and always <c>unexplained</c>.</param>
/// <param name="ByCode">The costliest first.</param>
internal sealed record StopReport(IReadOnlyDictionary<string, StopTotal> ByCategory, IReadOnlyList<CodeTotal> ByCode)
{
    public static StopReport Of(TurbineTwin twin, DayRange range) => Of([twin], range);

    public static StopReport Of(IEnumerable<TurbineTwin> twins, DayRange range)
    {
        var byGroup = new Dictionary<string, Tally> { [StopCause.Unexplained] = new() };
        var byCode = new Dictionary<(string Label, string Group), Tally>();
        var anyLossKnown = false;
        foreach (var twin in twins)
        {
            anyLossKnown |= range.DaysOf(twin).Any(day => day.Sums.ExpectedHours > 0);
            foreach (var (interval, cause) in twin.Stops.In(range))
            {
                var group = StopCause.GroupOf(cause);
                TallyOf(byGroup, group).Add(twin, interval, cause);
                if (cause is not null)
                {
                    TallyOf(byCode, (cause.Event.Label, group)).Add(twin, interval, cause);
                }
            }
        }

        double LostKwh(Tally tally) => anyLossKnown ? tally.LostKwh : double.NaN;
        var codes = byCode.Select(pair => new CodeTotal(
            pair.Value.Latest!.Code,
            pair.Value.Latest.Text,
            pair.Key.Group,
            pair.Value.Count,
            pair.Value.Hours,
            LostKwh(pair.Value)
        ));
        return new StopReport(
            StopCause
                .Groups.Where(byGroup.ContainsKey)
                .ToDictionary(group => group, group => new StopTotal(byGroup[group].Count, byGroup[group].Hours, LostKwh(byGroup[group]))),
            [.. codes.OrderByDescending(code => code.LostKwh).ThenByDescending(code => code.Hours)]
        );
    }

    /// <summary>With only the costliest codes, for a page.</summary>
    public StopReport Shortened(int mostCodes) => this with { ByCode = [.. ByCode.Take(mostCodes)] };

    private static Tally TallyOf<TKey>(Dictionary<TKey, Tally> tallies, TKey key)
        where TKey : notnull => tallies.GetValueOrDefault(key) ?? (tallies[key] = new Tally());

    private sealed class Tally
    {
        private (TurbineTwin? Twin, long RanAtMs) lastStop;

        public int Count { get; private set; }

        public double Hours { get; private set; }

        public double LostKwh { get; private set; }

        public TurbineEvent? Latest { get; private set; }

        public void Add(TurbineTwin twin, StoppedInterval interval, StopCause? cause)
        {
            Count += lastStop == (twin, interval.RanAtMs) ? 0 : 1;
            lastStop = (twin, interval.RanAtMs);
            Hours += interval.Hours;
            LostKwh += interval.LostKwh;
            Latest = cause?.Event;
        }
    }
}
