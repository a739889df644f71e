using Twin.Core.Events;
using Twin.Core.Performance;
using Twin.Core.Rotor;
using Twin.Core.Stops;
using Twin.Core.Sums;
using Twin.Core.Telemetry;
using Twin.Core.Troubles;
using Twin.Core.Yaw;

namespace Twin.Core.Days;

/// <summary>
/// Sets one day's intervals against the twin. The result depends only on the intervals, the twin and what the day
/// before carried over. One instance serves one thread.
/// </summary>
internal sealed class DayAssessor
{
    private const double SecondsPerHour = 3600;

    private readonly AssessedInterval[] rows = new AssessedInterval[EventTime.SlotsPerDay];
    private readonly MoveCounts[] moveSizes = new MoveCounts[EventTime.SlotsPerDay];
    private readonly List<TroubleEvent> events = [];
    private readonly List<Observation> standstills = [];

    /// <summary>Only the rows, which are valid until the next call.</summary>
    public ReadOnlySpan<AssessedInterval> Rows(ReadOnlySpan<Interval> intervals, TurbineModel model, DayCarry carry, DaySummary summary) =>
        FillRows(intervals, model, ref carry, summary);

    /// <summary>Fills in the summary, and returns the rows, which are valid until the next call.</summary>
    public ReadOnlySpan<AssessedInterval> Assess(ReadOnlySpan<Interval> intervals, TurbineModel model, DayCarry carry, DaySummary summary)
    {
        var day = FillRows(intervals, model, ref carry, summary);
        summary.Sums = default;
        Distributions spread = default;
        summary.Symptoms = default;
        events.Clear();
        standstills.Clear();
        for (var i = 0; i < day.Length; i++)
        {
            ref readonly var row = ref day[i];
            AddYaw(row, moveSizes[i], ref carry, ref spread, summary);
            AddStandstill(row, model, ref carry);
            AddWind(row, ref spread);
            AddHours(row, ref spread);
            var countsInRatio = summary.Sums.Add(row, model);
            if (countsInRatio)
            {
                summary.Symptoms.Add(row, model);
            }

            summary.Sums.Gaps.Add(row, carry.Watch.LastDataEndMs, model.RatedKw);
            carry.Watch.Step(row, complete: i < day.Length - 1 || row.Interval.DurationS >= Interval.CompleteS, model, events);
        }

        summary.Loads = HourlyLoads.Of(day, model.RatedKw);
        summary.Spread = spread;
        summary.Carry = carry;
        summary.Events = [.. events];
        summary.Standstills = [.. standstills];
        summary.Latest = new LatestInterval(day[^1].State, day[^1].Interval[Signal.WindSpeedMs], day[^1].PowerKw, day[^1].ExpectedKw);
        return day;
    }

    private Span<AssessedInterval> FillRows(
        ReadOnlySpan<Interval> intervals,
        TurbineModel model,
        scoped ref DayCarry carry,
        DaySummary summary
    )
    {
        var offset = summary.Offset;
        var day = rows.AsSpan(0, intervals.Length);
        var afterExcluded = 0;
        for (var i = 0; i < intervals.Length; i++)
        {
            ref var row = ref day[i];
            row.Interval = intervals[i];
            row.Received = intervals[i].Values;
            row.Rejected = carry.Screen.Apply(ref row.Interval, model.PossiblePower);
            if (row.Interval.IsExcluded)
            {
                Exclude(ref row);
                afterExcluded = i + 1;
                continue;
            }

            offset.TakeOutOf(ref row.Interval);
            row.YawErrorDeg = model.Calibration?.Vane?.ErrorDeg(row.Interval) ?? double.NaN;
            carry.YawError.Step(row.YawErrorDeg, row.Interval.Hours);
            row.VaneShare = model.Calibration?.Vane is { IsUsed: true } ? carry.YawError.Share : 0;

            var windMs = row.Interval[Signal.WindSpeedMs];
            row.NormalWindMs = model.NormalWindMs(row.Interval);
            row.CurveKw = double.IsNaN(windMs) || model.Curve is null ? double.NaN : model.Curve.PowerKw(windMs);
            row.ExpectedKw = model.ExpectedKw(row.Interval, row.NormalWindMs, row.VaneShare);
            carry.States.Step(day[afterExcluded..(i + 1)], model);
        }

        // States can reach back, so what follows from them waits until the whole day has them.
        for (var i = 0; i < day.Length; i++)
        {
            ref var row = ref day[i];
            Complete(ref row, model);
            row.AnemometerKw = row.State == TurbineState.Normal && summary.WindExcess != 0 ? AnemometerKw(row, model, summary) : 0;
            if (!row.Interval.IsExcluded)
            {
                // An offset begins at midnight, and would be taken for a move there.
                var step = offset == default ? carry.Yaw.Step(row.Interval) : carry.Yaw.Step(offset.PutBackInto(row.Interval));
                row.YawSource = step.Source;
                row.YawMoves = step.Moves;
                row.YawTravelDeg = step.TravelDeg;
                moveSizes[i] = step.Sizes;
            }
        }

        return day;
    }

