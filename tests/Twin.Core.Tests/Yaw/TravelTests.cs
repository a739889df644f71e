using Twin.Core.Settings;
using Twin.Core.Telemetry;
using Twin.Core.Yaw;
using static Twin.Core.Tests.PaperTurbine;

namespace Twin.Core.Tests.Yaw;

public sealed class TravelTests
{
    private const double Gap = double.NaN;

    [Theory]
    [InlineData(20, new double[] { 350, 350, 10, 10 })]
    [InlineData(20, new double[] { 170, 170, -170, -170 })]
    [InlineData(0, new double[] { 358, 359, 180, 358.5, 358 })]
    [InlineData(0, new double[] { 100, 100.3, 99.8, 100.4, 99.9 })]
    [InlineData(0, new double[] { 100, 100, Gap, Gap, Gap, 200, 200 })]
    [InlineData(90, new double[] { 0, 0, 90, 90, 90 })]
    public void Means_count_the_shorter_arc_and_no_spike_jitter_or_gap(double travelDeg, double[] positionsDeg)
    {
        var yaw = Analyze(
            positionsDeg
                .Select((degrees, slot) => At(slot * 600, (Signal.NacellePositionDeg, degrees)))
                .Where(sample => !double.IsNaN(sample[Signal.NacellePositionDeg]))
        ).Report.Yaw;

        Assert.Equal(YawSource.IntervalMeans, yaw.Source);
        Assert.Equal(travelDeg, yaw.TravelDeg, tolerance: 2);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.1)]
    public void One_second_positions_give_each_move_across_north_whatever_the_jitter(double jitterDeg)
    {
        // 20° clockwise at 0.5 °/s, a pause, 10° more, a pause, and 15° back.
        var random = new Random(1);
        static double Turned(int second, int from, int degrees) => Math.Clamp(0.5 * (second - from), 0, degrees);
        var samples = Enumerable
            .Range(0, 1800)
            .Select(second =>
                At(
                    second,
                    (
                        Signal.NacellePositionDeg,
                        Angle.Turn(
                            0,
                            350
                                + Turned(second, 100, 20)
                                + Turned(second, 590, 10)
                                - Turned(second, 1300, 15)
                                + (jitterDeg * ((2 * random.NextDouble()) - 1))
                        )
                    )
                )
            );

        var yaw = Analyze(
            samples,
            Datasheet with
            {
                Yaw = new YawSettings { DriveKw = 9, RateDegPerS = 0.5 },
            }
        ).Report.Yaw;

        Assert.Equal((YawSource.Measured, 3, false), (yaw.Source, yaw.Moves, yaw.DriveAssumed));
        Assert.Equal(45, yaw.TravelDeg, tolerance: 0.5);
        Assert.Equal(9 * 90 / 3600.0, yaw.PhasesKwh.Run, tolerance: 0.003);
        Assert.Equal(9 * 2 * 3 / 3600.0, yaw.PhasesKwh.Start, 9);
    }

    [Theory]
    [InlineData(0.2, 1, 1, 0)]
    [InlineData(0.1, 0.1, 1, 0)]
    [InlineData(0.55, 0.1, 15, 0)]
    [InlineData(0.55, 2, 1, 0.1)]
    public void Slow_drives_coarse_encoders_and_repeated_readings_still_give_the_moves(
        double degPerS,
        double stepDeg,
        int refreshS,
        double noiseDeg
    )
    {
        // Each five minutes, 12° one way or the other, between two positions that lie on an edge of the coarsest encoder.
        var random = new Random(1);
        double Position(int second) =>
            Math.Clamp(degPerS * ((second % 300) - 100), 0, 12) is var turned && second / 300 % 2 == 0 ? 101 + turned : 113 - turned;
        var samples = Enumerable
            .Range(0, 7200)
            .Select(second =>
                At(
                    second,
                    (
                        Signal.NacellePositionDeg,
                        stepDeg
                            * Math.Round((Position(second / refreshS * refreshS) + (noiseDeg * ((2 * random.NextDouble()) - 1))) / stepDeg)
                    )
                )
            );

        var yaw = Analyze(samples).Report.Yaw;

        Assert.Equal(
            24 * 12,
            yaw.TravelDeg,
            tolerance: 24
                * (
                    noiseDeg > 0 ? stepDeg
                    : refreshS > 1 ? 1.1
                    : 0.3
                )
        );
        Assert.InRange(yaw.Moves, 24, refreshS > 10 ? 72 : 25);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(Hold.UsualSilenceMinutes)]
    public void A_nacelle_that_starts_and_stops_all_the_time_is_not_taken_for_a_noisy_sensor(int silenceMinutes)
    {
        // Each minute, 10° in three readings and then three at rest.
        double[] turnedDeg = [0, 3, 8.5, 10, 10, 10];
        var samples = Enumerable
            .Range(0, 360)
            .Select(step =>
                At(step * 10, (Signal.NacellePositionDeg, ((10 * (step / 6)) + turnedDeg[step % 6]) % 360)) with
                {
                    Hold = new Hold(silenceMinutes),
                }
            );

        var yaw = Analyze(samples).Report.Yaw;

        Assert.Equal((600, 60), (Math.Round(yaw.TravelDeg), yaw.Moves));
    }

    [Fact]
    public void The_controllers_count_replaces_the_moves_seen_in_means()
    {
        var yaw = Analyze(
            Enumerable.Range(0, 6).Select(slot => At(slot * 600, (Signal.NacellePositionDeg, 100), (Signal.YawCount, 2)))
        ).Report.Yaw;

        Assert.Equal(12, yaw.Moves);
    }

    [Fact]
    public void With_no_nacelle_signal_sector_changes_of_the_wind_stand_in()
    {
        double[] directionsDeg = [100, 105, 100, 150, 150, 150];

        var yaw = Analyze(
            directionsDeg.Select((degrees, slot) => At(slot * 600, (Signal.WindDirectionDeg, degrees), (Signal.WindSpeedMs, 7 + slot)))
        ).Report.Yaw;

        Assert.Equal((YawSource.WindDirection, 1, 45), (yaw.Source, yaw.Moves, yaw.TravelDeg));
        Assert.Equal(
            [(90, 0.5, 1), (135, 0.5, 1)],
            yaw.Sectors.Where(sector => sector.Hours > 0).Select(sector => (sector.FromDeg, sector.Hours, sector.Stays))
        );
    }
}
