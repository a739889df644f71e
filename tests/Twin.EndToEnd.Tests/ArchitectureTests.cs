using ArchUnitNET.Domain;
using ArchUnitNET.Loader;
using Twin.Service;

namespace Twin.EndToEnd.Tests;

/// <summary>Keeps the layers of docs/architecture.md.</summary>
public sealed class ArchitectureTests
{
    private static readonly Architecture Code = new ArchLoader()
        .LoadAssemblies(typeof(Twin.Core.InputException).Assembly, typeof(Twin.Scada.Limits).Assembly, typeof(TwinService).Assembly)
        .Build();

    /// <summary>Each folder may use those before it. A dot stands for the files of the project's own folder.</summary>
    [Theory]
    [InlineData(
        "Twin.Core",
        ". Numerics Compare Telemetry Plausibility Packing RollUps Events Alerts Rotor Settings PowerCurves Yaw Performance "
            + "Economics Resource Scaling Sums Thermal Troubles Stops Directions Days Windows Estimates Analyses Incidents Farm Reports"
    )]
    [InlineData(
        "Twin.Scada",
        ". Vocabulary Values Times Files Paths Options Events Tables Columns RowTimes Tags Layouts Logs Reading "
            + "Topics Payloads Sparkplug Sources Survey"
    )]
    [InlineData(
        "Twin.Service",
        "Health Settings Storage Ingest Mqtt Notifications Records Live Ledger Saving Monitoring Scheduling Influx Web Configuration ."
    )]
    public void Folders_import_one_way(string project, string order)
    {
        var layers = order.Split(' ').ToList();
        int LayerOf(IType type) => layers.IndexOf(type.Namespace.FullName.Split('.').ElementAtOrDefault(2) ?? ".");

        Assert.Equal(Enumerable.Range(0, layers.Count), TypesIn(project).Select(LayerOf).Distinct().Order());
        Assert.Empty(
            UsesFrom(project)
                .Where(use => IsIn(use.To, project) && LayerOf(use.To) > LayerOf(use.From))
                .Select(use => $"{use.From} uses {use.To}")
                .Distinct()
        );
    }

    // The compiler moves these into types of its own, where a rule that saw nothing would always pass.
    [Theory]
    [InlineData("Twin.Service.Mqtt", "Retry::Forever(")]
    [InlineData("Twin.Service.Scheduling", "TurbineTable::MarkOutdated(")]
    public void The_rules_see_into_async_methods_and_lambdas(string space, string call) => Assert.NotEmpty(Matching(space, [call]));

    [Fact]
    public void Only_storage_runs_sql()
    {
        string[] statements = ["Store::Execute(", "Store::Query", "Store::Value(", "Microsoft.Data.Sqlite", "SQLitePCL"];

        Assert.Empty(Matching("Twin.Service", statements, except: "Twin.Service.Storage"));
        Assert.NotEmpty(Matching("Twin.Service.Storage", statements));
    }

    [Theory]
    [InlineData("Twin.Core")]
    [InlineData("Twin.Service")]
    public void Clock_and_randomness_come_from_outside(string project)
    {
        string[] ambient =
        [
            "System.Diagnostics.Stopwatch",
            "::get_UtcNow(",
            "::get_Now(",
            "TimeProvider::get_System(",
            "Random::get_Shared(",
            "Random::.ctor(",
        ];

        // The parts are put together in these two, and so they are where the real ones are handed in.
        Assert.DoesNotContain(Matching(project, ambient), use =>
            !use.StartsWith("Twin.Service.TwinService", StringComparison.Ordinal)
            && !use.StartsWith("Twin.Service.Resync", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void Core_does_no_input_or_output_and_nothing_in_it_is_public()
    {
        Assert.Empty(Matching("Twin.Core", ["System.IO.", "System.Net.", "System.Console", "System.TimeProvider"]));
        Assert.Empty(typeof(Twin.Core.InputException).Assembly.ExportedTypes);
    }

    private static bool IsIn(IType type, string space) => $"{type.Namespace?.FullName}.".StartsWith($"{space}.", StringComparison.Ordinal);

    private static IEnumerable<IType> TypesIn(string space) => Code.Types.Where(type => IsIn(type, space));

    private static IEnumerable<(IType From, IType To, string Name)> UsesFrom(string space) =>
        from type in TypesIn(space)
        from use in type.Dependencies
        select (
            type,
            use.Target,
            (use as ArchUnitNET.Domain.Dependencies.IMemberMemberDependency)?.TargetMember.FullName ?? use.Target.FullName
        );

    private static List<string> Matching(string space, string[] names, string except = "none") =>
        [
            .. UsesFrom(space)
                .Where(use => !IsIn(use.From, except) && names.Any(name => use.Name.Contains(name, StringComparison.Ordinal)))
                .Select(use => $"{use.From} uses {use.Name}")
                .Distinct(),
        ];
}
