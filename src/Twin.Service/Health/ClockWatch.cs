using Twin.Core.Packing;
using Twin.Core.Telemetry;

namespace Twin.Service.Health;

/// <summary>Notices a turbine's clock going wrong: stamps that lie ahead of the service's, and values that keep being replaced.</summary>
internal sealed class ClockWatch
{
    // A correction or two is an operator's work.
    private const int ManyReplaced = 5;
    private const long RememberedMs = EventTime.HourMs;

    // History that is loaded or caught up on comes faster than the clock runs. A clock that is merely behind keeps its lag.
    private const long BehindMs = 5 * EventTime.MinuteMs;
    private const long SteadyWithinMs = EventTime.MinuteMs;

    private long newestMs;
    private (long SinceMs, long LagMs)? behind;
    private long? steppedBackAtMs;
    private long previousMs;
    private int replaced;
    private int replacedInPlace;
    private long replacedAtMs;

    /// <summary>The problem that the status shows.</summary>
    public string? Reported { get; set; }

    public void Note(long timeMs, Arrival arrival, long receivedMs)
    {
        if (arrival == Arrival.Replacement)
        {
            if (receivedMs - replacedAtMs > RememberedMs)
            {
                replaced = 0;
                replacedInPlace = 0;
            }

            replaced++;
            replacedInPlace += timeMs == previousMs ? 1 : 0;
            replacedAtMs = receivedMs;
        }

        previousMs = timeMs;
        NoteLag(timeMs, receivedMs);
    }

    /// <param name="earlyFromMs">The first stamp that lies ahead of the clock, if any does.</param>
    public string? Problem(TurbineId turbine, long? earlyFromMs, long nowMs)
    {
        if (earlyFromMs is not null)
        {
            return $"The clock of {turbine} is ahead: it has sent stamps that lie in the future. "
                + "They are kept, and count only once their time has come. "
                + "Check its clock, and the source's TimeZone.";
        }

        if (replaced < ManyReplaced || nowMs - replacedAtMs > RememberedMs)
        {
            return nowMs - steppedBackAtMs <= RememberedMs
                ? $"The clock of {turbine} seems to have stepped back: its values now fall among earlier ones, "
                    + "and are averaged with them. Check its clock, and the source's TimeZone."
                : null;
        }

        return 2 * replacedInPlace > replaced
            ? $"The clock of {turbine} seems to stand still: new values keep coming with one stamp, and each replaces the last. "
                + "Check its clock."
            : $"The clock of {turbine} seems to have stepped back: many of its values were replaced by others with the same stamps. "
                + "Unless its history was corrected on purpose, check its clock, and that no other turbine sends under its name.";
    }

    // Stamps in milliseconds seldom collide, so a step back need not replace anything.
    private void NoteLag(long timeMs, long receivedMs)
    {
        var lagMs = receivedMs - timeMs;
        if (timeMs > newestMs - BehindMs)
        {
            newestMs = Math.Max(newestMs, timeMs);
            behind = null;
        }
        else if (behind is not { } known || Math.Abs(lagMs - known.LagMs) > SteadyWithinMs)
        {
            behind = (receivedMs, lagMs);
        }
        else if (receivedMs - known.SinceMs >= BehindMs)
        {
            steppedBackAtMs = receivedMs;
        }
    }
}
