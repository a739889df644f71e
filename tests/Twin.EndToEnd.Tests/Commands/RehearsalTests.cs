using Twin.Cli.Analyze;

namespace Twin.EndToEnd.Tests.Commands;

public sealed class RehearsalTests
{
    // Nothing else would show that it has stopped short, since its results and its errors are not used.
    [Fact]
    public void The_rehearsal_gets_as_far_as_a_learned_twin() =>
        Assert.NotNull(Assert.Single(Assert.Single(Rehearsal.Run().Twins).Turbines).OwnCalibration?.Vane);
}
