using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Twin.Core.Numerics;
using Twin.Core.Performance;
using Twin.Core.Telemetry;
using Twin.Core.Yaw;

namespace Twin.Core.Sums;

/// <summary>
/// Sums over a period, from which every mean and fit is rebuilt. Those of two periods add up to those of both, which
/// <see cref="Add(in PeriodSums)"/> does for all fields at once: each must be a double.
/// </summary>
internal struct PeriodSums
{
    // Normal intervals that stray further than this from the twin count as if they had not: they are part-stops and gusts.
    private const double RatioLimit = 0.4;

    public double Intervals;
    public double Hours;

    /// <summary>Hours with a power value.</summary>
    public double PowerHours;

    /// <summary>Hours with power and an expectation from sound wind.</summary>
    public double ExpectedHours;
    public double ActualKwh;

    /// <summary>What the rating of each day would have made in the hours with power.</summary>
    public double RatedKwh;

    /// <summary>Where the expectation is unknown, the actual energy stands in, so that it counts as no loss.</summary>
    public double ExpectedKwh;

    /// <summary>The actual energy of those other hours.</summary>
    public double NoExpectationKwh;
    public Uptime Uptime;
    public GapTally Gaps;
    public ByState StateHours;
    public ByState LostKwh;

    /// <summary>By signal, the hours in which its readings cannot be real.</summary>
    public SignalValues RejectedHours;

    /// <summary>Hours in which power repeated an earlier value, and what that would come to. They count as hours with no power.</summary>
    public double FrozenHours;
    public double FrozenKwh;

    /// <summary>
    /// The deviation from the plain curve, of every interval as the published method has it, and the two energies over those with
    /// sound sensors.
    /// </summary>
    public LineSums Deviation;
    public double DeviationActualKwh;
    public double DeviationCurveKwh;

    /// <summary>Normal intervals at partial load, in air too warm for ice.</summary>
    public double PartialHours;
    public double PartialActualKwh;
    public double PartialExpectedKwh;
    public double BelowRatedExpectedKwh;
    public double NormalExpectedKwh;
    public double NormalIntervals;
    public double SquaredErrorKw2;

    /// <summary>Hours with a sound wind reading, and the wind and its square summed over them.</summary>
    public double WindHours;
    public double WindRun;
    public double WindSquares;

    /// <summary>Normal hours with a vane whose effect the twin has learned, and what its angles cost in them.</summary>
    public double VaneHours;
    public double YawErrorKwh;

    public double YawMoves;
    public double YawTravelDeg;
    public double YawTurningIntervals;
    public BySource YawSourceHours;

    /// <summary>Normal hours in which yaw is known only from means, and how far nacelle and wind turned in them.</summary>
    public double SteeredHours;
    public double SteeredTurningHours;
    public double SteeredTravelDeg;
    public double SteeredWindTurnDeg;

    /// <summary>Rotor figures at partial load, each with the hours for which it is known.</summary>
    public WeightedMean PowerCoefficient;
    public WeightedMean TipSpeedRatio;
    public WeightedMean ThrustKn;

    public readonly double PartialRatio => PartialActualKwh / PartialExpectedKwh;

    public readonly double MeanWindMs => WindRun / WindHours;

    /// <summary>Whatever is not lost to a stop, curtailment or ice. It is negative where the turbine beat its twin.</summary>
    public readonly double PerformanceLostKwh =>
        LostKwh[(int)TurbineState.Normal] + LostKwh[(int)TurbineState.Calm] + LostKwh[(int)TurbineState.Storm];

    /// <summary>What the yaw error cost, or NaN where no vane shows it.</summary>
    public readonly double YawErrorLossKwh => VaneHours > 0 ? YawErrorKwh : double.NaN;

    /// <summary>
    /// Whether the interval is steady running at partial load, in air too warm for ice and in a wind that the twin knows.
    /// </summary>
    public static bool CountsInRatio(in AssessedInterval row, TurbineModel model) =>
        row.State == TurbineState.Normal
        && !row.Unsteady
        && row.ExpectedKw / model.RatedKw is >= OperatingRange.PartialLoadFrom and <= OperatingRange.PartialLoadTo
        && row.Interval[Signal.TemperatureC].IsAtLeastOrUnknown(IcingDetector.IcingBelowC)
        && row.NormalWindMs.IsAtMostOrUnknown(model.Calibration?.KnownUpToMs ?? double.NaN);

    /// <summary>Its power as ratios count it.</summary>
    public static double HeldPowerKw(in AssessedInterval row) =>
        Math.Clamp(row.PowerKw, (1 - RatioLimit) * row.ExpectedKw, (1 + RatioLimit) * row.ExpectedKw);

    public void Add(in PeriodSums other)
    {
        var sums = MemoryMarshal.Cast<PeriodSums, double>(new Span<PeriodSums>(ref this));
        var others = MemoryMarshal.Cast<PeriodSums, double>(new ReadOnlySpan<PeriodSums>(in other));
        for (var i = 0; i < sums.Length; i++)
        {
            sums[i] += others[i];
        }
    }

