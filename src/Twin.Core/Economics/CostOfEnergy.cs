namespace Twin.Core.Economics;

/// <summary>The levelised cost of energy, in the currency of the costs. Rates are fractions: 7 % is 0.07.</summary>
internal static class CostOfEnergy
{
    /// <summary>
    /// Discounted costs over discounted energy, where output changes along a straight line from that of the new turbine and
    /// stops at 0. Each year yields what the line gives at its middle. With no change, that is (FCR × CAPEX + OPEX) / annual
    /// energy, with the fixed charge rate FCR = r / (1 − (1 + r)⁻ⁿ). Null where there is no energy.
    /// </summary>
    /// <param name="changePctPerYear">In percent of <paramref name="annualKwh"/>; negative for a turbine that degrades.</param>
    public static double? PerKwhOverLife(
        double capex,
        double opexPerYear,
        double discountRate,
        int lifetimeYears,
        double annualKwh,
        double changePctPerYear
    )
    {
        InputGuard.Require(double.IsFinite(capex + opexPerYear) && capex >= 0 && opexPerYear >= 0, "CAPEX and OPEX must be 0 or more.");
        var cost = capex + PresentValue(discountRate, lifetimeYears, _ => opexPerYear);
        var energyKwh = PresentValue(discountRate, lifetimeYears, year =>
            annualKwh * Math.Max(0, 1 + (changePctPerYear / 100 * (year - 0.5)))
        );
        return energyKwh > 0 && double.IsFinite(cost / energyKwh) ? cost / energyKwh : null;
    }

    // A sum rather than the closed form, which is 0/0 at a rate of 0.
    private static double PresentValue(double discountRate, int lifetimeYears, Func<int, double> amountAtEndOfYear)
    {
        const int LongestLifeYears = 100;
        InputGuard.Require(
            discountRate is > -1 and <= 1,
            $"The discount rate is {discountRate * 100:0.##} %; it must be above -100 % and at most 100 %."
        );
        InputGuard.Require(
            lifetimeYears is >= 1 and <= LongestLifeYears,
            $"The lifetime is {lifetimeYears} years; it must be from 1 to {LongestLifeYears}."
        );
        return Enumerable.Range(1, lifetimeYears).Sum(year => amountAtEndOfYear(year) / Math.Pow(1 + discountRate, year));
    }
}
