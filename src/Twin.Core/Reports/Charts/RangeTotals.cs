using Twin.Core.Days;
using Twin.Core.Farm;
using Twin.Core.Sums;

namespace Twin.Core.Reports.Charts;

/// <summary>What one turbine or several did in a range.</summary>
/// <param name="Hours">With data, added up over the turbines.</param>
/// <param name="LostRevenue">Null without a price, and for turbines whose currencies differ.</param>
internal sealed record RangeTotals(
    double Hours,
    EnergyReport EnergyKwh,
    Availability Availability,
    Unmeasured Unmeasured,
    Losses? LostRevenue,
    string Currency
)
{
    public static RangeTotals Of(in PeriodSums sums, Unmeasured unmeasured, Downtime downtime, Losses? lostRevenue, string currency) =>
        new(sums.Hours, EnergyReport.Of(sums), Availability.Of(sums, unmeasured, downtime), unmeasured, lostRevenue, currency);

    /// <param name="sums">The turbine's in that period, from its timeline.</param>
    public static RangeTotals Of(in PeriodSums sums, FarmTwin farm, TurbineTwin twin, Period period)
    {
        var money = twin.Settings.Money;
        return Of(
            sums,
            farm.Gaps.Of(twin, period),
            twin.Stops.DowntimeIn(period, farm.Gaps.UntilMs(twin)),
            money.PricePerMwh is null ? null : Losses.Of(sums).Select(money.ValueOf),
            money.Currency
        );
    }
}
