using System.Runtime.CompilerServices;

namespace Twin.Core.Performance;

/// <summary>
/// How the turbine has lately run against its twin. Ice and curtailment are judged from there, or a turbine that has
/// aged, or whose anemometer has drifted, would seem iced on every cold day, and one with a pitch offset would seem curtailed.
/// </summary>
internal record struct RecentLevel
{
    // About a week at partial load.
    private const double MemoryIntervals = 500;
    private const double LargestStep = 0.4;

    // A loss of efficiency shows in full up to this far below rated power, and not at all at rated power. A gain fades sooner.
    private const double LossKneeShare = 0.02;
    private const double GainKneeShare = 0.5;

    // Pitch is steady in light wind, so half a day shows where it rests.
    private const double PitchMemoryIntervals = 72;
    private const double LargestPitchStepDeg = 5;

    // Single precision forgets a late sample within months, where a double would have all later days recomputed.
    private float excess;
    private float pitchExcessDeg;

    /// <summary>How far above the reference's the pitch has lately rested.</summary>
    public readonly double RaisedPitchDeg => Math.Max(0, pitchExcessDeg);

    /// <summary>The expectation, moved by the recent level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double UsualKw(double expectedKw, double ratedKw) =>
        expectedKw * (1 + (excess * Math.Clamp((1 - (expectedKw / ratedKw)) / (excess < 0 ? LossKneeShare : GainKneeShare), 0, 1)));

    /// <summary>For an interval of normal running.</summary>
    public void Step(in AssessedInterval row, double ratedKw, Habits? habits)
    {
        if (OperatingRange.IsPartialLoad(row.ExpectedKw, ratedKw))
        {
            excess += (float)(Math.Clamp((row.PowerKw / row.ExpectedKw) - 1 - excess, -LargestStep, LargestStep) / MemoryIntervals);
        }

        var excessDeg = OperatingRange.IsLightLoad(row.ExpectedKw, ratedKw)
            ? habits?.PitchExcessDeg(row.Interval, ratedKw) ?? double.NaN
            : double.NaN;
        if (!double.IsNaN(excessDeg))
        {
            pitchExcessDeg += (float)(
                Math.Clamp(excessDeg - pitchExcessDeg, -LargestPitchStepDeg, LargestPitchStepDeg) / PitchMemoryIntervals
            );
        }
    }
}
