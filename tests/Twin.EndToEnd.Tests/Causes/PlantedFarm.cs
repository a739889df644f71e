using Twin.Benchmarks.Accuracy;
using Twin.Core.Events;
using Twin.Core.Reports;
using Twin.Core.Settings;
using Twin.Core.Telemetry;
using Twin.Core.Windows;
using Twin.Simulator;

namespace Twin.EndToEnd.Tests.Causes;

/// <summary>A simulated farm whose twins learn from its first 100 days, and the engine run on it.</summary>
internal sealed record PlantedFarm(params PlantedFault[] Faults)
{
    public const int OnsetDay = 120;

    public int Turbines { get; init; } = 4;

    public double Days { get; init; } = 180;

    /// <summary>Changes each sample of T01 from the onset on.</summary>
    public Func<Sample, Sample> Spoil { get; init; } = sample => sample;

    public IReadOnlyList<Signal> Signals { get; init; } = Core.Telemetry.Signals.All;

    /// <summary>The operator's entries, by turbine and day.</summary>
    public (string Turbine, double Day, EventCategory Category)[] Entries { get; init; } = [];

    public List<TurbineReport> Run()
    {
        var scenario = new Scenario
        {
            Turbines = Turbines,
            Days = Days,
            Start = new DateTime(2015, 4, 1, 0, 0, 0, DateTimeKind.Utc),
            Signals = Signals,
            Faults = Faults,
        };
        var samples = SampleSet
            .Of(new SyntheticFarm(scenario))
            .Select(pair =>
                pair.Turbine.Turbine == "T01" && pair.Sample.TimeMs >= scenario.TimeMsAt(OnsetDay)
                    ? (pair.Turbine, Spoil(pair.Sample))
                    : pair
            );
        var events = Entries.Select(entry =>
            (new TurbineId(scenario.Farm, entry.Turbine), new TurbineEvent(scenario.TimeMsAt(entry.Day), null, "", "", entry.Category))
        );
        var farm = SampleSet.Analyze(
            samples,
            new TurbineSettings { ReferenceUntil = DateOnly.FromDateTime(scenario.Start.AddDays(100)) },
            [.. events]
        );
        return [.. farm.Turbines.Select(twin => TurbineReport.Of(farm, twin, new RollingWindows(twin), farm.AlertsOf(twin)))];
    }
}
