using System.Runtime.InteropServices;
using Twin.Core.Numerics;
using Twin.Core.Packing;
using Twin.Core.Telemetry;

namespace Twin.Core.RollUps;

/// <summary>
/// Finds yaw moves in fast nacelle positions. A step belongs to a move when the nacelle gets somewhere in the seconds
/// around it, so a sensor that jitters in place adds nothing, and within a move its noise cancels.
/// </summary>
internal sealed class MoveDetector
{
    // On real one-second logs, a pause longer than this separates two moves.
    private const long PauseMs = 10 * EventTime.SecondMs;

    private const long LookAroundMs = 4 * EventTime.SecondMs;

    // Just above the one-degree flicker of usual encoders. One that is seen to flicker by more, up to the limit, raises it.
    private const double LeastMoveDeg = 1.1;
    private const double CoarsestStepDeg = 3;

    // For white noise, the median second difference is 1.65 SD. This asks for about 4.5 SD of a difference.
    private const double NoiseMultiple = 4;

    // White noise reverses two steps in three, and a noisy sensor on a nacelle that turns half of the time still one in three.
    private const double LeastReversalShare = 0.1;

    // Drives turn at 0.3 to 1 °/s. Anything much faster is a bad reading or a reset of north.
    private const double FastestDegPerS = 5;

    // A logger that repeats a position for some seconds then catches up in one step. A step to or from exactly 0 is a dropout.
    private const double LargestCatchUpDeg = 20;

    private readonly List<long> times = [];
    private readonly List<double> positions = [];
    private readonly List<double> scratch = [];

    /// <summary>Sets the interval's travel and moves from the samples in [start, stop) and their context.</summary>
    public void Measure(SampleSeries samples, int start, int stop, ref Interval interval)
    {
        if (
            !Unwrap(
                samples,
                Math.Max(0, start - RollUp.ContextSamples),
                Math.Min(samples.Count, stop + RollUp.ContextSamples),
                interval.TimeMs
            )
        )
        {
            return;
        }

        interval.Marks |= IntervalMarks.YawMeasured;

        // Between readings that are further apart than a pause, a bend is a move and says nothing of the sensor.
        var dense = times[^1] - times[0] <= PauseMs * times.Count;
        var noiseDeg = dense && OftenTurnsBack() ? MedianSecondDifference() : 0;
        var flickerDeg = dense ? FlickerDeg() : 0;
        var thresholdDeg = flickerDeg > 0 ? LeastMoveDeg * Math.Max(1, flickerDeg) : Math.Max(LeastMoveDeg, NoiseMultiple * noiseDeg);
        var (fromMs, toMs) = (interval.TimeMs, interval.TimeMs + EventTime.SlotMs);
        int direction = 0,
            first = 0,
            last = 0;
        for (var i = 1; i <= times.Count; i++)
        {
            // Most of the time the nacelle rests, and a step that goes nowhere starts no move.
            if (direction == 0 && i < times.Count && positions[i] == positions[i - 1])
            {
                continue;
            }

            var heading = i < times.Count ? Heading(i, thresholdDeg, LookAroundMs) : 0;
            if (heading == 0 && noiseDeg == 0 && i < times.Count && positions[i] != positions[i - 1])
            {
                // A slow drive on a coarse encoder takes longer to get anywhere.
                heading =
                    Math.Sign(positions[i] - positions[i - 1]) is var step && step == Heading(i, thresholdDeg, PauseMs) && IsOneWay(i, step)
                        ? step
                        : 0;
            }

            var paused = i == times.Count || times[i - 1] - times[last] > PauseMs;
            if (direction != 0 && (paused || heading == -direction))
            {
                // A reversal is seen late; the turning point is where one move ends and the next begins.
                last = Extreme(first, heading == -direction && !paused ? i : last, direction, thresholdDeg);
                Count(first, last, direction, fromMs, toMs, ref interval);
                direction = 0;
                first = paused ? i - 1 : last;
            }
            else if (direction == 0)
            {
                first = i - 1;
            }

            if (heading != 0 && (direction == heading || direction == 0))
            {
                // A step that goes nowhere neither starts a move nor ends a pause.
                if (positions[i] != positions[i - 1])
                {
                    (direction, last) = (heading, i);
                }
            }
        }
    }

    private void Count(int first, int last, int direction, long fromMs, long toMs, ref Interval interval)
    {
        var sizeDeg = direction * (positions[last] - positions[first]);
        if (sizeDeg <= 0)
        {
            return;
        }

        double travelDeg = 0;
        for (var i = first + 1; i <= last; i++)
        {
            travelDeg += times[i] >= fromMs && times[i] < toMs ? direction * (positions[i] - positions[i - 1]) : 0;
        }

        interval.YawTravelDeg += Math.Max(0, travelDeg);
        ref var count = ref interval.YawMoves[MoveSizes.ClassOf(sizeDeg)];
        if (times[first + 1] >= fromMs && times[first + 1] < toMs && count < byte.MaxValue)
        {
            count++;
        }
    }

    // Where the move got furthest. Taking the very furthest reading would add the sensor's noise to every move.
    private int Extreme(int first, int last, int direction, double thresholdDeg)
    {
        var furthest = first;
        for (var i = first; i <= last; i++)
        {
            furthest = direction * (positions[i] - positions[furthest]) > 0 ? i : furthest;
        }

        return direction * (positions[furthest] - positions[last]) < thresholdDeg / 4 ? last : furthest;
    }

