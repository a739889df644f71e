using Twin.Core.Compare;

namespace Twin.Core.Analyses.Shifts;

/// <summary>
/// Adds up days of evidence until they are more than chance. It keeps five of Page's cumulative sums: for a drop and
/// a rise of the energy ratio, for a high and a low wind reading, and for the recovery from a shift. Each is
/// <code>
/// S = max(0, S + weight × clamp(excess − allowance, −0.125, 0.075))
/// </code>
/// A sum also grows on a small offset that lasts for months, so a drop must have a least size as well.
/// </summary>
internal sealed class ShiftDetector
{
    private const double WindRaiseSum = 0.15;
    private const double ClearSum = 0.15;

    // Turbines wander against each other by 2 or 3 % for months. That adds up in the end, but is no drop to act on.
    private const double LeastSizeInAllowances = 1.5;

    // A shift is over once it has shrunk to this share of its size.
    private const double RecoveredShare = 0.4;

    private Cusum drop;
    private Cusum rise;
    private Cusum windHigh;
    private Cusum windLow;
    private Cusum recovery;

    /// <summary>Whether no day so far may yet turn out to be the start of a shift.</summary>
    public bool IsQuiet => drop.Sum + rise.Sum + windHigh.Sum + windLow.Sum == 0;

    public bool SeemsToRise => rise.Sum >= ShiftEvidence.LeastRaiseSum / 2;

    /// <summary>1 once the wind reads high beyond chance, −1 once it reads low, and otherwise 0.</summary>
    public int WindSign
    {
        get
        {
            if (Math.Max(windHigh.Sum, windLow.Sum) < WindRaiseSum)
            {
                return 0;
            }

            return windHigh.Sum > windLow.Sum ? 1 : -1;
        }
    }

    public double RecoverySum => recovery.Sum;

    public bool HasRecovered => recovery.Sum >= ClearSum;

    /// <summary>Whether a mean drop is worth an alert: 1.5 allowances, or 2.5 % more than one if that is less.</summary>
    public static bool IsLargeEnough(double meanDrop, StepLimits limits) =>
        meanDrop > Math.Min(LeastSizeInAllowances * limits.Allowance, limits.Allowance + (Cusum.StepLimit / 4));

    public bool HasDropped(StepLimits limits) => drop.Sum >= limits.RaiseSum;

    public bool HasRisen(StepLimits limits) => rise.Sum >= limits.RaiseSum;

    public void AddRatio(ObservedDay day, StepLimits limits)
    {
        drop.Step(day.Drop, limits.Allowance, day.Weight);

        // Against a single peer, a rise cannot be told from that peer's drop.
        rise.Step(day.Peers > 1 ? -day.Drop : 0, limits.Allowance, day.Weight);
    }

    public void AddWind(double excess, double allowance)
    {
        windHigh.Step(excess, allowance, 1);
        windLow.Step(-excess, allowance, 1);
    }

    /// <summary>A day counts towards recovery by how far it lies under 40 % of the shift, or under the least level if that is higher.</summary>
    /// <param name="size">The mean excess of the shift, with its sign.</param>
    public void AddRecovery(double excess, double size, double leastLevel, double weight)
    {
        var level = Math.Max(RecoveredShare * Math.Abs(size), leastLevel);
        recovery.Step(-Math.Sign(size) * excess, -level, weight);
    }

    public void ForgetDrop() => drop = default;

    public void ForgetRise() => rise = default;

    public void ForgetWind()
    {
        windHigh = default;
        windLow = default;
    }
}
