using Twin.Core.Numerics;

namespace Twin.Core.Compare;

/// <summary>What one day says to a <see cref="Detector"/>.</summary>
/// <param name="Excess">How far the figure lies from what is usual, towards the side that is watched.</param>
/// <param name="Allowance">The excess that a sound turbine may show for weeks. It follows from the measured noise.</param>
/// <param name="Weight">How much the day says, where 1 is a usual day.</param>
internal readonly record struct Evidence(int Day, double Excess, double Allowance, double Weight = 1)
{
    /// <summary>Takes the place of the weight on a day within the allowance. It is less on a day on which a fault can hide.</summary>
    public double WeightAgainst { get; init; } = Weight;

    /// <summary>
    /// Whether what is usual is learned anew from this day on, as after a repair. The day then ends all that went before.
    /// </summary>
    public bool BeginsAnew { get; init; }

    /// <summary>The same day as evidence that the figure has come back below the level. All is mirrored, the two weights too.</summary>
    public Evidence OfRecoveryTo(double level) => new(Day, -Excess, -level, WeightAgainst) { WeightAgainst = Weight };
}

/// <summary>How much evidence a <see cref="Detector"/> needs, in the unit of its figure.</summary>
/// <param name="RaiseSum">The sum of the days' steps that is enough.</param>
/// <param name="MostStep">One wild day must not decide, so a day of weight 1 adds at most this.</param>
internal readonly record struct DetectorLimits(double RaiseSum, double MostStep)
{
    /// <summary>And it takes away at most this.</summary>
    public double MostStepBack { get; init; } = MostStep;

    /// <summary>Where the sum stops growing, for a caller that waits for more than the sum.</summary>
    public double MostSum { get; init; } = double.PositiveInfinity;

    /// <summary>In <see cref="Detector.Find"/>, an episode lasts while the excess is above this share of the allowance.</summary>
    public double ClearingShare { get; init; } = 1;

    /// <summary>In <see cref="Detector.Find"/>, evidence is this many days old at most when more is added to it.</summary>
    public int LongestGapDays { get; init; } = int.MaxValue;

    /// <summary>For a noisier figure. Its steps grow with its sum, so that a large change takes no more days.</summary>
    public DetectorLimits ScaledTo(double raiseSum) =>
        this with
        {
            RaiseSum = raiseSum,
            MostStep = MostStep * raiseSum / RaiseSum,
            MostStepBack = MostStepBack * raiseSum / RaiseSum,
        };
}

/// <summary>
/// Adds up days of evidence until they are more than chance, by the cumulative sum of E. S. Page, "Continuous inspection
/// schemes" (Biometrika, 1954):
/// <code>
/// S = max(0, S + weight × clamp(excess − allowance, −most step back, most step))
/// </code>
/// It watches one side. Its weakness is that a small excess which lasts for months adds up as a large one does in days.
/// </summary>
internal struct Detector
{
    public double Sum { get; private set; }

    /// <summary>The day on which the sum last left 0.</summary>
    public int OnsetDay { get; private set; }

    /// <summary>Whether no day so far may yet turn out to be the start of a step.</summary>
    public readonly bool IsQuiet => Sum == 0;

    /// <summary>
    /// The times in which the figure lay beyond its allowance. Each clears once as much evidence of recovery has added up.
    /// </summary>
    public static Episodes Find(IEnumerable<Evidence> days, DetectorLimits limits)
    {
        var found = new Episodes();
        Detector detector = default;
        var lastDay = 0;
        foreach (var day in days)
        {
            if (day.BeginsAnew || (!found.IsOpen && day.Day - lastDay > limits.LongestGapDays))
            {
                detector = default;
            }

            lastDay = day.Day;
            var turns = found.IsOpen;
            if (!day.BeginsAnew)
            {
                turns = detector.Add(found.IsOpen ? day.OfRecoveryTo(limits.ClearingShare * day.Allowance) : day, limits);
            }

            if (turns)
            {
                found.Turn(detector.OnsetDay, day.Day);
                detector = default;
            }
        }

        return found;
    }

    /// <summary>The index of the most likely start of a step up: that from which (Σ weight × value)² / Σ weight is largest.</summary>
    public static int LikeliestOnset(List<DayValue> days)
    {
        WeightedMean since = default;
        double best = 0;
        var onset = days.Count - 1;
        for (var i = days.Count - 1; i >= 0; i--)
        {
            since.Add(days[i].Value, days[i].Weight);
            var likelihood = since.Sum * since.Sum / since.Weight;
            if (since.Sum > 0 && likelihood > best)
            {
                best = likelihood;
                onset = i;
            }
        }

        return onset;
    }

    /// <returns>Whether the sum is now enough.</returns>
    public bool Add(Evidence day, DetectorLimits limits)
    {
        if (IsQuiet)
        {
            OnsetDay = day.Day;
        }

        var step = Math.Clamp(day.Excess - day.Allowance, -limits.MostStepBack, limits.MostStep);
        Sum = Math.Clamp(Sum + (step * (step < 0 ? day.WeightAgainst : day.Weight)), 0, limits.MostSum);
        return Sum >= limits.RaiseSum;
    }
}