    // +1 or −1 if the nacelle turns that way around the step into the index, otherwise 0.
    private int Heading(int index, double thresholdDeg, long aroundMs)
    {
        int from = index - 1,
            to = index;
        while (from > 0 && times[index - 1] - times[from - 1] <= aroundMs)
        {
            from--;
        }

        while (to < times.Count - 1 && times[to + 1] - times[index] <= aroundMs)
        {
            to++;
        }

        var turnDeg = positions[to] - positions[from];
        return Math.Abs(turnDeg) > thresholdDeg ? Math.Sign(turnDeg) : 0;
    }

    // Whether the nearest step on either side, within a pause, goes the same way: flicker goes back.
    private bool IsOneWay(int index, int direction)
    {
        foreach (var side in (ReadOnlySpan<int>)[-1, 1])
        {
            var at = index + side;
            while (at > 0 && at < times.Count && Math.Abs(times[at] - times[index]) <= PauseMs && positions[at] == positions[at - 1])
            {
                at += side;
            }

            if (
                at > 0
                && at < times.Count
                && Math.Abs(times[at] - times[index]) <= PauseMs
                && direction * (positions[at] - positions[at - 1]) < 0
            )
            {
                return false;
            }
        }

        return true;
    }

    // The encoder's step, if all that it ever takes back at the very next reading is one step. Otherwise 0.
    private double FlickerDeg()
    {
        double largestDeg = 0,
            finestDeg = CoarsestStepDeg;
        for (var i = 2; i < positions.Count; i++)
        {
            var stepDeg = Math.Abs(positions[i - 1] - positions[i - 2]);
            finestDeg = stepDeg > 0 ? Math.Min(finestDeg, stepDeg) : finestDeg;
            largestDeg =
                stepDeg <= CoarsestStepDeg && positions[i] - positions[i - 2] is > -1e-6 and < 1e-6
                    ? Math.Max(largestDeg, stepDeg)
                    : largestDeg;
        }

        return largestDeg < 1.5 * finestDeg ? largestDeg : 0;
    }

    // Collects the positions as one continuous angle, with no wrap at north, no spike and no jump across a gap.
    // Returns false if the slot holds no two positions close enough in time.
    private bool Unwrap(SampleSeries samples, int start, int stop, long slotMs)
    {
        times.Clear();
        positions.Clear();
        var column = samples.Column(Signal.NacellePositionDeg);
        var measured = false;
        double previousDeg = 0;
        for (var i = start; i < Math.Min(stop, column.Length); i++)
        {
            if (double.IsNaN(column[i]))
            {
                continue;
            }

            var timeMs = samples.TimesMs[i];
            double positionDeg = 0;
            if (times.Count > 0)
            {
                var gapMs = timeMs - times[^1];
                var turnDeg = Angle.Turn(previousDeg, column[i]);
                var possible =
                    Math.Abs(turnDeg) <= FastestDegPerS
                    || Math.Abs(turnDeg) <= FastestDegPerS * ((double)gapMs / EventTime.SecondMs)
                    || (
                        Math.Abs(turnDeg) <= LargestCatchUpDeg && previousDeg != 0 && IsCatchingUp(column[i..Math.Min(stop, column.Length)])
                    );

                // Slower positions are means, and a longer silence is a gap across which nothing is known.
                measured |= gapMs <= Cadence.FastMs && timeMs >= slotMs && timeMs < slotMs + EventTime.SlotMs;
                positionDeg = positions[^1] + (possible && gapMs <= Cadence.FastMs ? turnDeg : 0);
            }

            times.Add(timeMs);
            positions.Add(positionDeg);
            previousDeg = column[i];
        }

        return measured;
    }

    // Whether the position had been repeated, and the first of the readings that are left is repeated too.
    private bool IsCatchingUp(ReadOnlySpan<double> left) =>
        positions.Count > 1 && positions[^1] == positions[^2] && left.Length > 1 && left[1] == left[0] && left[0] != 0;

    // A nacelle that starts and stops all the time bends its course as noise does, but it keeps its direction.
    private bool OftenTurnsBack()
    {
        var reversals = 0;
        var direction = 0;
        for (var i = 1; i < positions.Count; i++)
        {
            var step = Math.Sign(positions[i] - positions[i - 1]);
            reversals += step * direction < 0 ? 1 : 0;
            direction = step != 0 ? step : direction;
        }

        return reversals >= LeastReversalShare * positions.Count;
    }

    // Zero both at rest and at a steady rate, so it measures the sensor's noise alone.
    private double MedianSecondDifference()
    {
        scratch.Clear();
        for (var i = 2; i < positions.Count; i++)
        {
            var bendDeg = Math.Abs(positions[i] - (2 * positions[i - 1]) + positions[i - 2]);
            if (bendDeg > 0)
            {
                scratch.Add(bendDeg);
            }
        }

        var rank = ((positions.Count - 2) / 2) - (positions.Count - 2 - scratch.Count);
        return rank < 0 || scratch.Count == 0 ? 0 : Quantile.Select(CollectionsMarshal.AsSpan(scratch), rank);
    }
}
