using Twin.Core.Analyses.Comparisons;
using Twin.Core.Days;
using Twin.Core.Directions;

namespace Twin.Core.Analyses.Causes;

internal enum JumpKind
{
    Undecided,
    MovedVane,
    ResetEncoder,

    /// <summary>Output rose with it, as when a vane is set right.</summary>
    Realigned,
}

/// <summary>
/// What a jump in direction was. If the vane has moved, the rotor follows it out of the wind, and output falls by cos² of the
/// jump. If the encoder was reset, output stays. With e that fall, and m the measured one with its SD, the odds for the vane are
/// <code>
/// ln odds = (m − e/2) × e / SD²
/// </code>
/// and they decide at ±2, which is about 7 to 1. A jump under about 10° costs too little to be told from chance.
/// </summary>
/// <param name="Step">The change in output over the days that were looked at.</param>
/// <param name="DecidedDay">The first day on which the odds stood as they do now, or the last that can still decide them.</param>
internal sealed record YawJump(JumpKind Kind, BeforeAndAfter Sides, Contrast Contrast, OutputStep Step, int DecidedDay)
{
    public static YawJump Of(TurbineTwin twin, Neighbours neighbours, DirectionJump jump)
    {
        var jumps = twin.Directions.Jumps;
        var nextDay = jumps.FirstOrDefault(other => other.Day > jump.Day)?.Day ?? int.MaxValue;
        var lastDay = Math.Min(jump.Day + CauseLimits.MostJumpDays, nextDay - 1);
        var firstDay = Math.Max(jump.Day - OutputLimits.MostDaysBack, jumps.LastOrDefault(other => other.Day < jump.Day)?.Day ?? 0);
        var before = neighbours.SoundlyMeasuredDays(twin, new DayRange(firstDay, jump.Day - 1)).TakeLast(CauseLimits.MostJumpDays);
        var sides = new BeforeAndAfter(
            twin,
            neighbours,
            jump.Day,
            [.. before],
            [.. neighbours.SoundlyMeasuredDays(twin, new DayRange(jump.Day, lastDay))]
        );
        var contrast = Contrast.OfOutput(sides);
        var kind = KindOf(twin, jump, contrast);
        var decidedDay =
            kind == JumpKind.Undecided
                ? lastDay
                : contrast
                    .After.Where((_, index) => KindOf(twin, jump, contrast with { After = contrast.After[..(index + 1)] }) == kind)
                    .First()
                    .Day;
        return new YawJump(kind, sides, contrast, new OutputStep(twin, contrast), Math.Max(decidedDay, jump.FoundDay));
    }

    /// <summary>Whether the direction has jumped more often in the year round that jump than a fault and its repair explain.</summary>
    public static bool KeepsJumping(TurbineTwin twin, DirectionJump jump) =>
        twin.Directions.Jumps.Count(other => Math.Abs(other.Day - jump.Day) <= OutputLimits.MostDaysBack / 2) > CauseLimits.JumpsOfOneFault;

    private static JumpKind KindOf(TurbineTwin twin, DirectionJump jump, Contrast contrast)
    {
        if (contrast.Before.Count < CauseLimits.LeastDays || contrast.After.Count < CauseLimits.LeastDays)
        {
            return JumpKind.Undecided;
        }

        // With an encoder that keeps jumping, one of its jumps will sooner or later meet a change in output.
        var step = new OutputStep(twin, contrast);
        var expected = jump.DropIfMisaligned;
        var logOdds = (Math.Abs(step.Size) - (expected / 2)) * expected / (step.Sd * step.Sd);
        if (logOdds >= OutputLimits.DecidingLogOdds && !KeepsJumping(twin, jump))
        {
            return step.Size < 0 ? JumpKind.MovedVane : JumpKind.Realigned;
        }

        var againstVane = (-step.Size - (expected / 2)) * expected / (step.Sd * step.Sd);
        return againstVane <= -OutputLimits.DecidingLogOdds ? JumpKind.ResetEncoder : JumpKind.Undecided;
    }
}
