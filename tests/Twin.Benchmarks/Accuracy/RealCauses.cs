using Twin.Core.Alerts;
using Twin.Core.Analyses.Alignment;
using Twin.Core.Analyses.Changes;
using Twin.Core.Events;
using Twin.Core.Farm;
using Twin.Core.Numerics;
using Twin.Core.Telemetry;

namespace Twin.Benchmarks.Accuracy;

/// <summary>
/// Faults and repairs planted on La Haute Borne. The methods were tuned on the same turbines, with faults of other sizes on other dates.
/// </summary>
internal static class RealCauses
{
    private static readonly (string Name, AlertCause? Cause, Planting Plant)[] Faults =
    [
        ("pitch 1.5 deg off, losing 6 %", AlertCause.Pitch, (sample, _) => Raise(HauteBorne.Lose(sample, 0.06), Signal.PitchDeg, 1.5)),
        ("vane moved by -13 deg", AlertCause.YawMisalignment, (sample, _) =>
            Turn(HauteBorne.Lose(sample, 1 - Math.Pow(Math.Cos(double.DegreesToRadians(13)), 2)), -13)
        ),
        ("anemometer drifting to 5 % high in 60 days", AlertCause.Anemometer, (sample, days) =>
            Scale(Scale(sample, Signal.WindSpeedMs, Drift(days)), Signal.WindSpeedStdMs, Drift(days))
        ),
        ("15 % lost from 19:00 to 05:00", AlertCause.TimeOfDay, (sample, _) =>
            EventTime.ToUtc(sample.TimeMs).Hour is >= 19 or < 5 ? HauteBorne.Lose(sample, 0.15) : sample
        ),
        ("18 % lost in wind from 170 to 230 deg", AlertCause.Sector, (sample, _) =>
            sample[Signal.WindDirectionDeg] is >= 170 and < 230 ? HauteBorne.Lose(sample, 0.18) : sample
        ),
        ("rotor 9 % slow, losing 6 %", AlertCause.RotorSpeed, (sample, _) => Scale(HauteBorne.Lose(sample, 0.06), Signal.RotorRpm, 0.91)),
        ("8 % lost with no sign of why", null, (sample, _) => HauteBorne.Lose(sample, 0.08)),
    ];

    private delegate Sample Planting(Sample sample, double daysSinceOnset);

    public static IEnumerable<Figure> Causes()
    {
        var untouched = HauteBorne.Analyze(HauteBorne.Samples);
        foreach (var (name, cause, plant) in Faults)
        {
            var trials = Trials(plant, (farm, turbine, onsetMs) =>
            {
                var known = untouched.AlertsOf(untouched.Turbines.Single(twin => twin.Id == turbine)).Select(alert => alert.IdOn(turbine));
                var alerts = AlertsSince(farm, turbine, onsetMs).ExceptBy(known, alert => alert.IdOn(turbine));
                return alerts.Select(alert => alert.Cause).Where(found => found is not null).ToList();
            });
            var wrong = trials.Average(causes => causes.Exists(found => found != cause) ? 1.0 : 0);
            yield return new Figure($"{name}, {trials.Count} trials: share with a wrong cause", wrong, AtMost: 0.05);
            if (cause is not null)
            {
                yield return new Figure(
                    "    share with its own cause",
                    trials.Average(causes => causes.Contains(cause) ? 1.0 : 0),
                    AtLeast: 0.80
                );
            }
        }
    }

    public static IEnumerable<Figure> Encoders()
    {
        foreach (var degrees in (int[])[15, -110])
        {
            var trials = Trials(
                (sample, _) => Turn(sample, degrees),
                (farm, turbine, onsetMs) =>
                {
                    var twin = farm.Turbines.Single(one => one.Id == turbine);
                    var alert = AlertsSince(farm, turbine, onsetMs).Find(found => found.Rule == YawOffsetAnalysis.YawOffset);
                    var takenOutDeg = twin.Days[^1].Offset.NacelleDeg - twin.Directions.OffsetOn(EventTime.Day(onsetMs) - 5).NacelleDeg;
                    return (
                        Alert: alert,
                        Days: (alert?.RaisedMs - onsetMs) / EventTime.DayMs,
                        ErrorDeg: Math.Abs(Angle.Turn(degrees, takenOutDeg))
                    );
                }
            );
            yield return new Figure(
                $"encoder reset by {degrees} deg, {trials.Count} trials: share called so",
                trials.Average(trial => trial.Alert?.Severity == Severity.Info ? 1.0 : 0),
                AtLeast: 0.80
            );
            yield return new Figure(
                "    share called a moved vane",
                trials.Average(trial => trial.Alert?.Cause is null ? 0.0 : 1),
                AtMost: 0.05
            );
            yield return new Figure(
                "    median days to the alert",
                Quantile.Median(trials.Select(trial => trial.Days ?? double.PositiveInfinity).ToArray())
            );
            yield return new Figure(
                "    median error of the offset that is taken out (deg)",
                Quantile.Median(trials.Select(trial => trial.ErrorDeg).ToArray())
            );
        }
    }

