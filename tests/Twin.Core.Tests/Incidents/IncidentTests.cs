using Twin.Core.Alerts;
using Twin.Core.Analyses.Troubles;
using Twin.Core.Incidents;
using Twin.Core.Telemetry;
using Found = (Twin.Core.Telemetry.TurbineId Turbine, Twin.Core.Alerts.Alert Alert);

namespace Twin.Core.Tests.Incidents;

/// <summary>An expectation has a letter for each alert, which is the same for those of one incident.</summary>
public sealed class IncidentTests
{
    private const string Stop = "stopped_in_wind";
    private const double Day = 24;

    [Theory]
    [InlineData(Stop, 0.4, "aaa")]
    [InlineData(Stop, 0.6, "abc")]
    [InlineData("no_data", 0.4, "aaa")]
    [InlineData("icing", 2, "aaa")]
    [InlineData("derating", 2, "aaa")]
    [InlineData("derating", 4, "abc")]
    [InlineData("underperformance", 0, "abc")]
    [InlineData("overheating", 0, "abc")]
    public void Alerts_that_begin_together_are_one_incident_if_one_thing_can_cause_them(string rule, double hoursApart, string expected) =>
        Assert.Equal(expected, Letters(At(1, rule, 0), At(2, rule, hoursApart), At(3, rule, 2 * hoursApart)));

    [Fact]
    public void An_outage_takes_in_the_turbines_that_it_silences_or_freezes_but_no_other_fault()
    {
        Found[] outage = [At(1, "no_data", 0), At(2, Stop, 0), At(3, "sensor_fault", 0, SensorFaults.Feed), At(4, Stop, 0.2)];

        Assert.Equal("aaaabc", Letters([.. outage, At(5, "icing", 0), At(6, "sensor_fault", 0, "pitch_deg")]));
        Assert.Equal("abc", Letters(outage[..3]));
    }

    [Theory]
    [InlineData(Stop, 2, "aaa")]
    [InlineData(Stop, 4, "abc")]
    [InlineData("overheating", 25, "aaa")]
    [InlineData("overheating", 35, "abc")]
    [InlineData("yaw_offset", 80, "aaa")]
    [InlineData("yaw_offset", 100, "abc")]
    public void A_fault_that_soon_comes_back_is_one_incident(string rule, double daysApart, string expected) =>
        Assert.Equal(expected, Letters(At(1, rule, 0), At(1, rule, daysApart * Day), At(1, rule, 2 * daysApart * Day)));

    [Fact]
    public void Another_fault_of_the_same_rule_is_no_return() =>
        Assert.Equal("aba", Letters(At(1, Stop, 0, "pitch"), At(1, Stop, Day, "brake"), At(1, Stop, 2 * Day, "pitch")));

    [Fact]
    public void A_grid_stop_stands_apart_from_a_turbines_own_trips_and_from_the_next_grid_stop() =>
        Assert.Equal(
            "abbacc",
            Letters(At(1, Stop, 0), At(1, Stop, 10), At(2, Stop, 10.2), At(1, Stop, 20), At(1, Stop, 30), At(2, Stop, 30))
        );

    [Fact]
    public void Neither_a_busy_farm_nor_a_turbine_that_trips_daily_makes_an_endless_incident()
    {
        // A stop every quarter of an hour, of which 13 begin within three hours.
        var busy = Incidents([.. Enumerable.Range(0, 130).Select(stop => At(stop, Stop, stop / 4.0))]);
        var daily = Incidents([.. Enumerable.Range(0, 365).Select(day => At(1, Stop, day * Day))]);

        Assert.Equal((10, 12), (busy.Distinct().Count(), daily.Distinct().Count()));
    }

    [Fact]
    public void An_id_stays_whichever_turbine_is_heard_first_and_whatever_follows()
    {
        Found[] alerts = [At(2, Stop, 0), At(1, Stop, 0), At(3, Stop, 0.3), At(2, Stop, 9), At(2, Stop, 30), At(1, "yaw_offset", 40)];

        Assert.All(Enumerable.Range(1, alerts.Length), count => Assert.Equal(Incidents(alerts)[..count], Incidents(alerts[..count])));
    }