    /// <returns>Whether the row <see cref="CountsInRatio"/>.</returns>
    public bool Add(in AssessedInterval row, TurbineModel model)
    {
        var hours = row.Interval.Hours;
        Intervals++;
        Hours += hours;
        StateHours[(int)row.State] += hours;
        LostKwh[(int)row.State] += row.LostKwh;
        if (!double.IsNaN(row.PowerKw))
        {
            PowerHours += hours;
            ActualKwh += row.PowerKw * hours;
            RatedKwh += model.KnownRatedKw * hours;
            ExpectedKwh += (row.HasMeasuredLoss ? row.ExpectedKw + row.AnemometerKw : row.PowerKw) * hours;
            ExpectedHours += row.HasMeasuredLoss ? hours : 0;
            NoExpectationKwh += row.HasMeasuredLoss ? 0 : row.PowerKw * hours;
        }

        if (!model.OmitsStandstills)
        {
            Uptime.Add(row);
        }

        AddLeftOut(row, hours);
        if (row.DeviationPct is var deviationPct && !double.IsNaN(deviationPct))
        {
            Deviation.Add(row.Interval.TimeMs, deviationPct);
            var soundHours = row.State == TurbineState.SensorFault ? 0 : hours;
            DeviationActualKwh += row.PowerKw * soundHours;
            DeviationCurveKwh += row.CurveKw * soundHours;
        }

        if (row.SoundWindMs is var windMs && !double.IsNaN(windMs))
        {
            WindHours += hours;
            WindRun += windMs * hours;
            WindSquares += windMs * windMs * hours;
        }

        if (row.State == TurbineState.Normal && !row.Unsteady && !double.IsNaN(row.ExpectedKw))
        {
            AddNormal(row, hours, model);
        }

        YawMoves += row.YawMoves;
        YawTravelDeg += row.YawTravelDeg;
        YawTurningIntervals += row.YawTravelDeg > 0 ? 1 : 0;
        YawSourceHours[(int)row.YawSource] += hours;
        if (!CountsInRatio(row, model))
        {
            return false;
        }

        PartialHours += hours;
        PartialActualKwh += HeldPowerKw(row) * hours;
        PartialExpectedKwh += row.ExpectedKw * hours;
        return true;
    }

    private void AddLeftOut(in AssessedInterval row, double hours)
    {
        if (row.IsPowerFrozen)
        {
            FrozenHours += hours;
            FrozenKwh += row.Received[(int)Signal.PowerKw] * hours;
        }

        for (var signal = 0; !row.Rejected.IsEmpty && signal < Signals.Count; signal++)
        {
            RejectedHours[signal] += row.Rejected.Has((Signal)signal) ? hours : 0;
        }
    }

    private void AddNormal(in AssessedInterval row, double hours, TurbineModel model)
    {
        NormalIntervals++;
        NormalExpectedKwh += row.ExpectedKw * hours;
        SquaredErrorKw2 += (row.PowerKw - row.ExpectedKw) * (row.PowerKw - row.ExpectedKw);
        AddYawError(row, hours, model.Calibration?.Vane);
        var load = row.ExpectedKw / model.RatedKw;
        BelowRatedExpectedKwh += load < OperatingRange.BelowRatedTo ? row.ExpectedKw * hours : 0;
        if (load is < OperatingRange.PartialLoadFrom or > OperatingRange.PartialLoadTo)
        {
            return;
        }

        PowerCoefficient.Add(row.Rotor.PowerCoefficient, hours);
        TipSpeedRatio.Add(row.Rotor.TipSpeedRatio, hours);
        ThrustKn.Add(row.Rotor.ThrustKn, hours);
    }

    // The fit says nothing of angles that the twin does not allow for, so those cost at most what is really missing.
    private void AddYawError(in AssessedInterval row, double hours, VaneEffect? vane)
    {
        if (vane is not { PerSquareDeg: < 0 } || double.IsNaN(row.YawErrorDeg))
        {
            return;
        }

        var fittedKw =
            -vane.PerSquareDeg * row.YawErrorDeg * row.YawErrorDeg * Math.Max(0, WindGrid.At(vane.SensitivityKw, row.NormalWindMs));
        var missingKw = Math.Clamp(row.ExpectedKw - row.PowerKw, 0, fittedKw);
        VaneHours += hours;
        YawErrorKwh += double.Lerp(missingKw, fittedKw, row.VaneShare * VaneEffect.ShareAt(row.YawErrorDeg)) * hours;
    }

    [InlineArray(TurbineStates.Count)]
    internal struct ByState
    {
        private double first;
    }

    [InlineArray((int)YawSource.WindDirection + 1)]
    internal struct BySource
    {
        private double first;
    }
}
