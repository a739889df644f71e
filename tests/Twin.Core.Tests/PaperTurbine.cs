using Twin.Core.Events;
using Twin.Core.Farm;
using Twin.Core.Performance;
using Twin.Core.Reports;
using Twin.Core.Settings;
using Twin.Core.Telemetry;
using Twin.Core.Windows;

namespace Twin.Core.Tests;

/// <summary>A noiseless 2,000 kW turbine whose figures can be worked out by hand, and the engine run on it.</summary>
internal sealed class PaperTurbine : List<Sample>
{
    public static readonly long StartMs = EventTime.FromUtc(new DateTime(2020, 1, 1));

    /// <summary>200 kW per m/s from 3 m/s, and rated power from 13.</summary>
    public static readonly TurbineSettings Datasheet = new()
    {
        RatedKw = 2000,
        CutInMs = 3,
        CutOutMs = 25,
        Curve = new CurveSettings().WithTable([(3, 0), (13, 2000), (25, 2000)]),
    };

    public static double CurveKw(double windMs) => Math.Clamp(200 * (windMs - 3), 0, 2000);

    public static Sample At(double seconds, params (Signal Signal, double Value)[] values)
    {
        var sample = new Sample(StartMs + (long)(seconds * 1000));
        foreach (var (signal, value) in values)
        {
            sample[signal] = value;
        }

        return sample;
    }

    public static Sample With(Sample sample, params (Signal Signal, double Value)[] values)
    {
        Array.ForEach(values, one => sample[one.Signal] = one.Value);
        return sample;
    }

    /// <summary>Appends 10-minute means whose wind sweeps the range, with power on the curve unless it is changed.</summary>
    public PaperTurbine Run(
        double hours,
        double fromMs = 4,
        double toMs = 16,
        Func<double, double>? powerKw = null,
        params (Signal Signal, double Value)[] others
    )
    {
        for (var step = 0; step < hours * 6; step++)
        {
            var windMs = Math.Round(double.Lerp(fromMs, toMs, Count * 0.618034 % 1), 3);
            Add(
                At(
                    Count * 600,
                    [
                        (Signal.WindSpeedMs, windMs),
                        (Signal.PowerKw, (powerKw ?? (kw => kw))(CurveKw(windMs))),
                        (Signal.TemperatureC, 15),
                        .. others,
                    ]
                )
            );
        }

        return this;
    }

    public static (TurbineReport Report, List<AssessedInterval> Rows) Analyze(
        IEnumerable<Sample> samples,
        TurbineSettings? settings = null,
        params TurbineEvent[] events
    )
    {
        var analysis = new BatchRun(_ => settings ?? Datasheet);
        foreach (var sample in samples)
        {
            analysis.Add(new TurbineId("paper", "T1"), sample);
        }

        Array.ForEach(events, happened => analysis.Add(new TurbineId("paper", "T1"), happened));
        var farm = analysis.Run().Single();
        var twin = farm.Turbines[0];
        return (
            TurbineReport.Of(farm, twin, new RollingWindows(twin), farm.AlertsOf(twin)),
            [.. twin.Days.SelectMany(day => twin.Rows(day.Day).ToArray())]
        );
    }
}
