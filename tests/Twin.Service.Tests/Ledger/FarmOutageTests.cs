using Microsoft.Extensions.Time.Testing;
using Twin.Core.Settings;
using Twin.Core.Telemetry;
using Twin.Service.Configuration;
using Twin.Service.Notifications;
using Reading = (Twin.Core.Telemetry.TurbineId Turbine, Twin.Core.Telemetry.Sample Sample);

namespace Twin.Service.Tests.Ledger;

public sealed class FarmOutageTests : IDisposable
{
    private const int Turbines = 4;
    private const double Silent = double.NaN;
    private static readonly DateTimeOffset Start = new(2026, 1, 1, 20, 0, 0, TimeSpan.Zero);

    private readonly TempFolder folder = new();
    private readonly FakeTimeProvider clock = new(Start);
    private readonly List<Notification> told = [];
    private ServiceCore core;

    public FarmOutageTests() => core = Open();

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
    public void Turbines_are_told_of_one_by_one_while_another_runs(double share)
    {
        Run(30, (turbine, slot) => slot >= 12 && turbine > 0 ? share : 1);

        Assert.Equal(["T1", "T2", "T3"], told.Select(news => news.Turbine).Order());
        Assert.All(told, news => Assert.DoesNotContain("turbines", news.ToJson(), StringComparison.Ordinal));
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
    private void Run(int slots, Func<int, int, double> shareOfPower, bool restarts = false)
    {
        for (var slot = 0; slot < slots; slot++)
        {
            if (restarts && slot % 2 == 0)
            {
                core.Dispose();
                core = Open();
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
