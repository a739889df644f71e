using Twin.Core.Analyses.Ageing;
using Twin.Core.Days;
using Twin.Core.Economics;
using Twin.Core.Settings;
using Twin.Core.Sums;
using Twin.Core.Telemetry;

namespace Twin.Core.Reports;

/// <param name="AnnualEnergyKwh">Mean power times 8,760 hours. From less than a year, it carries that season's wind.</param>
/// <param name="CostPerMwhWithDegradation">Over the turbine's life, if the measured rate went on.</param>
/// <param name="CostPerMwhLow">The same at the better end of the rate's interval.</param>
internal sealed record MoneyReport(
    string Currency,
    Losses? LostRevenue,
    double AnnualEnergyKwh,
    double CostPerMwh,
    double CostPerMwhWithDegradation,
    double CostPerMwhLow,
    double CostPerMwhHigh
)
{
    /// <summary>Null where no price and no costs are set.</summary>
    public static MoneyReport? Of(TurbineTwin twin, in PeriodSums sums, AgeingRate ageing)
    {
        var money = twin.Settings.Money;
        if (money.PricePerMwh is null && money.Capex is null)
        {
            return null;
        }

        // Ageing is measured below rated power, and leaves the energy made at rated power as it is.
        var annualKwh = twin.MeanPowerKw(sums) * 24 * EventTime.DaysPerYear;
        var affected = Math.Clamp(sums.BelowRatedExpectedKwh / sums.NormalExpectedKwh, 0, 1);
        return new MoneyReport(
            money.Currency,
            money.PricePerMwh is null ? null : Losses.Of(sums).Select(money.ValueOf),
            annualKwh,
            PerMwh(money, annualKwh, 0),
            PerMwh(money, annualKwh, affected * ageing.PctPerYear),
            PerMwh(money, annualKwh, affected * ageing.High),
            PerMwh(money, annualKwh, affected * ageing.Low)
        );
    }

    private static double PerMwh(MoneySettings money, double annualKwh, double changePctPerYear) =>
        money is { Capex: { } capex, OpexPerYear: { } opex, DiscountRatePct: { } ratePct, LifetimeYears: { } years }
        && annualKwh > 0
        && !double.IsNaN(changePctPerYear)
            ? 1000 * CostOfEnergy.PerKwhOverLife(capex, opex, ratePct / 100, years, annualKwh, changePctPerYear) ?? double.NaN
            : double.NaN;
}
