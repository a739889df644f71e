using System.Buffers;
using Twin.Core.Numerics;
using Twin.Core.PowerCurves;
using Twin.Core.Settings;
using Twin.Core.Telemetry;

namespace Twin.Core.Performance;

/// <summary>
/// Learns a twin from a reference period. States need a twin and the twin needs normal intervals, so it starts from medians.
/// <list type="number">
/// <item>Wind is corrected for air density: v × (ρ / 1.225)^⅓.</item>
/// <item><see cref="ReferenceEstimates"/> gives the rating, the cut-in and the fine pitch, where no setting does.</item>
/// <item>A first curve runs through the median power of each 0.5 m/s bin, which stops and curtailment do not move.</item>
/// <item>If that has a <see cref="Plateau"/> under 80 % of a configured rating, it is a cap, and only the winds below it are
/// learned from.</item>
/// <item>An interval is normal within max(4 % of rated power, 4 × 1.4826 × its bin's median distance) of that curve. In freezing
/// air the 4 is 2.</item>
/// <item><see cref="Corrections"/> fits what the first curve leaves unexplained in the normal intervals.</item>
/// <item>What is still left gives the twin's error, and each bin's P10 and P90 in air too warm for ice.</item>
/// </list>
/// The bins and the density are those of IEC 61400-12-1, and the percentiles those of IEA Wind Task 19. A fault that fills
/// half of a bin is learned as normal. Beyond the strongest wind that it saw, the twin follows a configured curve, or stays flat.
/// Beyond a cap it rises with the cube of the wind, which is too steep near rated power.
/// </summary>
internal sealed class Calibrator
{
    private const int LeastBins = 3;

    // An interval is abnormal beyond this many robust SDs of its bin, and never within this share of rated power.
    private const double OutlierSds = 4;
    private const double FreezingOutlierSds = 2;
    private const double OutlierFloorShare = 0.04;

    // Where the reference has no data, a configured curve is followed, scaled to meet the data by no more than this.
    private const double MaxCurveScale = 1.15;

    private const double CapBelowShare = 0.8;

    private readonly TurbineSettings settings;
    private readonly Nameplate nameplate;
    private readonly ReferenceSet reference;
    private readonly double[] normalWindsMs;
    private readonly bool[] runsFreely;
    private readonly TypicalAir typicalAir;
    private readonly double ratedKw;
    private readonly double cutInMs;
    private readonly double finePitchDeg;
    private Plateau? cap;

    private Calibrator(TurbineSettings settings, Nameplate nameplate, ReferenceSet reference, double[] normalWindsMs)
    {
        this.settings = settings;
        this.nameplate = nameplate;
        this.reference = reference;
        this.normalWindsMs = normalWindsMs;
        runsFreely = new bool[reference.Intervals.Length];
        typicalAir = ReferenceEstimates.Air(reference);
        var air = AirDensity.At(settings);
        for (var i = 0; i < reference.Intervals.Length; i++)
        {
            normalWindsMs[i] = TurbineModel.NormalWindMs(reference.Intervals[i], air, typicalAir);
        }

        ratedKw = nameplate.RatedKw ?? ReferenceEstimates.RatedKw(reference);
        cutInMs = nameplate.CutInMs ?? ReferenceEstimates.CutInMs(reference, ratedKw);
        finePitchDeg = ReferenceEstimates.FinePitchDeg(reference, ratedKw);
    }

    /// <returns>Null where the reference spans too few winds to draw a curve.</returns>
    public static Calibration? Learn(TurbineSettings settings, Nameplate nameplate, ReferenceSet reference)
    {
        var normalWindsMs = ArrayPool<double>.Shared.Rent(reference.Intervals.Length);
        var calibration = new Calibrator(settings, nameplate, reference, normalWindsMs).Learn();
        ArrayPool<double>.Shared.Return(normalWindsMs);
        return calibration;
    }

