using Twin.Core.Telemetry;
using static Twin.Core.Tests.PaperTurbine;

namespace Twin.Core.Tests.Troubles;

public sealed class StuckYawTests
{
    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(1, 1, 0)]
    [InlineData(2, 2, 0)]
    [InlineData(6, 35, 1)]
    public void A_still_nacelle_is_stuck_if_the_wind_has_turned_and_not_for_one_wild_direction(int firstTurned, int lastTurned, int alerts)
    {
        double WindDeg(int index) => index >= firstTurned && index <= lastTurned ? 35 : 350;
        var samples = new PaperTurbine()
            .Run(6, 8, 11)
            .Select((sample, index) => With(sample, (Signal.NacellePositionDeg, 100), (Signal.WindDirectionDeg, WindDeg(index))));

        Assert.Equal(alerts, Analyze(samples).Report.Alerts.Count(alert => alert.Rule == "yaw_activity"));
    }
}
