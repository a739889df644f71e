using Twin.Core.Telemetry;
using static Twin.Core.Tests.PaperTurbine;

namespace Twin.Core.Tests.RollUps;

public sealed class RollUpTests
{
    [Theory]
    [InlineData(1, 144)]
    [InlineData(7, 144)]
    [InlineData(60, 144)]
    [InlineData(300, 144)]
    [InlineData(600, 144)]
    [InlineData(900, 96)]
    [InlineData(1800, 48)]
    [InlineData(3600, 24)]
    public void A_day_at_1000_kW_is_24_MWh_at_any_cadence(int cadenceS, int intervals)
    {
        var (report, _) = Analyze(Enumerable.Range(0, 86_400 / cadenceS).Select(step => At(step * cadenceS, (Signal.PowerKw, 1000))));

        Assert.Equal(intervals, report.Intervals);
        Assert.Equal(24_000, report.EnergyKwh.Actual, tolerance: 2);
    }

    [Theory]
    [InlineData(600, 1, 120)]
    [InlineData(600, 1, 600)]
    [InlineData(600, 47, 600)]
    [InlineData(1800, 600, 600)]
    [InlineData(3600, 600, 600)]
    [InlineData(1, 600, 600)]
    public void A_signal_at_another_cadence_changes_neither_energy_nor_states(int powerS, int nacelleS, int secondsOfEachSlot)
    {
        var power = Enumerable
            .Range(0, 86_400 / powerS)
            .Select(step =>
                At(step * powerS, (Signal.PowerKw, 1000 + (step % 2 == 0 ? 50 : -50)), (Signal.WindSpeedMs, 8 + (step * 0.618034 % 1)))
            );
        var nacelle = Enumerable
            .Range(0, 86_400 / nacelleS)
            .Select(step => step * nacelleS)
            .Where(second => second % 600 < secondsOfEachSlot)
            .Select(second => At(second, (Signal.NacellePositionDeg, 100)));

        var (report, _) = Analyze(power.Concat(nacelle));

        Assert.Equal(24_000, report.EnergyKwh.Actual, tolerance: 2);
        Assert.Equal(24, report.StateHours["normal"], 6);
        Assert.Empty(report.Alerts);
    }

    [Fact]
    public void A_gap_counts_for_nothing()
    {
        var (report, _) = Analyze(
            Enumerable
                .Range(0, 144)
                .Where(slot => slot is < 50 or >= 56 && slot != 100)
                .Select(slot => At(slot * 600, (Signal.PowerKw, 600)))
        );

        Assert.Equal(137 * 100, report.EnergyKwh.Actual, 6);
        Assert.Equal(137.0 / 144, report.Coverage, 6);
    }

    [Fact]
    public void Angles_on_both_sides_of_north_average_to_north_and_wind_gives_its_deviation()
    {
        var (_, rows) = Analyze(
            Enumerable
                .Range(0, 600)
                .Select(second =>
                    At(second, (Signal.WindDirectionDeg, second % 2 == 0 ? 350 : 14), (Signal.WindSpeedMs, second % 2 == 0 ? 7 : 9))
                )
        );

        var interval = Assert.Single(rows).Interval;
        Assert.Equal(
            (2, 8, 1),
            (
                Math.Round(interval[Signal.WindDirectionDeg], 6),
                Math.Round(interval[Signal.WindSpeedMs], 6),
                Math.Round(interval[Signal.WindSpeedStdMs], 6)
            )
        );
    }

    [Fact]
    public void Means_stamped_just_off_the_grid_keep_an_interval_each()
    {
        var (_, rows) = Analyze(
            Enumerable.Range(1, 20).Select(slot => At((slot * 600) + (slot % 2 == 0 ? -2 : 3), (Signal.PowerKw, slot)))
        );

        Assert.Equal(
            Enumerable.Range(1, 20).Select(slot => (StartMs + (slot * 600_000L), (double)slot)),
            rows.Select(row => (row.Interval.TimeMs, row.PowerKw))
        );
    }

    [Fact]
    public void A_stray_stamp_decades_away_moves_no_window()
    {
        var turbine = new PaperTurbine().Run(hours: 72);

        var (report, _) = Analyze([At(-20 * 365 * 86_400.0, (Signal.PowerKw, 0)), .. turbine, At(5 * 365 * 86_400.0, (Signal.PowerKw, 0))]);

        Assert.Equal(Analyze(turbine).Report.Windows, report.Windows);
        Assert.Contains(report.Notes, note => note.Contains("months outside", StringComparison.Ordinal));
    }
}
