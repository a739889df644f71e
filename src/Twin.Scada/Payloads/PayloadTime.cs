using Twin.Core.Telemetry;
using Twin.Scada.Options;
using Twin.Scada.Times;

namespace Twin.Scada.Payloads;

/// <summary>Turns the time of a payload's sample into the start of its period in UTC.</summary>
/// <param name="formatKey">The setting that gives the format, for a message to name.</param>
internal sealed class PayloadTime(ReadOptions options, string formatKey)
{
    /// <summary>A sample this near to the clock is live, and the clock tells which pass of a repeated hour it is in.</summary>
    private const long LiveWithinMs = 25 * EventTime.MinuteMs;

    private readonly StampFormat format = options.GivenFormat();
    private readonly Zone zone = options.GivenZone() ?? Zone.Utc;
    private readonly long periodMs = (long)Math.Round((options.PeriodSeconds ?? ReadOptions.DefaultPeriodSeconds) * EventTime.SecondMs);
    private RepeatedHour? repeatedHour;
    private long latestMs;

    public void BeginPayload(long nowMs)
    {
        repeatedHour = null;
        latestMs = nowMs + Limits.AheadOfClockMs;
    }

    /// <summary>Returns the problem, or null.</summary>
    /// <param name="date">Empty unless the date has a key of its own.</param>
    /// <param name="time">The whole stamp, or the time of day.</param>
    /// <param name="atEnd">What the sample says of its stamp, which overrides the setting.</param>
    /// <param name="timeMs">The start of the period.</param>
    public string? Read(ReadOnlySpan<char> date, ReadOnlySpan<char> time, bool? atEnd, out long timeMs)
    {
        timeMs = 0;
        Stamp clock = default;
        var text = time.IsEmpty || (!date.IsEmpty && StampText.TryParseClock(time, out clock)) ? date : time;
        if (!format.TryRead(text, serials: false, out var stamp))
        {
            return format.Order == DateOrder.Unknown && StampText.IsStamp(text)
                ? $"the time {SafeText.Quote(text)} does not show whether the day or the month is first; send ISO 8601, or set {formatKey}"
                : $"the time {SafeText.Quote(text)} is neither ISO 8601 nor Unix time";
        }

        stamp = stamp.At(clock);
        timeMs = stamp.IsUtc ? stamp.Ms : ToUtc(stamp.Ms);
        timeMs -= (atEnd ?? options.StampsAtEnd) == true ? periodMs : 0;
        return StampRange.Problem(timeMs, latestMs);
    }

    private long ToUtc(long wallMs)
    {
        var (firstMs, secondMs, _) = zone.ToUtc(wallMs);
        var nowMs = latestMs - Limits.AheadOfClockMs;
        if (firstMs == secondMs)
        {
            return firstMs;
        }

        // Several samples in one message are history, whose order says more than the clock.
        var isFirstInPayload = repeatedHour is null;
        repeatedHour ??= new RepeatedHour(newestFirst: false);
        return isFirstInPayload && Math.Abs(secondMs - nowMs) <= LiveWithinMs
            ? repeatedHour.ChooseLater(firstMs, secondMs)
            : repeatedHour.Choose(firstMs, secondMs);
    }
}
