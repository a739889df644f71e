using Microsoft.Extensions.Time.Testing;
using Twin.Core.Settings;
using Twin.Core.Telemetry;
using Twin.Service.Configuration;
using Twin.Service.Ledger;
using Twin.Service.Notifications;
using Reading = (Twin.Core.Telemetry.TurbineId Turbine, Twin.Core.Telemetry.Sample Sample);

namespace Twin.Service.Tests.Ledger;

public sealed class IncidentNoticeTests : IDisposable
{
    private const int Turbines = 4;
    private const double Silent = double.NaN;
    private static readonly DateTimeOffset Start = new(2026, 1, 1, 20, 0, 0, TimeSpan.Zero);

    private readonly TempFolder folder = new();
    private readonly FakeTimeProvider clock = new(Start);
    private readonly List<Notification> told = [];
    private ServiceCore core;
    private int nextSlot;

    public IncidentNoticeTests() => core = Open();

    private List<LedgerEntry> Entries =>
        [.. core.Ledger.Pages.SelectMany(page => page.Entries.Values).OrderBy(entry => entry.Alert.Raised)];

    public void Dispose()
    {
        core.Dispose();
        folder.Dispose();
    }

    [Theory]
    [InlineData(0, "stopped_in_wind", false)]
    [InlineData(0, "stopped_in_wind", true)]
    [InlineData(Silent, "no_data", false)]
    [InlineData(Silent, "no_data", true)]
    public void A_whole_farm_that_stops_or_falls_silent_is_told_once_and_its_return_once(double share, string rule, bool restarts)
    {
        // They go down and come back up to 20 minutes apart.
        Run(48, (turbine, slot) => slot >= 12 + (turbine % 3) && slot < 32 - (turbine % 2) ? share : 1, restarts);

        Assert.Equal([(AlertChange.Raised, rule), (AlertChange.Cleared, rule)], told.Select(news => (news.Event, news.Alert.Rule)));
        Assert.Equal(told[0].AlertId, told[1].AlertId);
        Assert.All(told, news => Assert.Equal(["T0", "T1", "T2", "T3"], news.Turbines));
        Assert.EndsWith("on all of north", told[0].Title(), StringComparison.Ordinal);
        Assert.All(core.Fleet.Turbines, turbine => Assert.Single(core.Ledger.PageOf(turbine).Entries));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(Silent)]
    public void Turbines_that_go_down_together_while_another_runs_are_told_once_and_acknowledged_once(double share)
    {
        // They go down over half an hour, so the first alert is acknowledged before the others are raised.
        int[] downFromSlot = [int.MaxValue, 12, 13, 15];
        double Share(int turbine, int slot) => slot >= downFromSlot[turbine] && slot < 30 ? share : 1;
        while (told.Count == 0)
        {
            Run(nextSlot + 1, Share);
        }

        Assert.Single(Entries);
        core.Acknowledgements.Give(told[0].Incident, "Ada");
        Run(36, Share, restarts: true);

        Assert.Equal([AlertChange.Raised, AlertChange.Cleared], told.Select(news => news.Event));
        Assert.All(told, news => Assert.Equal(["T1", "T2", "T3"], news.Turbines));
        Assert.EndsWith("on 3 turbines of north", told[0].Title(), StringComparison.Ordinal);
        Assert.Contains("3 of the farm's 4 turbines (T1, T2, T3)", told[0].Text(), StringComparison.Ordinal);
        Assert.Equal(
            Enumerable.Repeat((told[0].Incident, "Ada"), 3),
            Entries.Select(entry => (entry.Alert.Incident, entry.AcknowledgedBy!))
        );

        core.Acknowledgements.TakeBack(Entries[2].Alert.Id, "Bo");
        Assert.All(Entries, entry => Assert.Null(entry.Acknowledged));
        Assert.Equal(2, core.Store.Actions.Latest(9).Count);
    }

    [Fact]
    public void Turbines_that_stop_hours_apart_are_told_of_one_by_one()
    {
        Run(30, (turbine, slot) => turbine > 0 && slot >= 7 * turbine ? 0 : 1);

        Assert.Equal(["T1", "T2", "T3"], told.Select(news => news.Turbine));
        Assert.All(told, news => Assert.DoesNotContain("turbines", news.ToJson(), StringComparison.Ordinal));
    }

    [Fact]
    public void A_fault_that_keeps_coming_back_is_told_again_only_when_it_lasts_or_has_long_stayed_away()
    {
        // It trips for 90 minutes in every three hours, and the fourth time it stands for ten hours.
        static double Share(int turbine, int slot) => turbine == 0 && (slot % 18 < 9 || slot > 54) && slot < 114 ? 0 : 1;
        Run(18, Share);
        core.Acknowledgements.Give(told[0].AlertId, "Ada");
        Run(90, Share);
        Assert.Equal([AlertChange.Raised, AlertChange.Cleared], told.Select(news => news.Event));

        Restart();
        Run(120, Share);
        Assert.Equal([AlertChange.Raised, AlertChange.Cleared], told[2..].Select(news => news.Event));
        Assert.Equal(
            Enumerable.Repeat((told[0].Incident, "Ada"), 4),
            Entries.Select(entry => (entry.Alert.Incident, entry.AcknowledgedBy!))
        );

        Skip(4 * EventTime.SlotsPerDay);
        Run(nextSlot + 8, (turbine, _) => turbine == 0 ? 0 : 1);
        Assert.NotEqual(told[0].Incident, Assert.Single(told[4..]).Incident);
        Assert.Null(Entries[^1].Acknowledged);
    }

