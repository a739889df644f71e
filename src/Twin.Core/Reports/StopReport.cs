using Twin.Core.Days;
using Twin.Core.Estimates;
using Twin.Core.Events;
using Twin.Core.Stops;
using Twin.Core.Sums;

namespace Twin.Core.Reports;

/// <param name="Count">Each logged stop is one, and so is each other standstill. One that passes to another cause counts for both.</param>
/// <param name="LostKwh">As measured. NaN with no twin.</param>
/// <param name="UnmeasuredHours">The part of the hours whose loss could not be measured.</param>
/// <param name="EstimatedHours">The part of those for which there is an estimate.</param>
/// <param name="EstimatedKwh">That estimate, which is in no other figure. NaN where there are such hours, and none has one.</param>
internal sealed record StopTotal(
    int Count,
    double Hours,
    double LostKwh,
    double UnmeasuredHours,
    double EstimatedHours,
    double EstimatedKwh
);

/// <summary>The figures are those of <see cref="StopTotal"/>.</summary>
/// <param name="Code">Empty where the log has only texts.</param>
/// <param name="Text">That of the code's latest stop.</param>
internal sealed record CodeTotal(string Code, string Text, string Category, int Count, double Hours, double LostKwh, double EstimatedKwh);

/// <summary>The timeline's stops by cause. The categories add up to all of them, and the codes to all that is explained.</summary>
/// <param name="ByCategory">Those that had any stop, and always <c>unexplained</c>.</param>
/// <param name="ByCode">The costliest first.</param>
internal sealed record StopReport(IReadOnlyDictionary<string, StopTotal> ByCategory, IReadOnlyList<CodeTotal> ByCode)
{
    /// <param name="gaps">Those of the turbines' farm.</param>
    public static StopReport Of(GapEstimates gaps, IEnumerable<TurbineTwin> twins, Period period)
    {
        var byGroup = new Dictionary<string, Tally> { [StopCause.Unexplained] = new() };
        var byCode = new Dictionary<(string Label, string Group), Tally>();
        var anyLossKnown = false;
        foreach (var twin in twins)
        {
            anyLossKnown = anyLossKnown || period.SumsOf(twin).ExpectedHours > 0;
            foreach (var stretch in twin.Stops.In(period, gaps.UntilMs(twin)).Where(stretch => stretch.Hours > 0 || stretch.LostKwh != 0))
            {
                var group = StopCause.GroupOf(stretch.Cause);
                var estimate = gaps.Of(twin, stretch);
                TallyOf(byGroup, group).Add(twin, stretch, estimate);
                if (stretch.Cause is { } cause)
                {
                    TallyOf(byCode, (cause.Event.Label, group)).Add(twin, stretch, estimate);
                }
            }
        }

        var codes = byCode
            .OrderByDescending(pair => pair.Value.CostKwh)
            .ThenByDescending(pair => pair.Value.Hours)
            .Select(pair => pair.Value.OfCode(pair.Key.Group, anyLossKnown));
        return new StopReport(
            StopCause.Groups.Where(byGroup.ContainsKey).ToDictionary(group => group, group => byGroup[group].Total(anyLossKnown)),
            [.. codes]
        );
    }

    /// <summary>With only the costliest codes, for a page.</summary>
    public StopReport Shortened(int mostCodes) => this with { ByCode = [.. ByCode.Take(mostCodes)] };

    private static Tally TallyOf<TKey>(Dictionary<TKey, Tally> tallies, TKey key)
        where TKey : notnull => tallies.GetValueOrDefault(key) ?? (tallies[key] = new Tally());

    private sealed class Tally
    {
        // A logged stop is known by its event, and any other by when the turbine last ran.
        private readonly HashSet<(TurbineTwin Twin, long TimeMs, string? Label)> stops = [];
        private double lostKwh;
        private Estimate unmeasured;
        private TurbineEvent? latest;

        public double Hours { get; private set; }

        public double CostKwh => lostKwh + unmeasured.KnownKwh();

        public void Add(TurbineTwin twin, Stretch stretch, Estimate estimate)
        {
            if (stretch.Hours > 0)
            {
                stops.Add(
                    stretch.Cause is { IsLogged: true, Event: var logged }
                        ? (twin, logged.StartMs, logged.Label)
                        : (twin, stretch.RanAtMs, null)
                );
            }

            Hours += stretch.Hours;
            lostKwh += stretch.LostKwh;
            unmeasured += estimate;
            latest = stretch.Cause?.Event;
        }

        public StopTotal Total(bool isLossKnown) =>
            new(
                stops.Count,
                Hours,
                isLossKnown ? lostKwh : double.NaN,
                unmeasured.Hours,
                unmeasured.EstimatedHours,
                unmeasured.ExpectedKwh
            );

        public CodeTotal OfCode(string group, bool isLossKnown) =>
            new(latest!.Code, latest.Text, group, stops.Count, Hours, isLossKnown ? lostKwh : double.NaN, unmeasured.ExpectedKwh);
    }
}
