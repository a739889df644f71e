using Twin.Core.Economics;

namespace Twin.Core.Tests.Economics;

public class CostOfEnergyTests
{
    [Theory]
    [InlineData(0.07, 20, 0.094393)]
    [InlineData(0, 20, 0.05)]
    public void The_fixed_charge_rate_repays_the_capital(double rate, int years, double expected) =>
        Assert.Equal(expected, CostOfEnergy.PerKwhOverLife(capex: 1, 0, rate, years, annualKwh: 1, 0)!.Value, 6);

    [Fact]
    public void Yearly_costs_are_spread_over_the_yearly_energy() =>
        Assert.Equal(((0.094393 * 3e6) + 90_000) / 6e6, CostOfEnergy.PerKwhOverLife(3e6, 90_000, 0.07, 20, 6e6, 0)!.Value, 1e-7);

    [Fact]
    public void Degradation_is_discounted_year_by_year() =>
        Assert.Equal(
            (1000 + (50 / 1.1) + (50 / 1.21)) / ((950 / 1.1) + (850 / 1.21)),
            CostOfEnergy.PerKwhOverLife(1000, 50, 0.1, 2, 1000, -10)!.Value,
            12
        );

    [Fact]
    public void Output_does_not_fall_below_nothing() => Assert.Equal(1, CostOfEnergy.PerKwhOverLife(1000, 0, 0, 20, 1000, -50)!.Value, 12);

    [Theory]
    [InlineData(0)]
    [InlineData(-5)]
    [InlineData(double.NaN)]
    public void Without_energy_there_is_no_cost_of_it(double annualKwh) =>
        Assert.Null(CostOfEnergy.PerKwhOverLife(3e6, 90_000, 0.07, 20, annualKwh, 0));

    [Theory]
    [InlineData(-1, 0.07, 20, "CAPEX")]
    [InlineData(1, 7, 20, "discount rate")]
    [InlineData(1, 0.07, 0, "lifetime")]
    public void Impossible_terms_are_refused_by_name(double capex, double rate, int years, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => CostOfEnergy.PerKwhOverLife(capex, 0, rate, years, 1, 0)).Message);
}