    private Calibration? Learn()
    {
        MarkFreeRunning();
        var (medians, mediansKw) = Medians();
        var plateau = medians.Count >= LeastBins ? Plateau.Of(medians) : null;
        if (nameplate.RatedKw is not null && plateau is not null && plateau.IsCapBelow(CapBelowShare * ratedKw))
        {
            cap = plateau;
            MarkFreeRunning();
            (medians, mediansKw) = Medians();
        }

        if (
            ratedKw.IsAtMostOrUnknown(0)
            || medians.Count < LeastBins
            || medians[^1].Value.IsBelowOrUnknown(OperatingRange.NeverRanBelow * ratedKw)
        )
        {
            return null;
        }

        var firstKw = WindGrid.Sample(windMs => Through(medians, windMs));
        var knownUpToMs = medians[^1].WindSpeedMs + (WindGrid.StepMs / 2);
        var normal = NormalIntervals(firstKw, mediansKw);
        var measured = new BinMeans();
        foreach (var i in normal)
        {
            measured.Add(reference.Intervals[i][Signal.WindSpeedMs], reference.Intervals[i][Signal.PowerKw]);
        }

        var fitted = nameplate.Curve is null
            ? FittedCurve.Fit(measured.Points(ReferenceEstimates.LeastPerBin), cutInMs, nameplate.CutOutMs, ratedKw)
            : null;
        if ((nameplate.Curve ?? fitted) is null || normal.Count == 0)
        {
            return null;
        }

        var (powerKw, turbulence, direction, vane) = Corrections.Fit(
            reference.Intervals,
            normalWindsMs,
            normal,
            firstKw,
            knownUpToMs,
            ratedKw
        );
        return WithResiduals(
            normal,
            new Calibration
            {
                RatedKw = ratedKw,
                CutInMs = cutInMs,
                FittedCurve = fitted,
                Air = typicalAir,
                PowerKw = powerKw,
                KnownUpToMs = knownUpToMs,
                Plateau = plateau,
                Capped = cap is not null,
                StoodShare = ReferenceEstimates.StoodShare(reference, ratedKw, cutInMs),
                Turbulence = turbulence,
                Direction = direction,
                SawDirection = normal.Exists(i => !double.IsNaN(Reading.DirectionDeg(reference.Intervals[i]))),
                Vane = vane,
                Habits = Habits.Of(reference.Intervals, normalWindsMs, normal, ratedKw),
                FinePitchDeg = finePitchDeg,
                Intervals = normal.Count,
                LowResidualKw = [],
                HighResidualKw = [],
                RmseKw = double.NaN,
            }
        );
    }

    // A cap changes which intervals run freely.
    private void MarkFreeRunning()
    {
        var intervals = reference.Intervals;
        for (var i = 0; i < intervals.Length; i++)
        {
            runsFreely[i] = IsFreelyRunning(intervals[i]);
        }
    }

    // The points of a curve that never falls, and each bin's median as it is.
    private (List<(double WindSpeedMs, double Value)> Rising, double[] ByBinKw) Medians()
    {
        var intervals = reference.Intervals;
        var winds = new BinMeans();
        for (var i = 0; i < intervals.Length; i++)
        {
            if (runsFreely[i])
            {
                reference.Mark(WindGrid.Bin(normalWindsMs[i]), intervals[i][Signal.PowerKw]);
                winds.Add(normalWindsMs[i], 0);
            }
        }

        // Strong winds are rare, so one curtailed storm can own a bin. Power does not fall as the wind rises.
        var mediansKw = reference.Quantiles(ReferenceEstimates.LeastPerBin, 0.5)[0];
        var points = new List<(double WindSpeedMs, double Value)>();
        double highestKw = 0;
        foreach (var (windMs, _) in winds.Points(ReferenceEstimates.LeastPerBin))
        {
            highestKw = Math.Max(mediansKw[WindGrid.Bin(windMs)], highestKw);
            points.Add((windMs, highestKw));
        }

        return (points, mediansKw);
    }

    private double Through(List<(double WindSpeedMs, double Value)> points, double windMs)
    {
        if (windMs < points[0].WindSpeedMs)
        {
            return Extend(points[0], windMs);
        }

        if (windMs > points[^1].WindSpeedMs)
        {
            return Math.Max(points[^1].Value, Extend(points[^1], windMs));
        }

        return WindGrid.Between(points, windMs);
    }

    private double Extend((double WindSpeedMs, double Value) edge, double windMs)
    {
        if (nameplate.Curve is { } curve && curve.PowerKw(edge.WindSpeedMs) > 0)
        {
            var scale = Math.Clamp(edge.Value / curve.PowerKw(edge.WindSpeedMs), 1 / MaxCurveScale, MaxCurveScale);
            return Math.Min(ratedKw, scale * curve.PowerKw(Math.Min(windMs, nameplate.CutOutMs)));
        }

        if (windMs < edge.WindSpeedMs)
        {
            return edge.Value * FittedCurve.CubeLawShare(windMs, cutInMs, edge.WindSpeedMs);
        }

        return cap is null ? edge.Value : Math.Min(ratedKw, edge.Value * Math.Pow(windMs / edge.WindSpeedMs, 3));
    }

