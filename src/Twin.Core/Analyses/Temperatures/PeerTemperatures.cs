using Twin.Core.Compare;
using Twin.Core.Numerics;

namespace Twin.Core.Analyses.Temperatures;

/// <summary>
/// One channel's daily temperatures on all turbines that have it, as they were measured. They owe nothing to any model, which makes
/// them a second witness. Their weakness is that turbines differ in load, but that is part of the spread that is measured.
/// </summary>
internal sealed class PeerTemperatures
{
    private readonly FarmTable<ChannelHistory> table;
    private readonly List<IGrouping<int, double>> distancesK;

    public PeerTemperatures(IEnumerable<ChannelHistory> namesakes)
    {
        table = new(namesakes, history => history.Verdicts.Select(day => new DayValue(day.Day, day.MeasuredC)));
        distancesK =
        [
            .. namesakes.SelectMany(table.AgainstPeers).GroupBy(day => day.Day, day => Math.Abs(day.Value)).OrderBy(day => day.Key),
        ];
    }

    /// <summary>The median of the other turbines on the day of one turbine's verdict, or NaN.</summary>
    public double OthersC(ChannelVerdict own) => table.PeersOf(new DayValue(own.Day, own.MeasuredC)).Others;

    /// <summary>The robust SD of a turbine against the others, over the whole farm. NaN with too few days before that one.</summary>
    public double SpreadK(int beforeDay)
    {
        var days = distancesK.TakeWhile(day => day.Key < beforeDay).TakeLast(HeatLimits.SpreadDays).ToList();
        return days.Count < Baseline.LeastDays ? double.NaN : Quantile.MadToSd * Quantile.Median(days.SelectMany(day => day).ToArray());
    }
}
