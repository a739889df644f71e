using Microsoft.Extensions.Time.Testing;
using Twin.Core.Events;
using Twin.Core.Settings;
using Twin.Core.Telemetry;
using Twin.Service.Configuration;
using Twin.Service.Health;
using Twin.Service.Notifications;
using Reading = (Twin.Core.Telemetry.TurbineId Turbine, Twin.Core.Telemetry.Sample Sample);

namespace Twin.Service.Tests.Ledger;

public sealed class AlertLedgerTests : IDisposable
{
    private const string Channel = NotificationSettings.MqttChannel;
    private static readonly DateTimeOffset Start = new(2026, 1, 1, 20, 0, 0, TimeSpan.Zero);

    private readonly TempFolder folder = new();
    private readonly FakeTimeProvider clock = new(Start);

    public void Dispose() => folder.Dispose();

    [Fact]
    public void An_alert_raises_once_and_clears_once_through_restarts_and_duplicates()
    {
        var told = new List<Notification>();
        for (var slot = 0; slot < 40; slot++)
        {
            using var core = Open();
            clock.Advance(TimeSpan.FromMinutes(10));
            core.Receive(Enumerable.Range(0, slot + 1).Select(past => At(past, stopped: past is >= 12 and < 30)));
            core.Settle();
            told.AddRange(core.Deliver(Channel));
        }

        Assert.Equal(
            [(AlertChange.Raised, "stopped_in_wind"), (AlertChange.Cleared, "stopped_in_wind")],
            told.Select(news => (news.Event, news.Alert.Rule))
        );
        Assert.Equal(told[0].AlertId, told[1].AlertId);
        Assert.NotEqual(told[0].Id, told[1].Id);
        Assert.Equal(Start.AddHours(2).UtcDateTime, told[0].Alert.Onset);
    }

    [Theory]
    [InlineData(20, "")]
    [InlineData(34, "Raised in 30, Cleared in 36")]
    public void A_silenced_turbine_tells_only_of_what_is_still_open_when_the_silence_ends(int runsFromSlot, string expected)
    {
        var told = new List<string>();
        for (var slot = 0; slot < 40; slot++)
        {
            using var core = Open();
            clock.Advance(TimeSpan.FromMinutes(10));
            var sample = At(slot, stopped: slot >= 12 && slot < runsFromSlot);
            core.Receive(
                sample.Turbine,
                new TurbineEvent(
                    Start.ToUnixTimeMilliseconds(),
                    Start.AddMinutes(305).ToUnixTimeMilliseconds(),
                    "",
                    "",
                    EventCategory.Silence
                )
            );
            core.Receive([sample]);
            core.Settle();
            told.AddRange(core.Deliver(Channel).Select(news => $"{news.Event} in {slot}"));
            Assert.Equal(slot >= 17 ? 1 : 0, core.Ledger.Pages.First().Entries.Count);
        }

        Assert.Equal(expected, string.Join(", ", told));
    }

    [Fact]
    public void An_alert_that_a_changed_setting_has_moved_is_acknowledged_by_the_id_that_was_notified()
    {
        string notified;
        clock.Advance(TimeSpan.FromMinutes(300));
        using (var before = Open())
        {
            before.Receive(Enumerable.Range(0, 30).Select(slot => At(slot, stopped: slot >= 12)));
            before.Settle();
            notified = Assert.Single(before.Deliver(Channel)).AlertId;
        }

        using var core = Open(stoppedMinutes: 120);
        core.Settle();

        Assert.NotEqual(notified, Assert.Single(core.Ledger.Pages.First().Entries.Keys));
        Assert.Equal("Ada", core.Acknowledgements.Give(notified, "Ada")?.AcknowledgedBy);
        Assert.Null(core.Acknowledgements.TakeBack(notified, "Bo")!.Acknowledged);
        Assert.Equal(
            ["Unacknowledge Bo", "Acknowledge Ada"],
            core.Store.Actions.Latest(9).Select(action => $"{action.Kind} {action.Author}")
        );
    }

