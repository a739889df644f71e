using Twin.Core.Telemetry;

namespace Twin.Core.Tests.Performance;

public sealed class CorrectionTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Direction_is_corrected_for_only_where_that_helps_on_held_out_weeks(bool lasts)
    {
        // The wind goes round once a week. Where its effect is reversed in every other week, no week says anything of the next.
        var turbine = new PaperTurbine();
        for (var day = 0; day < 85; day++)
        {
            var degrees = day % 7 * 360.0 / 7;
            var effect = (lasts || (day + 6) / 7 % 2 == 0 ? 0.04 : -0.04) * Math.Cos(double.DegreesToRadians(degrees));
            turbine.Run(24, 4, 11, kw => kw * (1 + effect), (Signal.WindDirectionDeg, degrees));
        }

        var settings = PaperTurbine.Datasheet with { ReferenceUntil = new DateOnly(2020, 3, 24) };

        Assert.Equal(lasts, PaperTurbine.Analyze(turbine, settings).Report.Twin.Uses.Contains("direction"));
    }
}
