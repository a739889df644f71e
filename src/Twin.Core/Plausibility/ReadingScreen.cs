using System.Runtime.CompilerServices;
using Twin.Core.Telemetry;

namespace Twin.Core.Plausibility;

/// <summary>
/// Takes the readings that cannot be real out of a turbine's intervals, before any method sees them: those that are not
/// <see cref="Plausible"/>, a power limit that the power disproves, and a thermometer that is stuck in frost. It takes
/// the intervals in order, and is carried across days.
/// </summary>
internal record struct ReadingScreen
{
    // Power needs a moment to follow a new limit. One that it exceeds this far for this long is in another unit, or unused.
    private const double DisprovingMultiple = 2;
    private const double DisprovingMarginKw = 10;
    private const int DisprovingIntervals = 3;

    // A thermometer that is stuck in the cold turns off every method that avoids ice. No frost is this steady.
    private const double FrostBelowC = 3;
    private const double LongestSteadyFrostHours = 48;

    private int exceededRun;
    private double impossibleKw;
    private double disprovedLimitKw;
    private double frostC;
    private double steadyFrostHours;

    /// <summary>Makes those readings missing, and returns their signals.</summary>
    public SignalSet Apply(ref Interval interval, PowerRange power)
    {
        SignalSet rejected = default;
        var powerKw = interval[Signal.PowerKw];
        for (var signal = (Signal)0; (int)signal < Signals.Count; signal++)
        {
            if (!double.IsNaN(interval[signal]) && !Plausible.IsPossibleMean(interval, signal, power))
            {
                Reject(ref interval, signal, ref rejected);
            }
        }

        // A saturated register gives the very same number in any wind.
        impossibleKw = rejected.Has(Signal.PowerKw) ? powerKw : impossibleKw;
        if (powerKw == impossibleKw && powerKw > power.MostInLightWindKw)
        {
            Reject(ref interval, Signal.PowerKw, ref rejected);
        }

        if (IsLimitDisproved(interval[Signal.PowerLimitKw], interval[Signal.PowerKw]))
        {
            Reject(ref interval, Signal.PowerLimitKw, ref rejected);
        }

        if (IsStuckInFrost(interval[Signal.TemperatureC], interval.Hours))
        {
            Reject(ref interval, Signal.TemperatureC, ref rejected);
        }

        return rejected;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Reject(ref Interval interval, Signal signal, ref SignalSet rejected)
    {
        interval[signal] = double.NaN;
        rejected = rejected.With(signal);
    }

    private bool IsLimitDisproved(double limitKw, double powerKw)
    {
        if (double.IsNaN(limitKw))
        {
            return false;
        }

        if (powerKw > (DisprovingMultiple * limitKw) + DisprovingMarginKw)
        {
            exceededRun = Math.Min(DisprovingIntervals, exceededRun + 1);
            disprovedLimitKw = Math.Max(disprovedLimitKw, limitKw);
            return true;
        }

        // A standstill cannot exceed a limit, so a disproved one stays so until it reads far higher.
        if (exceededRun == DisprovingIntervals && limitKw <= DisprovingMultiple * disprovedLimitKw)
        {
            return true;
        }

        exceededRun = 0;
        disprovedLimitKw = 0;
        return false;
    }

    private bool IsStuckInFrost(double temperatureC, double hours)
    {
        if (double.IsNaN(temperatureC))
        {
            return false;
        }

        if (temperatureC >= FrostBelowC || temperatureC != frostC)
        {
            frostC = Math.Min(temperatureC, FrostBelowC);
            steadyFrostHours = 0;
            return false;
        }

        steadyFrostHours = Math.Min(LongestSteadyFrostHours, steadyFrostHours + hours);
        return steadyFrostHours == LongestSteadyFrostHours;
    }
}
