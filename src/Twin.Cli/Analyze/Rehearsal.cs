using Twin.Core.Farm;
using Twin.Core.Settings;
using Twin.Core.Telemetry;

namespace Twin.Cli.Analyze;

/// <summary>
/// Analyses two made-up days, whose results nobody sees. Most of a short run is spent loading and compiling code. On
/// another core, this gets that done while the real input is still being read.
/// </summary>
internal static class Rehearsal
{
    private const int Slots = 2 * EventTime.SlotsPerDay;

    /// <param name="use">Does with the results what will be done with the real ones.</param>
    public static void Start(Action<AnalysisResults> use)
    {
        if (Environment.ProcessorCount > 1)
        {
            _ = Task.Factory.StartNew(() => use(Run()), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
    }

    public static AnalysisResults Run()
    {
        var analysis = new BatchRun(_ => new TurbineSettings());
        var startMs = EventTime.FromUtc(new DateTime(2020, 1, 1, 0, 0, 0, DateTimeKind.Utc));
        for (var slot = 0; slot < Slots; slot++)
        {
            var windMs = 8 + (5 * Math.Sin(slot));
            analysis.Add(
                new TurbineId("rehearsal", "T1"),
                new Sample(startMs + (slot * EventTime.SlotMs))
                {
                    [Signal.WindSpeedMs] = windMs,
                    [Signal.PowerKw] = Math.Min(2000, 1.5 * Math.Pow(windMs, 3)),
                    [Signal.WindDirectionDeg] = slot + (5 * Math.Cos(slot)),
                    [Signal.NacellePositionDeg] = slot,
                }
            );
        }

        return AnalysisResults.Of(analysis);
    }
}
