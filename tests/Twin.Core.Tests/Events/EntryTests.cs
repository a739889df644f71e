using Twin.Core.Events;
using Twin.Core.Settings;
using static Twin.Core.Tests.Events.CauseTests;

namespace Twin.Core.Tests.Events;

public sealed class EntryTests
{
    private static readonly TurbineSettings NoCurve = new() { RatedKw = 2000 };

    [Fact]
    public void An_excluded_period_keeps_its_energy_and_teaches_loses_and_raises_nothing()
    {
        var samples = new PaperTurbine().Run(24).Run(48, powerKw: kw => kw / 2).Run(24, powerKw: _ => 0).Run(240);
        samples.RemoveRange(30 * 6, 5 * 6);

        var plain = PaperTurbine.Analyze(samples, NoCurve).Report;
        var report = PaperTurbine.Analyze(samples, NoCurve, Event(24, 96, "", EventCategory.Exclude)).Report;

        Assert.Superset(new HashSet<string> { "no_data", "stopped_in_wind" }, plain.Alerts.Select(alert => alert.Rule).ToHashSet());
        Assert.Empty(report.Alerts);
        Assert.Equal(plain.EnergyKwh.Actual, report.EnergyKwh.Actual, 6);
        Assert.Equal(67, report.StateHours["excluded"], 6);
        Assert.Equal(1, report.Availability.Time);
        Assert.InRange(report.EnergyKwh.Lost.Total() / report.EnergyKwh.Actual, -0.002, 0.002);
        Assert.InRange(report.Twin.RmseKw, 0, 20);
    }

    [Fact]
    public void An_entry_starts_a_reference_period_as_the_setting_does()
    {
        var samples = new PaperTurbine().Run(240).Run(240, powerKw: kw => 0.9 * kw);

        var configured = PaperTurbine.Analyze(samples, NoCurve with { ReferenceFrom = [new DateOnly(2020, 1, 11)] }).Report;
        var entered = PaperTurbine.Analyze(samples, NoCurve, Event(230, null, "", EventCategory.Reference)).Report;

        Assert.Equal(new DateTime(2020, 1, 11), entered.Twin.ReferenceFrom);
        Assert.Equal(configured.EnergyKwh, entered.EnergyKwh);
    }

    [Fact]
    public void A_replaced_turbine_has_each_rating_in_its_time()
    {
        var samples = new PaperTurbine().Run(240).Run(240, powerKw: kw => 2.5 * kw);
        var settings = PaperTurbine.Datasheet with
        {
            RatingChanges = [new RatingChange { From = new DateOnly(2020, 1, 11), RatedKw = 5000 }],
        };

        var report = PaperTurbine.Analyze(samples, settings).Report;

        Assert.Equal(5000, report.Twin.RatedKw);
        Assert.Equal(0, report.StateHours["sensor_fault"]);
        Assert.Empty(report.Alerts);
        Assert.Equal(report.EnergyKwh.Actual / (240 * (2000 + 5000)), report.CapacityFactor, 9);
        Assert.InRange(report.EnergyKwh.Lost.Total() / report.EnergyKwh.Actual, -0.005, 0.005);
    }
}