    /// <summary>Each trial sees only the 50 days on either side of its change, beyond the reference period.</summary>
    public static IEnumerable<Figure> Changes()
    {
        const long sideMs = 50 * EventTime.DayMs;
        var timesMs = Enumerable.Range(0, 14).Select(step => SampleSet.Ms(2017, 9, 28) + (step * 4 * EventTime.DayMs));
        List<ChangeReport> Measured(double gain) =>
            [
                .. HauteBorne
                    .Turbines.SelectMany(turbine => timesMs.Select(timeMs => (turbine, timeMs)))
                    .AsParallel()
                    .Select(trial =>
                    {
                        var samples = HauteBorne
                            .Samples.Where(pair =>
                                pair.Sample.TimeMs < HauteBorne.SplitMs || Math.Abs(pair.Sample.TimeMs - trial.timeMs) <= sideMs
                            )
                            .Select(pair =>
                                pair.Turbine == trial.turbine && pair.Sample.TimeMs >= trial.timeMs
                                    ? (pair.Turbine, HauteBorne.Lose(pair.Sample, -gain))
                                    : pair
                            );
                        var farm = HauteBorne.Analyze(
                            samples,
                            (
                                trial.turbine,
                                new TurbineEvent(trial.timeMs - sideMs - 1, null, "", "An earlier change", EventCategory.Change)
                            ),
                            (trial.turbine, new TurbineEvent(trial.timeMs, null, "", "", EventCategory.Change))
                        );
                        return (
                            (List<ChangeReport>)
                                farm.FindingsOf(farm.Turbines.Single(twin => twin.Id == trial.turbine)).Sections()[ChangeAnalysis.Section]
                        )[^1];
                    }),
            ];

        var none = Measured(0);
        yield return new Figure(
            $"no change made, {none.Count} trials: share called a gain or a loss",
            none.Average(change => change.Verdict is ChangeVerdict.Gain or ChangeVerdict.Loss ? 1.0 : 0),
            AtMost: 0.10
        );
        yield return new Figure("    RMS of the estimate (%)", Math.Sqrt(none.Average(change => change.ChangePct * change.ChangePct)));
        yield return new Figure("    mean half-width of the interval (%)", none.Average(change => (change.High - change.Low) / 2));
        foreach (var (gain, verdict) in ((double, ChangeVerdict)[])[(0.06, ChangeVerdict.Gain), (-0.06, ChangeVerdict.Loss)])
        {
            var planted = Measured(gain);
            yield return new Figure(
                $"a change of {100 * gain:+0;-0} %: share found",
                planted.Average(change => change.Verdict == verdict ? 1.0 : 0),
                AtLeast: 0.95
            );
            yield return new Figure("    mean estimate (%)", planted.Select(change => change.ChangePct).Where(double.IsFinite).Average());
        }
    }

    private static List<T> Trials<T>(Planting plant, Func<FarmTwin, TurbineId, long, T> read)
    {
        var onsetsMs = Enumerable.Range(0, 10).Select(step => SampleSet.Ms(2017, 8, 17) + (step * 9 * EventTime.DayMs));
        return
        [
            .. HauteBorne
                .Turbines.SelectMany(turbine => onsetsMs.Select(onsetMs => (turbine, onsetMs)))
                .AsParallel()
                .AsOrdered()
                .Select(trial =>
                {
                    var farm = HauteBorne.Analyze(
                        HauteBorne.Samples.Select(pair =>
                            pair.Turbine == trial.turbine && pair.Sample.TimeMs >= trial.onsetMs
                                ? (pair.Turbine, plant(pair.Sample, (double)(pair.Sample.TimeMs - trial.onsetMs) / EventTime.DayMs))
                                : pair
                        )
                    );
                    return read(farm, trial.turbine, trial.onsetMs);
                }),
        ];
    }

    private static List<Alert> AlertsSince(FarmTwin farm, TurbineId turbine, long onsetMs) =>
        farm.AlertsOf(farm.Turbines.Single(twin => twin.Id == turbine)).FindAll(alert => alert.RaisedMs > onsetMs);

    private static double Drift(double days) => 1 + (0.05 * Math.Min(1, days / 60));

    private static Sample Turn(Sample sample, double degrees)
    {
        sample[Signal.NacellePositionDeg] = Angle.Normalize(sample[Signal.NacellePositionDeg] + degrees);
        sample[Signal.WindDirectionDeg] = Angle.Normalize(sample[Signal.WindDirectionDeg] + degrees);
        return sample;
    }

    private static Sample Raise(Sample sample, Signal signal, double by)
    {
        sample[signal] += by;
        return sample;
    }

    private static Sample Scale(Sample sample, Signal signal, double by)
    {
        sample[signal] *= by;
        return sample;
    }
}
