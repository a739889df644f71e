using System.Runtime.CompilerServices;
using Twin.Core.Sums;
using Twin.Core.Telemetry;

namespace Twin.Core.Directions;

/// <summary>
/// Where a turbine took the wind to come from in each hour of a day, as it was received: nacelle plus vane, or whichever
/// direction it sends. It owes nothing to the twin, so that the twin can be corrected by what follows from it.
/// </summary>
internal struct Headings
{
    // Stored in hundredths of a degree from 1, so that 0 is unknown.
    private const double StepsPerDeg = 100;

    private ByHour steps;

    /// <summary>
    /// The day's mean of wind direction less heading. It stays the same through a jump that both signals make. NaN unless both are sent.
    /// </summary>
    public float WindLessHeadingDeg { get; private set; }

    /// <summary>NaN unless the turbine ran for most of the hour.</summary>
    public readonly double this[int hour] => steps[hour] == 0 ? double.NaN : (steps[hour] - 1) / StepsPerDeg;

    public static Headings Of(ReadOnlySpan<Interval> intervals)
    {
        Span<double> firstDeg = stackalloc double[Distributions.HoursPerDay];
        Span<Numerics.WeightedMean> turns = stackalloc Numerics.WeightedMean[Distributions.HoursPerDay];
        AngleMean windLessHeading = default;
        foreach (ref readonly var interval in intervals)
        {
            var headingDeg = HeadingDeg(interval);
            if (
                interval[Signal.PowerKw] > 0
                && interval[Signal.WindSpeedMs] >= DirectionLimits.LeastWindMs
                && !interval.IsExcluded
                && !double.IsNaN(headingDeg)
            )
            {
                var hour = (int)(interval.TimeMs % EventTime.DayMs / EventTime.HourMs);
                if (turns[hour].Weight == 0)
                {
                    firstDeg[hour] = headingDeg;
                    windLessHeading.Add(interval[Signal.WindDirectionDeg] - headingDeg);
                }

                turns[hour].Add(Angle.Turn(firstDeg[hour], headingDeg), interval.Hours);
            }
        }

        var headings = new Headings { WindLessHeadingDeg = (float)windLessHeading.Degrees };
        for (var hour = 0; hour < turns.Length; hour++)
        {
            if (turns[hour].Weight >= DirectionLimits.LeastShareOfHour)
            {
                headings.steps[hour] = (ushort)(1 + (StepsPerDeg * Angle.Normalize(firstDeg[hour] + turns[hour].Value)));
            }
        }

        return headings;
    }

    private static double HeadingDeg(in Interval interval)
    {
        var nacelleDeg = interval[Signal.NacellePositionDeg];
        if (double.IsNaN(nacelleDeg))
        {
            return interval[Signal.WindDirectionDeg];
        }

        return double.IsNaN(interval[Signal.VaneDeg]) ? nacelleDeg : nacelleDeg + interval[Signal.VaneDeg];
    }

    [InlineArray(Distributions.HoursPerDay)]
    private struct ByHour
    {
        private ushort first;
    }
}

/// <summary>By how much a day's directions read too far clockwise, in whole degrees.</summary>
internal readonly record struct DirectionOffset(int NacelleDeg, int WindDeg)
{
    public void TakeOutOf(ref Interval interval)
    {
        if (this != default)
        {
            interval[Signal.NacellePositionDeg] -= NacelleDeg;
            interval[Signal.WindDirectionDeg] -= WindDeg;
            interval.NormalizeAngles();
        }
    }

    public Interval PutBackInto(Interval interval)
    {
        new DirectionOffset(-NacelleDeg, -WindDeg).TakeOutOf(ref interval);
        return interval;
    }
}
