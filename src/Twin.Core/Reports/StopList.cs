using Twin.Core.Days;
using Twin.Core.Estimates;
using Twin.Core.Events;
using Twin.Core.Telemetry;

namespace Twin.Core.Reports;

internal enum StopOrder
{
    Latest,
    Costliest,
    Longest,
}

/// <summary>The first stops in an order, among those that pass the filters. It takes one turbine at a time.</summary>
/// <param name="groups">Those of <see cref="StopCause.Groups"/> that are wanted.</param>
internal sealed class StopList(IReadOnlyList<string> groups, int limit)
{
    private readonly Dictionary<string, int> counts = StopCause.Groups.ToDictionary(group => group, _ => 0);
    private List<(double Rank, SingleStop Stop)> first = [];

    public StopOrder Order { get; init; }

    /// <summary>A part of the code or the text, in any case.</summary>
    public string Search { get; init; } = "";

    public int LeastMinutes { get; init; }

    public IEnumerable<SingleStop> Stops => first.Select(one => one.Stop);

    /// <summary>How many stops of each group pass the other filters.</summary>
    public IReadOnlyDictionary<string, int> Counts => counts;

    public int Matching => groups.Distinct().Sum(group => counts[group]);

    public void Add(GapEstimates gaps, TurbineTwin twin, TimeRange times)
    {
        var found = Standstill.In(twin, times, gaps.UntilMs(twin)).Where(Passes).ToList();
        foreach (var stop in found)
        {
            counts[StopCause.GroupOf(stop.Cause)]++;
        }

        var own = found
            .Where(stop => groups.Contains(StopCause.GroupOf(stop.Cause)))
            .Select(stop => (Rank: RankOf(gaps, twin, stop), Stop: stop))
            .OrderByDescending(one => one.Rank)
            .Take(limit)
            .Select(one => (one.Rank, Stop: SingleStop.Of(gaps, twin, one.Stop)));
        first = [.. first.Concat(own).OrderByDescending(one => one.Rank).Take(limit)];
    }

    // Hours are a sum of fractions, so they are compared as the minutes that a reader sees.
    private bool Passes(Standstill stop) =>
        Math.Round(stop.Hours * EventTime.HourMs / EventTime.MinuteMs) >= LeastMinutes
        && (Mentions(stop.Cause?.Event.Code) || Mentions(stop.Cause?.Event.Text));

    private bool Mentions(string? text) => (text ?? "").Contains(Search, StringComparison.OrdinalIgnoreCase);

    private double RankOf(GapEstimates gaps, TurbineTwin twin, Standstill stop) =>
        Order switch
        {
            StopOrder.Costliest => stop.Stretches.Sum(stretch => stretch.LostKwh + gaps.Of(twin, stretch).KnownKwh()),
            StopOrder.Longest => stop.Hours,
            _ => stop.StartMs,
        };
}
