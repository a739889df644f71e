using Twin.Core.Compare;

namespace Twin.Core.Analyses.Temperatures;

/// <summary>
/// A time in which one channel ran above its model, and whether that is worth a visit. A new part or a model of a few days does the
/// same, so the days are added up once more, each with the weaker of what the model and the other turbines' temperatures say.
/// Once that is enough, it stays a warning until the heat is gone.
/// </summary>
internal sealed class HotTime
{
    private readonly double leastK;

    /// <param name="evidence">The days against the model, from the onset until it cleared.</param>
    /// <param name="leastK">The least difference that is worth telling.</param>
    public HotTime(ComponentTrack track, Episode days, List<Evidence> evidence, PeerTemperatures peers, double leastK)
    {
        this.leastK = leastK;
        Track = track;
        Days = days;
        Peers = peers;
        SpreadK = peers.SpreadK(days.OnsetDay);
        WarnedDay = DayOfEnough(evidence);
        IsConfirmed = WarnedDay is not null && DayOfEnough(evidence.Where(day => !double.IsNaN(HotterK(day)))) is not null;
    }

    public ComponentTrack Track { get; }

    public Episode Days { get; }

    public PeerTemperatures Peers { get; }

    /// <summary>By how much the farm's turbines differed in this channel before it began. NaN where they cannot tell.</summary>
    public double SpreadK { get; }

    /// <summary>The day that made it a warning, or null.</summary>
    public int? WarnedDay { get; }

    /// <summary>Whether the days on which other turbines had this temperature are enough for a warning by themselves.</summary>
    public bool IsConfirmed { get; }

    private int? DayOfEnough(IEnumerable<Evidence> days)
    {
        var margins = days.Select(day => day with { Excess = MarginK(day), Allowance = 0 });
        return Detector.Find(margins, HeatLimits.Overheating) is [var first, ..] ? first.RaisedDay : null;
    }

    // By how much the day goes beyond what a warning needs.
    private double MarginK(Evidence day)
    {
        var modelK = day.Excess - day.Allowance - (VerdictOn(day).ModelIsYoung ? HeatLimits.SevereK : 0);
        var hotterK = HotterK(day);
        if (double.IsNaN(hotterK))
        {
            return modelK;
        }

        var standsOutK = hotterK - (HeatLimits.StandsOutSds * SpreadK);
        var farAboveModelK = day.Excess - (HeatLimits.FarAboveAllowances * day.Allowance);
        var peersK = Math.Min(hotterK - leastK, Math.Max(standsOutK, farAboveModelK));
        return Math.Min(modelK, peersK);
    }

    // NaN where the other turbines cannot tell.
    private double HotterK(Evidence day) => double.IsNaN(SpreadK) ? double.NaN : VerdictOn(day).MeasuredC - Peers.OthersC(VerdictOn(day));

    private ChannelVerdict VerdictOn(Evidence day) => Track[Track.IndexAtOrAfter(day.Day)];
}