    private void AddStandstill(in AssessedInterval row, TurbineModel model, ref DayCarry carry)
    {
        if (row.Interval.DurationS == 0)
        {
            return;
        }

        var observed = carry.Observer.Step(row, model);
        if (observed.ShowsStandstill)
        {
            standstills.Add(observed);
        }
    }

    // At rated power the wind's reading does not matter. It is still unknown there with a wrong one, which says where that begins.
    private static double AnemometerKw(in AssessedInterval row, TurbineModel model, DaySummary summary) =>
        summary.WindExcess * (row.ExpectedKw < OperatingRange.BelowRatedTo * model.RatedKw ? row.ExpectedKw : 0);

    private static void Exclude(ref AssessedInterval row) =>
        row = new AssessedInterval
        {
            Interval = row.Interval,
            Received = row.Received,
            State = TurbineState.Excluded,
            CurveKw = double.NaN,
            ExpectedKw = double.NaN,
            UsualKw = double.NaN,
            NormalWindMs = double.NaN,
            YawErrorDeg = double.NaN,
        };

    private static void Complete(ref AssessedInterval row, TurbineModel model)
    {
        if (row.IsPowerFrozen)
        {
            row.Interval[Signal.PowerKw] = double.NaN;
        }

        if (model.Curve is not null && row.State == TurbineState.SensorFault)
        {
            row.ExpectedKw = double.IsNaN(row.PowerKw) ? row.ExpectedKw : row.PowerKw;
        }
        else if (model.Curve is not null && row.State == TurbineState.Storm)
        {
            // A storm stop is by design, and so is a turbine that rides the storm out: neither is a loss or a gain.
            row.ExpectedKw = Math.Max(0, row.PowerKw);
        }

        row.Rotor =
            model.Settings.RotorDiameterM is { } diameterM && row.State is not (TurbineState.SensorFault or TurbineState.Excluded)
                ? RotorState.Of(
                    row.PowerKw,
                    row.Interval[Signal.WindSpeedMs],
                    row.Interval[Signal.RotorRpm],
                    diameterM,
                    model.DensityKgM3(row.Interval),
                    model.Settings.Rotor.Efficiency
                )
                : new RotorState(double.NaN, double.NaN, double.NaN);
    }

    private static void AddYaw(
        in AssessedInterval row,
        ReadOnlySpan<byte> sizes,
        ref DayCarry carry,
        ref Distributions spread,
        DaySummary summary
    )
    {
        if (row.YawSource == YawSource.None)
        {
            return;
        }

        Span<float> moves = spread.Moves;
        for (var size = 0; size < sizes.Length; size++)
        {
            moves[size] += sizes[size];
        }

        var windTurnDeg = carry.Stay.Step(row.Interval, row.YawSource, ref spread);
        if (row.YawSource == YawSource.IntervalMeans && row.State == TurbineState.Normal && double.IsNaN(row.Interval[Signal.YawCount]))
        {
            summary.Sums.SteeredHours += row.Interval.Hours;
            summary.Sums.SteeredTurningHours += row.YawTravelDeg > 0 ? row.Interval.Hours : 0;
            summary.Sums.SteeredTravelDeg += row.YawTravelDeg;
            summary.Sums.SteeredWindTurnDeg += windTurnDeg;
        }
    }

    // A coarse mean fills the hours that it covers. What reaches past midnight stands in for what the day before left of the first.
    private static void AddHours(in AssessedInterval row, ref Distributions spread)
    {
        var expected = !double.IsNaN(row.ExpectedKw + row.AnemometerKw + row.SoundWindMs);
        var powered = !double.IsNaN(row.PowerKw);
        var hour = (int)(row.Interval.TimeMs % EventTime.DayMs / EventTime.HourMs);
        var roomS = (double)(EventTime.HourMs - (row.Interval.TimeMs % EventTime.HourMs)) / EventTime.SecondMs;
        for (var leftS = row.Interval.DurationS; leftS > 0; hour = (hour + 1) % Distributions.HoursPerDay)
        {
            var hours = (float)(Math.Min(leftS, roomS) / SecondsPerHour);
            if (powered)
            {
                spread.PowerHours[hour] += hours;
            }

            if (expected)
            {
                spread.ExpectedHours[hour] += hours;
                spread.ExpectedKwh[hour] += hours * (float)row.ExpectedKw;
            }
            else if (powered)
            {
                spread.NoExpectationHours[hour] += hours;
            }

            leftS -= roomS;
            roomS = SecondsPerHour;
        }
    }

    private static void AddWind(in AssessedInterval row, ref Distributions spread)
    {
        var windMs = row.SoundWindMs;
        if (double.IsNaN(windMs))
        {
            return;
        }

        var hours = (float)row.Interval.Hours;
        spread.WindHours[Math.Min(Distributions.WindBins - 1, (int)(windMs / WindGrid.StepMs))] += hours;
        if (Reading.DirectionDeg(row.Interval) is var directionDeg && !double.IsNaN(directionDeg))
        {
            var sector = Angle.Sector(directionDeg);
            spread.RoseHours[sector] += hours;
            spread.RoseWindRun[sector] += hours * (float)windMs;
        }
    }
}