    // Producing, under no power limit or cap, and not pitched out while well short of rated power.
    private bool IsFreelyRunning(in Interval interval)
    {
        var powerKw = interval[Signal.PowerKw];
        var inRange = interval[Signal.WindSpeedMs] > cutInMs && interval[Signal.WindSpeedMs] <= (cap?.FromMs ?? nameplate.CutOutMs);
        var pitchedOut = Curtailment.IsPitchedOut(interval, finePitchDeg) && OperatingRange.IsPartialLoad(powerKw, ratedKw);
        return inRange && powerKw > 0 && !pitchedOut && !Curtailment.IsAtLimit(interval, ratedKw);
    }

    // By bin, the median distance from the first curve. It is NaN in a bin that was mostly held down, where that is no noise.
    // Near cut-out, power that falls is the turbine's own doing.
    private double[] SpreadsKw(double[] firstKw, double[] mediansKw)
    {
        var intervals = reference.Intervals;
        for (var i = 0; i < intervals.Length; i++)
        {
            if (runsFreely[i])
            {
                reference.Mark(
                    WindGrid.Bin(normalWindsMs[i]),
                    Math.Abs(intervals[i][Signal.PowerKw] - WindGrid.At(firstKw, normalWindsMs[i]))
                );
            }
        }

        var spreadsKw = reference.Quantiles(ReferenceEstimates.LeastPerBin, 0.5)[0];
        double highestKw = 0;
        for (var bin = 0; bin < WindGrid.Bin(nameplate.CutOutMs - Curtailment.StormControlMs); bin++)
        {
            highestKw = double.MaxNumber(highestKw, mediansKw[bin]);
            if (mediansKw[bin] < highestKw - (OutlierFloorShare * ratedKw))
            {
                spreadsKw[bin] = double.NaN;
            }
        }

        return spreadsKw;
    }

    private List<int> NormalIntervals(double[] firstKw, double[] mediansKw)
    {
        var intervals = reference.Intervals;
        var spreadsKw = SpreadsKw(firstKw, mediansKw);
        var normal = new List<int>(intervals.Length);
        for (var i = 0; i < intervals.Length; i++)
        {
            var typicalKw = WindGrid.At(firstKw, normalWindsMs[i]);
            var shortfallKw = typicalKw - intervals[i][Signal.PowerKw];
            var sds = intervals[i][Signal.TemperatureC] < IcingDetector.IcingBelowC ? FreezingOutlierSds : OutlierSds;
            var spreadKw = spreadsKw[WindGrid.Bin(normalWindsMs[i])];
            var limitKw = Math.Max(OutlierFloorShare * ratedKw, double.IsNaN(spreadKw) ? 0 : sds * Quantile.MadToSd * spreadKw);

            // Waiting for the wind to pick up is normal, and without it the twin would expect too much near cut-in.
            var idling = typicalKw < OperatingRange.CalmBelow * ratedKw && intervals[i][Signal.WindSpeedMs] > cutInMs;
            if ((idling || runsFreely[i]) && Math.Abs(shortfallKw) <= limitKw)
            {
                normal.Add(i);
            }
        }

        return normal;
    }

    private Calibration WithResiduals(List<int> normal, Calibration calibration)
    {
        var model = new TurbineModel(settings, nameplate, calibration);
        double squares = 0;
        foreach (var i in normal)
        {
            ref readonly var interval = ref reference.Intervals[i];
            var residualKw = interval[Signal.PowerKw] - model.ExpectedKw(interval, normalWindsMs[i]);
            squares += residualKw * residualKw;
            if (interval[Signal.TemperatureC].IsAtLeastOrUnknown(IcingDetector.IceFreeFromC))
            {
                reference.Mark(WindGrid.Bin(normalWindsMs[i]), residualKw);
            }
        }

        var bands = reference.Quantiles(IcingDetector.LeastPerBin, 0.1, 0.9);
        return calibration with { LowResidualKw = bands[0], HighResidualKw = bands[1], RmseKw = Math.Sqrt(squares / normal.Count) };
    }
}