    [Fact]
    public void A_grid_stop_that_begins_with_an_acknowledged_turbines_next_trip_is_news()
    {
        Run(18, (turbine, slot) => turbine == 0 && slot < 9 ? 0 : 1);
        core.Acknowledgements.Give(told[0].AlertId, "Ada");

        Run(30, (turbine, slot) => turbine < 3 && slot >= 18 + turbine ? 0 : 1);

        var raised = Assert.Single(told[2..]);
        Assert.Equal(["T0", "T1", "T2"], raised.Turbines);
        Assert.Equal(
            Enumerable.Repeat((raised.Incident, (DateTime?)null), 3),
            Entries[1..].Select(entry => (entry.Alert.Incident, entry.Acknowledged))
        );
    }

    [Fact]
    public void An_incident_that_gets_more_severe_is_told_and_must_be_acknowledged_again()
    {
        // Two turbines fall silent, which is a warning, and then a third turns out to have stopped.
        static double Share(int turbine, int slot) =>
            turbine switch
            {
                0 or 1 when slot is >= 12 and < 30 => Silent,
                2 when slot is >= 15 and < 30 => 0,
                _ => 1,
            };
        Run(20, Share);
        core.Acknowledgements.Give(Assert.Single(told).AlertId, "Ada");

        Run(36, Share);

        Assert.Equal(["Warning", "Critical", "Cleared"], told.Select(news => news.Title().Split(':')[0]));
        Assert.Single(told.DistinctBy(news => (news.AlertId, news.Incident)));
        Assert.Equal(["Ada", "Ada", null], Entries.Select(entry => entry.AcknowledgedBy));
    }

    [Fact]
    public void A_turbine_that_does_not_come_back_with_the_farm_is_told_of_by_itself()
    {
        Run(70, (turbine, slot) => slot >= 12 && slot < (turbine == 2 ? 60 : 30) ? 0 : 1);

        Assert.Equal(
            [(AlertChange.Raised, true), (AlertChange.Cleared, true), (AlertChange.Raised, false), (AlertChange.Cleared, false)],
            told.Select(news => (news.Event, news.Turbines is not null))
        );
        Assert.Equal(["T2", "T2"], told[2..].Select(news => news.Turbine));
    }

    [Fact]
    public void A_silence_that_a_backlog_fills_is_withdrawn_once()
    {
        Run(30, (_, slot) => slot >= 12 ? Silent : 1);

        for (var turbine = 0; turbine < Turbines; turbine++)
        {
            core.Receive(Enumerable.Range(12, 18).Select(slot => At(turbine, slot, 1)));
            Settle();
        }

        Assert.Equal([(AlertChange.Raised, false), (AlertChange.Cleared, true)], told.Select(news => (news.Event, news.Withdrawn)));
    }

    [Fact]
    public void A_stop_of_the_whole_farm_that_is_over_when_its_data_comes_is_told_once()
    {
        clock.Advance(TimeSpan.FromHours(8));

        core.Receive(
            Enumerable.Range(0, Turbines * 48).Select(i => At(i % Turbines, i / Turbines, i / Turbines is >= 12 and < 30 ? 0 : 1))
        );
        Settle();

        Assert.Equal([AlertChange.Raised, AlertChange.Cleared], told.Select(news => news.Event));
    }

    private static Reading At(int turbine, int slot, double share)
    {
        var windMs = 9 + (0.13 * (slot % 7));
        var sample = new Sample(Start.AddMinutes(10 * slot).ToUnixTimeMilliseconds())
        {
            [Signal.WindSpeedMs] = windMs,
            [Signal.PowerKw] = share * 100 * windMs,
        };
        return (new TurbineId("north", $"T{turbine}"), sample);
    }

    // Each turbine's sample is taken by itself, as they do not arrive together.
    private void Run(int untilSlot, Func<int, int, double> shareOfPower, bool restarts = false)
    {
        for (var slot = nextSlot; slot < untilSlot; slot++)
        {
            if (restarts && slot % 2 == 0)
            {
                Restart();
            }

            clock.Advance(TimeSpan.FromMinutes(10));
            for (var turbine = 0; turbine < Turbines; turbine++)
            {
                if (!double.IsNaN(shareOfPower(turbine, slot)))
                {
                    core.Receive([At(turbine, slot, shareOfPower(turbine, slot))]);
                }

                Settle();
            }
        }

        nextSlot = untilSlot;
    }

    // All turbines run, and their samples come at once.
    private void Skip(int slots)
    {
        clock.Advance(TimeSpan.FromMinutes(10 * slots));
        core.Receive(Enumerable.Range(0, Turbines * slots).Select(i => At(i % Turbines, nextSlot + (i / Turbines), 1)));
        Settle();
        nextSlot += slots;
    }

    private void Restart()
    {
        core.Dispose();
        core = Open();
    }

    private void Settle()
    {
        core.Settle();
        told.AddRange(core.Deliver(NotificationSettings.MqttChannel));
    }

    private ServiceCore Open() =>
        new(
            folder.Path,
            clock,
            new TurbineSettings { Curve = new CurveSettings { Polynomial = [0, 100] } },
            new ServiceSettings { Notifications = new NotificationSettings { MqttTopic = "alerts/{turbine}" } }
        );
}
