using Twin.Core.Alerts;
using Twin.Core.Settings;
using Twin.Core.Telemetry;
using static Twin.Core.Tests.PaperTurbine;

namespace Twin.Core.Tests.Analyses;

public sealed class RuleTests
{
    private static readonly ThresholdRule Low = new()
    {
        Metric = "deviation_pct",
        WindowDays = 1,
        Below = -5,
        Clear = -2,
        ForDays = 2,
        Severity = Severity.Critical,
    };
    private static readonly TurbineSettings WithRule = Datasheet with
    {
        Alerts = new AlertSettings { Rules = new Dictionary<string, ThresholdRule> { ["low"] = Low } },
    };

    [Fact]
    public void An_operators_rule_waits_for_its_duration_and_clears_only_at_its_clearing_level()
    {
        var turbine = new PaperTurbine();
        foreach (var share in new[] { 1, 0.93, 1, 0.93, 0.93, 0.97, 0.93, 0.99, 1 })
        {
            turbine.Run(24, 5, 11, kw => share * kw);
        }

        var alert = Assert.Single(Analyze(turbine, WithRule).Report.Alerts);

        Assert.Equal(
            ("low", Severity.Critical, new DateTime(2020, 1, 6), new DateTime(2020, 1, 9)),
            (alert.Rule, alert.Severity, alert.Raised, alert.Cleared)
        );
    }

    [Fact]
    public void Days_of_low_wind_trip_nothing()
    {
        var turbine = new PaperTurbine().Run(240);
        for (var day = 0; day < 20; day++)
        {
            turbine.Run(20, 0.2, 3.25, _ => -3).Run(4, 3.1, 3.6, kw => kw / 2);
        }

        Assert.Empty(Analyze(turbine, WithRule).Report.Alerts);
    }

    [Fact]
    public void A_gap_raises_no_data_an_hour_after_the_last_interval_unless_the_rule_is_disabled()
    {
        var turbine = new PaperTurbine().Run(12);
        turbine.RemoveRange(12, 30);

        var alert = Assert.Single(Analyze(turbine).Report.Alerts);

        Assert.Equal(
            ("no_data", new DateTime(2020, 1, 1, 3, 0, 0), new DateTime(2020, 1, 1, 7, 0, 0)),
            (alert.Rule, alert.Raised, alert.Cleared)
        );
        Assert.Empty(Analyze(turbine, Datasheet with { Alerts = new AlertSettings { Disabled = ["no_data"] } }).Report.Alerts);
    }

    [Fact]
    public void An_alert_states_its_cost_only_where_a_price_is_set()
    {
        var turbine = new PaperTurbine().Run(5, 14, 16, _ => 0);

        var priced = Analyze(
            turbine,
            Datasheet with
            {
                Money = new MoneySettings { PricePerMwh = 80, Currency = "EUR" },
            }
        ).Report;
        var unpriced = Analyze(turbine).Report;

        Assert.Contains("10,000 kWh lost so far, worth 800 EUR", Assert.Single(priced.Alerts).Message, StringComparison.Ordinal);
        Assert.Equal(800, priced.Money!.LostRevenue!.Stopped, 6);
        Assert.DoesNotContain("worth", Assert.Single(unpriced.Alerts).Message, StringComparison.Ordinal);
        Assert.Null(unpriced.Money);
    }

    [Fact]
    public void A_rule_on_lost_revenue_says_when_it_lacks_a_price()
    {
        var turbine = new PaperTurbine().Run(5);
        var unpriced = Datasheet with
        {
            Alerts = new AlertSettings
            {
                Rules = new Dictionary<string, ThresholdRule>
                {
                    ["costly"] = new() { Metric = "lost_revenue", Above = 100 },
                },
            },
        };

        Assert.Contains("'costly'", Assert.Single(Analyze(turbine, unpriced).Report.Notes), StringComparison.Ordinal);
        Assert.Empty(Analyze(turbine, unpriced with { Money = new MoneySettings { PricePerMwh = 80 } }).Report.Notes);
    }

    [Fact]
    public void A_nacelle_that_sits_still_while_the_wind_moves_on_raises_yaw_activity()
    {
        var turbine = new PaperTurbine()
            .Run(6, 6, 9, null, (Signal.NacellePositionDeg, 200), (Signal.WindDirectionDeg, 200))
            .Run(6, 6, 9, null, (Signal.NacellePositionDeg, 200), (Signal.WindDirectionDeg, 250));

        Assert.Equal("yaw_activity", Assert.Single(Analyze(turbine).Report.Alerts).Rule);
    }

    [Fact]
    public void A_nacelle_that_swings_for_days_in_a_steady_wind_raises_yaw_activity()
    {
        var turbine = new PaperTurbine();
        for (var slot = 0; slot < 4 * 144; slot++)
        {
            turbine.Run(
                0.1,
                6,
                9,
                null,
                (Signal.NacellePositionDeg, 200 + (slot % 2 * 12)),
                (Signal.WindDirectionDeg, 205 + (slot % 3 * 0.5))
            );
        }

        Assert.Equal("yaw_activity", Assert.Single(Analyze(turbine).Report.Alerts).Rule);
    }
}