    [Theory]
    [InlineData(false, 0)]
    [InlineData(true, 2)]
    public void Old_history_sends_nothing_unless_asked(bool history, int notifications)
    {
        clock.Advance(TimeSpan.FromDays(30));
        using var core = Open(history);

        core.Receive(Enumerable.Range(0, 40).Select(slot => At(slot, stopped: slot is >= 12 and < 30)));
        core.Settle();

        Assert.Single(core.Ledger.Pages.First().Entries);
        Assert.Equal(notifications, core.Deliver(Channel).Count);
    }

    [Fact]
    public void An_alert_that_corrections_remove_is_withdrawn()
    {
        clock.Advance(TimeSpan.FromHours(4));
        using var core = Open();
        core.ExpectedParts = [Part.Clock];
        core.Receive(Enumerable.Range(0, 24).Select(slot => At(slot, stopped: slot >= 12)));
        core.Settle();

        core.Receive(Enumerable.Range(0, 24).Select(slot => At(slot, stopped: false)));
        core.Settle();

        Assert.Equal(
            [(AlertChange.Raised, false), (AlertChange.Cleared, true)],
            core.Deliver(Channel).Select(news => (news.Event, news.Withdrawn))
        );
        Assert.Empty(core.Ledger.Pages.First().Entries);
    }

    [Fact]
    public void A_live_turbine_that_falls_silent_raises_no_data_by_the_clock_and_clears_when_it_is_back()
    {
        clock.Advance(TimeSpan.FromHours(1));
        using var core = Open();
        core.Receive(Enumerable.Range(0, 6).Select(slot => At(slot, stopped: false)));
        clock.Advance(TimeSpan.FromMinutes(59));
        core.Settle();
        Assert.Empty(core.Deliver(Channel));

        clock.Advance(TimeSpan.FromHours(2));
        core.Settle();
        var raised = Assert.Single(core.Deliver(Channel));
        core.Receive([At(23, stopped: false)]);
        core.Settle();

        var cleared = Assert.Single(core.Deliver(Channel));
        Assert.Equal(("no_data", Start.AddHours(2).UtcDateTime), (raised.Alert.Rule, raised.Alert.Raised));
        Assert.Equal((AlertChange.Cleared, raised.AlertId, false), (cleared.Event, cleared.AlertId, cleared.Withdrawn));
    }

    [Fact]
    public void A_turbine_that_sends_hourly_means_as_they_end_is_not_silent()
    {
        using var core = Open();
        clock.Advance(TimeSpan.FromHours(3) + TimeSpan.FromMinutes(1));
        core.Receive([At(0, stopped: false), At(6, stopped: false), At(12, stopped: false)]);

        for (var hour = 3; hour < 6; hour++)
        {
            clock.Advance(TimeSpan.FromHours(1));
            core.Settle();
            core.Receive([At(6 * hour, stopped: false)]);
        }

        Assert.Empty(core.Deliver(Channel));
    }

    [Theory]
    [InlineData(12)]
    [InlineData(20)]
    public void An_alert_that_corrections_bring_back_is_raised_again_under_a_new_id(int runningFromSlot)
    {
        clock.Advance(TimeSpan.FromHours(4));
        using var core = Open();
        core.ExpectedParts = [Part.Clock];
        foreach (var untilSlot in new[] { 24, runningFromSlot, 24 })
        {
            clock.Advance(TimeSpan.FromMinutes(1));
            core.Receive(Enumerable.Range(0, 24).Select(slot => At(slot, stopped: slot >= 12 && slot < untilSlot)));
            core.Settle();
        }

        var told = core.Deliver(Channel);
        Assert.Equal([AlertChange.Raised, AlertChange.Cleared, AlertChange.Raised], told.Select(news => news.Event));
        Assert.Distinct(told.Select(news => news.Id));
    }

    [Fact]
    public void An_acknowledgement_survives_a_restart()
    {
        clock.Advance(TimeSpan.FromHours(4));
        using (var core = Open())
        {
            core.Receive(Enumerable.Range(0, 24).Select(slot => At(slot, stopped: slot >= 12)));
            core.Settle();
            core.Acknowledgements.Give(core.Ledger.Pages.First().Entries.Keys.Single(), "");
        }

        using var restarted = Open();
        restarted.Settle();

        Assert.Equal(clock.GetUtcNow().UtcDateTime, restarted.Ledger.Pages.First().Entries.Values.Single().Acknowledged);
    }

