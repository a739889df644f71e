using Twin.Scada.Payloads;
using Twin.Scada.Times;

namespace Twin.Scada.Sources;

/// <summary>Finds the time of a value: its own, else its entry's, else by setting the time at which it arrived.</summary>
internal sealed class EntryTime(SourceOptions source)
{
    private readonly PayloadTime parser = new(source.Read, source.KeyOf("TimeFormat"));
    private Message message;

    // The values of an entry share their stamp, and reading it again would move on through a repeated hour.
    private (string? Date, string? Time, bool? AtEnd, long TimeMs, string? Problem)? last;

    public string Missing =>
        $"\"time\" is missing; send it as ISO 8601 or Unix time, name its key in {source.KeyOf("Map")}, "
        + $"or set {source.KeyOf("TimeOfArrival")}";

    public void Begin(in Message received)
    {
        message = received;
        last = null;
        parser.BeginPayload(received.ReceivedMs);
    }

    public bool IsInRange(long timeMs) => StampRange.Problem(timeMs, message.ReceivedMs + Limits.AheadOfClockMs) is null;

    /// <summary>Returns why the value is rejected, or null.</summary>
    public string? Of(in Heading heading, string? ownTime, out long timeMs)
    {
        var time = ownTime is { Length: > 0 } ? ownTime : heading.Time;
        if (time is null && heading.Date is null)
        {
            timeMs = message.ReceivedMs;
            if (!source.TimeOfArrival)
            {
                return Missing;
            }

            return message.Retained ? "the message has no time and the broker had retained it, so it may be of any age" : null;
        }

        if (last is not { } known || known.Time != time || known.Date != heading.Date || known.AtEnd != heading.StampAtEnd)
        {
            var problem = parser.Read(heading.Date, time, heading.StampAtEnd, out timeMs);
            last = known = (heading.Date, time, heading.StampAtEnd, timeMs, problem);
        }

        timeMs = known.TimeMs;
        return known.Problem;
    }
}
