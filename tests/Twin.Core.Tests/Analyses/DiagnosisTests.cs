using Twin.Core.Alerts;
using Twin.Core.Analyses.Causes;
using Twin.Core.Days;
using Twin.Core.Sums;
using static Twin.Core.Tests.Analyses.PaperDays;

namespace Twin.Core.Tests.Analyses;

/// <summary>A lone turbine that runs as usual for ten days, and then loses 5 % for ten.</summary>
public sealed class DiagnosisTests
{
    // With a scatter of ±0.2° before, three SDs are 3 × 1.4826 × 0.2 = 0.89°.
    [Theory]
    [InlineData(0, 0.4, "Pitch is as before (+0.4° at the same power).")]
    [InlineData(0, 0.6, "In light wind the pitch is 0.6° higher than before at the same power.")]
    [InlineData(0.2, -0.8, "Pitch is as before (-0.8° at the same power).")]
    [InlineData(0.2, -1, "In light wind the pitch is 1.0° lower than before at the same power.")]
    public void The_pitch_is_blamed_beyond_half_a_degree_and_three_times_its_scatter(double scatterDeg, double stepDeg, string evidence)
    {
        var signs = Signs((index, day) => day.Symptoms.PitchExcessDeg.Add(index < 10 ? scatterDeg * Math.Pow(-1, index) : stepDeg, 1));

        var sign = Assert.Single(signs, sign => sign.Evidence == evidence);
        Assert.Equal(evidence.Contains("as before", StringComparison.Ordinal) ? null : AlertCause.Pitch, sign.Cause);
    }

    [Theory]
    [InlineData(-0.05, -0.05, true)]
    [InlineData(0.05, -0.05, false)]
    [InlineData(-0.05, -0.01, false)]
    public void The_speed_is_blamed_only_if_it_moved_the_same_way_at_a_power_and_in_a_wind(double atPower, double atWind, bool isBlamed)
    {
        var signs = Signs(
            (index, day) =>
            {
                day.Symptoms.RpmExcessAtPower.Add(index < 10 ? 0 : atPower, 1);
                day.Symptoms.RpmExcessAtWind.Add(index < 10 ? 0 : atWind, 1);
            }
        );

        Assert.Equal(isBlamed ? AlertCause.RotorSpeed : null, signs[0].Cause);
    }

    [Fact]
    public void A_loss_in_four_sectors_is_named_with_its_size_and_comes_before_the_pitch()
    {
        var signs = Signs(
            (index, day) =>
            {
                day.Symptoms.PitchExcessDeg.Add(index < 10 ? 0 : 2, 1);
                FillEvenly(day, Split.BySector, cell => index >= 10 && cell is 14 or 15 or 0 or 1 ? 0.8f : 1);
            }
        );

        Assert.Equal([AlertCause.Sector, AlertCause.Pitch], signs.Select(sign => sign.Cause).OfType<AlertCause>());
        Assert.Equal("The loss is 20.0 % in wind from 315° to 45°, and none in other winds.", signs[0].Evidence);
    }

    [Fact]
    public void A_loss_at_night_is_named_with_its_hours()
    {
        var signs = Signs((index, day) => FillEvenly(day, Split.ByHour, cell => index >= 10 && cell is 11 or 0 or 1 ? 0.85f : 1));

        Assert.Equal(
            (AlertCause.TimeOfDay, "The loss is 15.0 % from 22:00 to 04:00 UTC, and none at other times."),
            (signs[0].Cause, signs[0].Evidence)
        );
    }

    [Fact]
    public void An_even_loss_has_no_cause() =>
        Assert.Equal(
            [
                new Sign(null, "No hours of the day and no sector hold most of the loss so far."),
                new Sign(null, "Below rated power, the share that is lost is about the same in light and in strong wind."),
            ],
            Signs((index, day) => FillEvenly(day, Split.BySector, _ => index < 10 ? 1 : 0.95f))
        );

    // Each cell expects one hour at rated power. The classes of wind share in all of them alike.
    private static void FillEvenly(DaySummary day, Split split, Func<int, float> share)
    {
        for (var cell = 0; cell < split.Count; cell++)
        {
            day.Symptoms.Yields[split.First + cell] = new Yield(1, share(cell));
            for (var wind = 0; wind < Split.ByWind.Count; wind++)
            {
                day.Symptoms.Yields[Split.ByWind.First + wind] += new Yield(1, share(cell));
            }
        }
    }

    private static List<Sign> Signs(Action<int, DaySummary> change) =>
        new Diagnosis(Sides(10, [Turbine(20, index => index < 10 ? 0 : -0.05, change)]), drop: 0.05).Signs();
}
