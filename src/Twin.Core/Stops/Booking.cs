using Twin.Core.Events;
using Twin.Core.Performance;
using Twin.Core.Telemetry;

namespace Twin.Core.Stops;

/// <summary>
/// Sets observations against claims, and gives each moment to the winner. A logged stop counts unless the turbine is seen to produce.
/// Any other time counts only where the telemetry shows a stop.
/// </summary>
internal static class Booking
{
    // Less than this is what is left between the last sample of an interval and its end.
    private const double LeastHours = 1e-4;

    /// <param name="observations">In order.</param>
    /// <param name="claims">By their start.</param>
    public static Stretch[] Of(ReadOnlySpan<Observation> observations, List<Claim> claims)
    {
        var sweep = new ClaimSweep(claims);
        var stretches = new List<Stretch>();
        var parts = new List<Part>();
        foreach (ref readonly var observed in observations)
        {
            Divide(observed, sweep, parts);
            if (parts.Count > 0 && LossOver(observed, parts) is { } wholeKwh)
            {
                foreach (var part in parts)
                {
                    stretches.Add(StretchOf(observed, part, wholeKwh * part.ShareOf(observed)));
                }
            }
        }

        return [.. stretches];
    }

    /// <summary>The observations of a day, and between them its gaps, in pieces that each lie within one slot.</summary>
    /// <param name="observer">As the day begins.</param>
    public static List<Observation> Observe(ReadOnlySpan<AssessedInterval> rows, TurbineModel model, Observer observer, int day)
    {
        var observations = new List<Observation>(EventTime.SlotsPerDay);
        foreach (ref readonly var row in rows)
        {
            if (row.Interval.DurationS > 0)
            {
                var before = observer;
                var observed = observer.Step(row, model);
                AddGap(before, observed.FromMs);
                observations.Add(observed);
            }
        }

        AddGap(observer, EventTime.StartOfDay(day + 1));
        return observations;

        // Before the turbine's first interval there is no gap.
        void AddGap(Observer before, long untilMs)
        {
            var fromMs = Math.Max(before.UntilMs, EventTime.StartOfDay(day));
            while (before.UntilMs > 0 && fromMs < untilMs)
            {
                var endMs = Math.Min(untilMs, EventTime.StartOfSlot(fromMs) + EventTime.SlotMs);
                observations.Add(new Observation(fromMs, endMs, before.RanAtMs, Activity.Gap));
                fromMs = endMs;
            }
        }
    }

    // The parts of the observation that belong on the timeline.
    private static void Divide(in Observation observed, ClaimSweep sweep, List<Part> parts)
    {
        parts.Clear();
        for (var fromMs = observed.FromMs; fromMs < observed.UntilMs; )
        {
            var (winner, untilMs) = sweep.At(fromMs, observed.RanAtMs);
            var part = new Part(fromMs, Math.Min(untilMs, observed.UntilMs), winner);
            fromMs = part.UntilMs;
            if (parts is [.., var last] && last.Winner == winner && last.UntilMs == part.FromMs)
            {
                parts[^1] = last with { UntilMs = part.UntilMs };
            }
            else if (part.IsLoggedStop || (observed.ShowsStandstill && winner?.Rank != ClaimRank.Exclusion))
            {
                parts.Add(part);
            }
        }
    }

    // What the whole interval would lose at the rate of its stopped parts. Null where the telemetry rules those out.
    private static double? LossOver(in Observation observed, List<Part> parts)
    {
        if (observed.Activity != Activity.Producing)
        {
            return observed.Activity == Activity.Excluded ? null : observed.LostKwh;
        }

        // A mean above zero leaves room for a stop in part of the interval, but not in all of it, nor in more than its energy allows.
        var share = (double)parts.Sum(part => part.UntilMs - part.FromMs) / (observed.UntilMs - observed.FromMs);
        if (share >= 1 || share > observed.MostStoppedShare)
        {
            return null;
        }

        return Math.Max(0, Math.Min(observed.LostKwh / share, observed.ExpectedKwh));
    }

    private static Stretch StretchOf(in Observation observed, Part part, double lostKwh)
    {
        var sampledHours = observed.Hours * part.ShareOf(observed);
        var stretch = new Stretch(part.FromMs, part.UntilMs, part.Winner?.Cause, observed.RanAtMs, observed.Activity, observed.State)
        {
            LostKwh = lostKwh,
            GoodWindHours = observed.ShowsStandstill && observed.InGoodWind ? sampledHours : 0,
        };
        var isSeenStop = observed.Activity == Activity.Stopped && stretch.IsStop && part.Winner?.Rank != ClaimRank.RunUp;
        if (!part.IsLoggedStop && !isSeenStop)
        {
            return stretch;
        }

        var hours = part.IsLoggedStop ? (double)(part.UntilMs - part.FromMs) / EventTime.HourMs : sampledHours;
        var unmeasuredHours = observed.IsLossKnown ? hours - sampledHours : hours;
        return stretch with
        {
            Hours = hours,
            UnseenHours = observed.State == TurbineState.SensorFault ? hours : hours - sampledHours,
            UnmeasuredHours = unmeasuredHours < LeastHours ? 0 : unmeasuredHours,
        };
    }

    private readonly record struct Part(long FromMs, long UntilMs, Claim? Winner)
    {
        public bool IsLoggedStop => Winner is { IsDowntime: true };

        public double ShareOf(in Observation observed) => (double)(UntilMs - FromMs) / (observed.UntilMs - observed.FromMs);
    }
}
