using Twin.Core.Performance;
using Twin.Core.PowerCurves;
using Twin.Core.Settings;
using Twin.Core.Telemetry;
using static Twin.Core.Tests.PaperTurbine;

namespace Twin.Core.Tests.Performance;

public sealed class CalibratorTests
{
    [Fact]
    public void The_curve_the_rating_and_the_cut_in_are_read_from_the_bins()
    {
        var learned = Learn(Sweeps(5, 1, 16, CurveKw))!;

        Assert.Equal(1000, WindGrid.At(learned.PowerKw, 8), 6);
        Assert.Equal(2000, learned.RatedKw);

        // The bin round 3 m/s is the last one that stands, and it ends at 3.25.
        Assert.Equal(3.25, learned.CutInMs);
        Assert.Equal(0, learned.RmseKw, 6);
    }

    [Fact]
    public void Stops_and_curtailment_in_a_minority_of_a_bin_move_nothing_and_are_left_out()
    {
        var learned = Learn([.. Sweeps(5, 6, 16, CurveKw), .. Sweeps(2, 6, 16, _ => 300), .. Sweeps(9, 6, 16, _ => 0)])!;

        Assert.Equal(1400, WindGrid.At(learned.PowerKw, 10), 6);
        Assert.Equal(5 * 21, learned.Intervals);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void A_gale_that_was_mostly_held_down_is_not_learned(int freeSweeps)
    {
        var learned = Learn([.. Sweeps(5, 4, 14, CurveKw), .. Sweeps(freeSweeps, 14.5, 17, CurveKw), .. Sweeps(4, 14.5, 17, _ => 250)])!;

        Assert.Equal(2000, WindGrid.At(learned.PowerKw, 16), 6);
        Assert.Equal(2000, learned.HighestKw, 6);
    }

    [Fact]
    public void A_ramp_down_just_before_cut_out_is_learned() =>
        Assert.InRange(WindGrid.At(Learn([.. Sweeps(30, 4, 20, CurveKw), .. Sweeps(30, 20.5, 24, _ => 1000)])!.PowerKw, 22), 1000, 1100);

    [Fact]
    public void Sound_power_is_not_rejected_because_the_strongest_wind_met_a_limit()
    {
        var samples = new PaperTurbine()
            .Run(24)
            .Run(12, 16.5, 19, _ => 0)
            .Run(24 * 20)
            .Select((sample, index) => sample[Signal.PowerKw] == 0 ? With(sample, (Signal.PowerKw, 150 + (index * 37 % 150))) : sample)
            .ToList();

        var report = Analyze(samples, new TurbineSettings()).Report;

        Assert.Equal(samples.Sum(sample => sample[Signal.PowerKw]) / 6, report.EnergyKwh.Actual, 3);
        Assert.DoesNotContain(report.Alerts, alert => alert.Rule == "sensor_fault");
    }

    [Fact]
    public void The_error_is_the_scatter_of_the_normal_intervals()
    {
        var learned = Learn([.. Sweeps(3, 6, 12, windMs => CurveKw(windMs) + 30), .. Sweeps(3, 6, 12, windMs => CurveKw(windMs) - 30)])!;

        Assert.Equal(30, learned.RmseKw, 6);
    }

    [Fact]
    public void Beyond_the_winds_that_it_saw_it_stays_flat_or_follows_the_configured_curve_to_scale()
    {
        var weak = Sweeps(5, 5, 8, windMs => 0.9 * CurveKw(windMs));

        Assert.Equal(900, WindGrid.At(Learn(weak)!.PowerKw, 11), 6);
        Assert.Equal(0.9 * 1600, WindGrid.At(Learn(weak, Datasheet)!.PowerKw, 11), 6);
    }

    [Fact]
    public void Two_bins_make_no_curve() => Assert.Null(Learn(Sweeps(50, 7, 7.5, CurveKw)));

    // Each sweep has one interval at the centre of each bin.
    private static List<Interval> Sweeps(int count, double fromMs, double toMs, Func<double, double> powerKw)
    {
        var intervals = new List<Interval>();
        for (var sweep = 0; sweep < count; sweep++)
        {
            for (var windMs = fromMs; windMs <= toMs; windMs += WindGrid.StepMs)
            {
                intervals.Add(
                    new Interval { DurationS = 600, Values = At(0, (Signal.WindSpeedMs, windMs), (Signal.PowerKw, powerKw(windMs))).Values }
                );
            }
        }

        return intervals;
    }

    private static Calibration? Learn(List<Interval> intervals, TurbineSettings? settings = null)
    {
        settings ??= new TurbineSettings();
        using var reference = new ReferenceSet(intervals.Count, Nameplate.Of(settings));
        intervals.ForEach(interval => reference.Add(interval));
        return Calibrator.Learn(settings, Nameplate.Of(settings), reference);
    }
}
