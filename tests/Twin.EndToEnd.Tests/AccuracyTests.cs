using Twin.Benchmarks.Accuracy;

namespace Twin.EndToEnd.Tests;

public sealed class AccuracyTests
{
    public static TheoryData<string> Parts => [.. AccuracyParts.All.Keys];

    [Theory]
    [MemberData(nameof(Parts))]
    public void The_accuracy_benchmark_meets_its_targets(string part)
    {
        var figures = AccuracyParts.All[part]().ToList();

        Assert.Contains(figures, figure => (figure.AtLeast ?? figure.AtMost) is not null);
        Assert.All(figures, figure => Assert.False(figure.Missed, figure.ToString()));
    }
}
