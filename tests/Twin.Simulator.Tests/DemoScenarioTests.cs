using Twin.Core.Farm;
using Twin.Core.Settings;

namespace Twin.Simulator.Tests;

public sealed class DemoScenarioTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [Trait("Kind", "Trial")]
    public void In_any_season_the_demo_ends_with_each_planted_fault_as_an_open_alert(int month)
    {
        var run = FarmRun.Of(DemoScenario.EndingAt(new DateTimeOffset(2025, month, 20, 9, 15, 0, TimeSpan.Zero)));
        var analysis = new BatchRun(_ => new TurbineSettings());
        foreach (var (samples, truth) in run.Samples.Zip(run.Truth))
        {
            samples.ForEach(sample => analysis.Add(truth.Id, sample));
        }

        var farm = analysis.Run().Single();
        var open = farm.Turbines.SelectMany(twin =>
            farm.AlertsOf(twin).Where(alert => alert.ClearedMs is null).Select(alert => $"{twin.Id.Turbine} {alert.Rule}")
        );

        // Years of ageing may also amount to underperformance.
        Assert.Equal(
            [
                "T02 degradation",
                "T03 underperformance",
                "T04 derating",
                "T04 overheating",
                "T04 stopped_in_wind",
                "T05 overheating",
                "T05 yaw_activity",
            ],
            open.Where(alert => alert != "T02 underperformance").Order(StringComparer.Ordinal)
        );
        Assert.Superset(
            new HashSet<string> { "T03 Pitch", "T03 RotorSpeed", "T04 TimeOfDay", "T05 Sector", "T06 Anemometer", "T06 YawMisalignment" },
            farm.Turbines.SelectMany(twin => farm.AlertsOf(twin).Select(alert => $"{twin.Id.Turbine} {alert.Cause}")).ToHashSet()
        );
    }
}