    [Fact]
    public void Alerts_that_come_change_and_go_in_any_order_are_grouped_as_in_one_pass()
    {
        var random = new Random(1);
        string[] rules = [Stop, Stop, "no_data", "derating", "overheating"];
        var stepwise = new FarmIncidents();
        var held = new List<Found>();
        var reported = new Dictionary<string, string>();
        for (var step = 0; step < 400; step++)
        {
            var found = At(random.Next(4), rules[random.Next(rules.Length)], (random.Next(12) * 70) + (random.Next(12) / 3.0));
            found.Alert = found.Alert with
            {
                OnsetMs = found.Alert.OnsetMs - (random.Next(6) * EventTime.SlotMs),
                ClearedMs = random.Next(9) == 0 ? null : found.Alert.RaisedMs + (random.Next(9) * EventTime.HourMs),
            };
            held.RemoveAll(old => old.Turbine == found.Turbine && (IdOf(old) == IdOf(found) || random.Next(15) == 0));
            held.Add(found);

            stepwise.Replace(found.Turbine, [.. held.Where(one => one.Turbine == found.Turbine).Select(one => one.Alert)]);
            stepwise.Regroup();
            stepwise.TakeMoved().ForEach(moved => reported[moved.Alert.IdOn(moved.Turbine)] = moved.Incident);

            var expected = Incidents([.. held]);
            Assert.Equal(expected, held.Select(one => stepwise.Of(one.Turbine, one.Alert)));
            Assert.Equal(expected, held.Select(one => reported[IdOf(one)]));
        }
    }

    [Fact]
    public void A_new_alert_allocates_no_more_for_the_alerts_of_the_past()
    {
        static long BytesAfter(int days)
        {
            var incidents = new FarmIncidents();
            var next = At(1, Stop, 0);
            incidents.Replace(next.Turbine, [.. Enumerable.Range(1, days).Select(day => At(1, Stop, -day * Day).Alert)]);
            incidents.Regroup();

            // A list that was filled at once doubles its room for the next item, which is rare from then on.
            incidents.Replace(next.Turbine, [], [At(1, Stop, -9).Alert]);
            incidents.Regroup();
            incidents.TakeMoved();
            var before = GC.GetAllocatedBytesForCurrentThread();
            incidents.Replace(next.Turbine, [], [next.Alert]);
            incidents.Regroup();
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        var few = BytesAfter(10);

        Assert.InRange(BytesAfter(3000), 1, 1.1 * few);
    }

    [Fact]
    public void A_report_tells_a_frozen_feed_and_a_stop_of_most_turbines_from_one_turbines_own_stop()
    {
        static PaperTurbine Turbine(bool gridStop, bool ownStop) =>
            new PaperTurbine()
                .Run(6)
                .Run(4, 8, 12, gridStop ? _ => 0 : null)
                .Run(6)
                .Run(4, 8, 12, ownStop ? _ => 0 : null)
                .Run(6)
                .Run(5, 9, 9)
                .Run(6);

        var farm = PaperFarm.Of(_ => PaperTurbine.Datasheet, Turbine(true, true), Turbine(true, false), Turbine(false, false));

        var incidents = farm
            .Turbines.SelectMany(turbine => turbine.Alerts.Select(alert => (turbine.Turbine, Alert: alert)))
            .GroupBy(found => found.Alert.Incident)
            .Select(alerts => $"{alerts.First().Alert.Rule} {string.Concat(alerts.Select(found => found.Turbine))}");
        Assert.Equal(["stopped_in_wind AB", "stopped_in_wind A", "sensor_fault ABC"], incidents);
    }

    // It is raised after an hour, and clears after two.
    private static Found At(int turbine, string rule, double onsetHours, string? fault = null)
    {
        var onsetMs = PaperTurbine.StartMs + (long)(onsetHours * EventTime.HourMs);
        var alert = new Alert(rule, Severity.Warning, onsetMs, onsetMs + EventTime.HourMs, onsetMs + (2 * EventTime.HourMs), "");
        return (new TurbineId("paper", $"T{turbine}"), alert with { Fault = fault });
    }

    private static string IdOf(Found found) => found.Alert.IdOn(found.Turbine);

    private static string[] Incidents(Found[] alerts)
    {
        var incidents = new FarmIncidents();
        foreach (var ofTurbine in alerts.GroupBy(found => found.Turbine, found => found.Alert))
        {
            incidents.Replace(ofTurbine.Key, [.. ofTurbine]);
        }

        incidents.Regroup();
        return [.. alerts.Select(found => incidents.Of(found.Turbine, found.Alert))];
    }

    private static string Letters(params Found[] alerts)
    {
        var incidents = Incidents(alerts);
        var distinct = incidents.Distinct().ToList();
        return string.Concat(incidents.Select(incident => (char)('a' + distinct.IndexOf(incident))));
    }
}
