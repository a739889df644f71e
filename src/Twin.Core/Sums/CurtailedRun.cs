using Twin.Core.Performance;
using Twin.Core.Telemetry;

namespace Twin.Core.Sums;

/// <summary>Curtailed intervals that follow each other within one day.</summary>
/// <param name="HasLimit">Whether a power limit that the turbine sent explains them.</param>
internal readonly record struct CurtailedRun(long FromMs, long UntilMs, double ActualKwh, double LostKwh, bool HasLimit)
{
    // Gusts and a limit that moves within the interval leave the mean this share of the rating below it.
    private const double BelowLimit = 0.1;

    public static CurtailedRun[] In(ReadOnlySpan<AssessedInterval> rows, TurbineModel model)
    {
        List<CurtailedRun>? runs = null;
        foreach (ref readonly var row in rows)
        {
            if (
                row.State != TurbineState.Curtailed
                || row.Interval.DurationS == 0
                || row.Interval[Signal.WindSpeedMs] > model.CutOutMs - Curtailment.StormControlMs
            )
            {
                continue;
            }

            var limitKw = row.Interval[Signal.PowerLimitKw];
            var hasLimit = limitKw < row.ExpectedKw && row.PowerKw >= limitKw - (BelowLimit * model.RatedKw);
            var run = new CurtailedRun(
                row.Interval.TimeMs,
                row.Interval.EndMs,
                row.PowerKw * row.Interval.Hours,
                row.LostKwh,
                hasLimit || Curtailment.IsAtLimit(row.Interval, model.RatedKw)
            );
            runs ??= [];
            if (runs is [.., var last] && last.UntilMs >= run.FromMs && last.HasLimit == run.HasLimit)
            {
                runs[^1] = last with
                {
                    UntilMs = run.UntilMs,
                    ActualKwh = last.ActualKwh + run.ActualKwh,
                    LostKwh = last.LostKwh + run.LostKwh,
                };
            }
            else
            {
                runs.Add(run);
            }
        }

        return runs is null ? [] : [.. runs];
    }
}