    private static Reading At(int slot, bool stopped)
    {
        var windMs = 9 + (0.13 * (slot % 7));
        return (
            new TurbineId("north", "T1"),
            new Sample(Start.AddMinutes(10 * slot).ToUnixTimeMilliseconds())
            {
                [Signal.WindSpeedMs] = windMs,
                [Signal.PowerKw] = stopped ? 0 : 100 * windMs,
            }
        );
    }

    [Fact]
    public void A_sample_in_order_allocates_no_more_for_the_alerts_of_the_past()
    {
        static long BytesPerSample(bool stops)
        {
            using var history = new AlertHistory(500, stops);
            Assert.Equal(stops ? 500 : 0, history.Stops);
            var least = long.MaxValue;
            for (var sample = 0; sample < 5; sample++)
            {
                history.Receive();
                var before = GC.GetAllocatedBytesForCurrentThread();
                history.Core.Settle();
                least = Math.Min(least, GC.GetAllocatedBytesForCurrentThread() - before);
            }

            return least;
        }

        Assert.InRange(BytesPerSample(stops: true), 1, 1.1 * BytesPerSample(stops: false));
    }

    // Stops, gaps and sensors that fail together reach across midnights, and are corrected and explained afterwards.
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void After_every_sample_the_entries_are_those_of_all_the_alerts(int seed)
    {
        var random = new Random(seed);
        using var core = Open();
        core.ExpectedParts = [Part.Clock];
        for (var slot = 0; slot < 3 * EventTime.SlotsPerDay; slot++)
        {
            clock.Advance(TimeSpan.FromMinutes(10));
            var (turbine, sample) = At(slot, stopped: (slot + (7 * seed)) % 31 < 12);
            sample[Signal.PitchDeg] = slot is >= 2 and < 60 ? 9000 : slot % 3;
            sample[Signal.RotorRpm] = slot is >= 2 and < 200 ? 9000 : 10 + (slot % 3);
            List<Reading> arriving = slot % 150 is > 135 and < 149 ? [] : [(turbine, sample)];
            if (random.Next(10) == 0)
            {
                arriving.Add(At(Math.Max(0, slot - random.Next(40)), stopped: false));
            }

            if (random.Next(40) == 0)
            {
                var fromMs = sample.TimeMs - (random.Next(200) * EventTime.SlotMs);
                core.Receive(
                    turbine,
                    new TurbineEvent(fromMs, fromMs + (3 * EventTime.HourMs), "7", "Service", EventCategory.ScheduledMaintenance)
                );
            }

            core.Receive(arriving);
            core.Settle();
            var live = core.Fleet.Turbines[0];
            var alerts = core.Fleet.Report(live)!.Alerts;
            Assert.Equal(
                alerts.Select(alert => (alert.Id, alert.Cleared, alert.Message)).Order(),
                core.Ledger.PageOf(live).Entries.Values.Select(entry => (entry.Alert.Id, entry.Alert.Cleared, entry.Alert.Message)).Order()
            );
            Assert.Equal(alerts.Count, alerts.DistinctBy(alert => alert.Id).Count());
            Assert.Equal(alerts.Count(alert => alert.Cleared is null), core.Ledger.PageOf(live).Open.Count);
        }

        Assert.Equal(
            ["no_data", "sensor_fault", "stopped_in_wind"],
            core.Ledger.Pages.First().Entries.Values.Select(entry => entry.Alert.Rule).Distinct().Order()
        );
    }

    private ServiceCore Open(bool history = false, double stoppedMinutes = 60) =>
        new(
            folder.Path,
            clock,
            new TurbineSettings
            {
                Curve = new CurveSettings { Polynomial = [0, 100] },
                Alerts = new AlertSettings { StoppedMinutes = stoppedMinutes },
            },
            new ServiceSettings
            {
                Notifications = new NotificationSettings { MqttTopic = "alerts/{turbine}", History = history },
            }
        );
}
