using Twin.Core.Resource;
using Twin.Core.Telemetry;
using Twin.Scada;

namespace Twin.Cli.Commands.Studies;

/// <summary>Gathers the wind of a file. As everywhere, a second value for one turbine and time replaces the first.</summary>
internal sealed class WindSeries : ISampleSink
{
    private readonly Dictionary<TurbineId, Dictionary<long, (double SpeedMs, double DirectionDeg)>> byTurbine = [];

    public long Rejected { get; private set; }

    public string? FirstRejection { get; private set; }

    /// <summary>The moments with a possible speed, and those without.</summary>
    public IEnumerable<(TurbineId Turbine, long TimeMs, double SpeedMs, double DirectionDeg)> Moments =>
        byTurbine.SelectMany(
            turbine => turbine.Value,
            (turbine, moment) => (turbine.Key, moment.Key, moment.Value.SpeedMs, moment.Value.DirectionDeg)
        );

    /// <summary>NaN where there is none.</summary>
    public double SpeedMs(TurbineId turbine, long timeMs) =>
        byTurbine.TryGetValue(turbine, out var moments) && moments.TryGetValue(timeMs, out var moment) ? moment.SpeedMs : double.NaN;

    public void Accept(TurbineId turbine, in Sample sample)
    {
        if (!byTurbine.TryGetValue(turbine, out var moments))
        {
            byTurbine[turbine] = moments = [];
        }

        var (speedMs, directionDeg) = (sample[Signal.WindSpeedMs], sample[Signal.WindDirectionDeg]);
        var earlier = moments.GetValueOrDefault(sample.TimeMs, (SpeedMs: double.NaN, DirectionDeg: double.NaN));
        moments[sample.TimeMs] = (
            WindStatistics.IsReading(speedMs) ? speedMs : earlier.SpeedMs,
            double.IsNaN(directionDeg) ? earlier.DirectionDeg : directionDeg
        );
    }

    public void Reject(string where, string reason)
    {
        Rejected++;
        FirstRejection ??= $"{where}: {reason}";
    }
}
