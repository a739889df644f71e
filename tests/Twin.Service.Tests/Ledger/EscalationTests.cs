using Microsoft.Extensions.Time.Testing;
using Twin.Core.Alerts;
using Twin.Core.Settings;
using Twin.Core.Telemetry;
using Twin.Service.Configuration;
using Twin.Service.Notifications;
using Twin.Simulator;

namespace Twin.Service.Tests.Ledger;

public sealed class EscalationTests
{
    [Theory]
    [InlineData("Info", "Info Warning")]
    [InlineData("Warning", "Warning")]
    public void Heat_that_was_raised_for_information_is_told_when_it_becomes_a_warning(string leastSeverity, string expected)
    {
        // A model of two weeks gives a warning only once the heat is severe.
        var readings = ServiceCore.Simulate(
            new Scenario
            {
                Turbines = 1,
                Days = 30,
                Faults = [new Overheating("T01", 15, "stator", RiseK: 14), new Overheating("T01", 24, "stator", RiseK: 20)],
            }
        );
        using var folder = new TempFolder();
        var clock = new FakeTimeProvider(EventTime.ToUtc(readings[0].Sample.TimeMs));
        var notifications = new NotificationSettings { MqttTopic = "alerts/{turbine}", MinSeverity = Enum.Parse<Severity>(leastSeverity) };
        using var core = new ServiceCore(folder.Path, clock, new TurbineSettings(), new ServiceSettings { Notifications = notifications });

        foreach (var day in readings.GroupBy(reading => EventTime.Day(reading.Sample.TimeMs)))
        {
            clock.SetUtcNow(EventTime.ToUtc(day.Last().Sample.TimeMs));
            core.Receive(day);
            core.Settle();
        }

        var told = core.Deliver(NotificationSettings.MqttChannel).FindAll(news => news.Alert.Rule == "overheating");
        Assert.Equal(expected, string.Join(' ', told.Select(news => news.Alert.Severity)));
        Assert.Single(told.DistinctBy(news => (news.Event, news.AlertId)));
    }
}
