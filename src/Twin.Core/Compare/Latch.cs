namespace Twin.Core.Compare;

/// <summary>How much bad time in a row raises a <see cref="Latch"/>, and how much good time clears it, in the unit of its steps.</summary>
internal readonly record struct LatchLimits(double RaiseAfter, double ClearAfter);

/// <summary>
/// Raises after enough bad steps with no good one between, and clears after enough good ones with no bad one. A step that is
/// neither is simply not taken. While it is open it counts only recovery, so that days which carry it soon forget a late sample.
/// </summary>
internal record struct Latch
{
    // The steps in a row that speak against its present state.
    private float run;

    public bool IsOpen { get; private set; }

    /// <summary>The number of the first bad step, whether or not it has been raised yet. 0 while it is quiet.</summary>
    public int Onset { get; private set; }

    public readonly bool IsQuiet => !IsOpen && run == 0;

    /// <param name="at">The number of the step, such as its day.</param>
    /// <param name="length">How much the step counts, such as its minutes.</param>
    /// <returns>Whether this step raised or cleared it.</returns>
    public bool Step(bool bad, LatchLimits limits, int at = 0, double length = 1)
    {
        var onset = IsQuiet ? at : Onset;
        run = bad == IsOpen ? 0 : run + (float)length;
        var turns = run >= (IsOpen ? limits.ClearAfter : limits.RaiseAfter);
        if (turns)
        {
            IsOpen = bad;
            run = 0;
        }

        Onset = IsQuiet ? 0 : onset;
        return turns;
    }
}

/// <summary>A <see cref="Latch"/> over days, which keeps its episodes.</summary>
internal sealed class DailyLatch
{
    private Latch latch;

    public Episodes Episodes { get; } = [];

    public void Step(int day, bool bad, LatchLimits days)
    {
        if (latch.Step(bad, days, day))
        {
            Episodes.Turn(latch.Onset, day);
        }
    }
}
