namespace Twin.Core.Sums;

/// <summary>What held a turbine's power down, which decides who pays for the loss.</summary>
internal enum CurtailmentKind
{
    Unknown,

    /// <summary>From outside, as by the grid's operator.</summary>
    Limit,

    /// <summary>The same hours again and again, as in a noise mode.</summary>
    Schedule,

    /// <summary>The turbine's own.</summary>
    Derating,
}

/// <summary>The energy lost to curtailment, in kWh, by <see cref="CurtailmentKind"/>. All are NaN with no twin.</summary>
internal sealed record CurtailedBy(double Limit, double Schedule, double Derating, double Unknown)
{
    // Less than this is what rounding leaves of a difference.
    private const double LeastKwh = 1e-6;

    /// <summary>What no kind accounts for is unknown, so the four add up to the total.</summary>
    public static CurtailedBy Of(double totalKwh, IEnumerable<(CurtailmentKind Kind, double LostKwh)> parts)
    {
        if (double.IsNaN(totalKwh))
        {
            return new CurtailedBy(double.NaN, double.NaN, double.NaN, double.NaN);
        }

        var byKind = parts.AggregateBy(part => part.Kind, 0.0, (sum, part) => sum + part.LostKwh).ToDictionary();
        var limitKwh = byKind.GetValueOrDefault(CurtailmentKind.Limit);
        var scheduleKwh = byKind.GetValueOrDefault(CurtailmentKind.Schedule);
        var deratingKwh = byKind.GetValueOrDefault(CurtailmentKind.Derating);
        var restKwh = totalKwh - limitKwh - scheduleKwh - deratingKwh;
        return new CurtailedBy(limitKwh, scheduleKwh, deratingKwh, Math.Abs(restKwh) < LeastKwh ? 0 : restKwh);
    }
}
