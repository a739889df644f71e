using Microsoft.Extensions.Time.Testing;
using Twin.Core.Telemetry;
using Twin.Service.Health;

namespace Twin.Service.Tests.Monitoring;

public sealed class InputReviewTests
{
    private static readonly DateTimeOffset Now = new(2026, 1, 1, 20, 0, 0, TimeSpan.Zero);

    [Theory]
    [InlineData("default", "north", "T1", true)]
    [InlineData("north", "default", "T1", true)]
    [InlineData("North", "north", "T1", true)]
    [InlineData("south", "north", "T1", false)]
    [InlineData("default", "north", "T2", false)]
    [InlineData("north", "north", "T1", false)]
    public void History_that_seems_to_belong_to_a_live_turbine_of_another_farm_is_a_problem(
        string liveFarm,
        string historyFarm,
        string historyTurbine,
        bool isProblem
    )
    {
        using var folder = new TempFolder();
        using var core = new ServiceCore(folder.PathOf("data"), new FakeTimeProvider(Now)) { ExpectedParts = [Part.Events] };

        core.Receive([
            (new TurbineId(liveFarm, "T1"), SampleAt(Now.AddMinutes(-10))),
            (new TurbineId(historyFarm, historyTurbine), SampleAt(Now.AddDays(-3))),
        ]);
        core.Rest();

        var problem = core.Status.Problems.GetValueOrDefault(Part.Events, "");
        Assert.Equal(isProblem, problem.Length > 0);
        Assert.Equal(isProblem, problem.StartsWith($"There is only history for \"{historyFarm}/T1\"", StringComparison.Ordinal));
    }

    private static Sample SampleAt(DateTimeOffset time) =>
        new(time.ToUnixTimeMilliseconds()) { [Signal.WindSpeedMs] = 7, [Signal.PowerKw] = 600 };
}
