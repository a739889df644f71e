using System.Reflection;
using Twin.Core.Analyses;
using Twin.Core.Compare;
using Twin.Core.Telemetry;
using static Twin.Core.Tests.Analyses.PaperDays;

namespace Twin.Core.Tests.Analyses;

/// <summary>What docs/architecture.md says of adding a slow analysis.</summary>
public sealed class NewAnalysisTests
{
    [Fact]
    public void The_example_finds_the_one_turbine_whose_pitch_moved_and_not_what_the_farm_shares()
    {
        // All pitch 2° more from day 20. The first, which always read 1° high, has 1.25° more from day 40 to 49.
        static double PitchDeg(int turbine, int day) =>
            (day >= 20 ? 2 : 0) + (turbine > 0 ? 0 : 1) + (turbine == 0 && day is >= 40 and < 50 ? 1.25 : 0);
        var farm = Enumerable
            .Range(0, 4)
            .Select(turbine => Turbine(70, _ => 0, (index, day) => day.Symptoms.PitchExcessDeg.Add(PitchDeg(turbine, index), 1)))
            .ToList();
        var analysis = new PitchAnalysis();

        analysis.Compare(farm);

        // Four days of 0.75° beyond the allowance raise it, and six of 0.5° within it clear it.
        var alert = Assert.Single(analysis.Judge(farm[0], []).Alerts);
        long?[] days = [alert.OnsetMs, alert.RaisedMs, alert.ClearedMs];
        Assert.Equal([40, 44, 56], days.Select(timeMs => (timeMs / EventTime.DayMs) - FirstDay));
        Assert.All(farm[1..], twin => Assert.Empty(analysis.Judge(twin, []).Alerts));
    }

    [Fact]
    public void The_docs_show_the_example_as_it_is_compiled()
    {
        var source = File.ReadAllText(Path.Combine(Prerequisite.RepositoryRoot, "tests/Twin.Core.Tests/Analyses/PitchAnalysis.cs"));
        var docs = File.ReadAllText(Path.Combine(Prerequisite.RepositoryRoot, "docs/architecture.md"));

        Assert.Contains(source[source.IndexOf("internal", StringComparison.Ordinal)..], docs, StringComparison.Ordinal);
    }

    [Fact]
    public void Each_limit_has_its_unit_and_its_source_and_no_analysis_keeps_a_fraction_elsewhere()
    {
        const BindingFlags statics = BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic;
        var fields = typeof(Analysis)
            .Assembly.GetTypes()
            .Where(type => type.Namespace?.Split('.') is [_, _, "Analyses" or "Directions", ..])
            .SelectMany(type => type.GetFields(statics))
            .ToLookup(field => field.DeclaringType!.Name.EndsWith("Limits", StringComparison.Ordinal));

        Assert.NotEmpty(fields[true]);
        Assert.All(fields[true], limit => Assert.NotEmpty(limit.GetCustomAttribute<LimitAttribute>()?.Unit ?? ""));

        // These two are units, and decide nothing.
        Assert.Equal(
            ["DaysPerMonth", "StepsPerDeg"],
            fields[false].Where(field => field.FieldType == typeof(double)).Select(field => field.Name).Order()
        );
    }
}
