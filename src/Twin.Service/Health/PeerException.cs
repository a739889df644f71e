namespace Twin.Service.Health;

/// <summary>Another service did not do what was asked. The message is free of secrets.</summary>
internal abstract class PeerException(string message) : IOException(message)
{
    // A wrong clock or a faulty proxy must not stop the work for days.
    private static readonly TimeSpan LongestWait = TimeSpan.FromHours(1);

    /// <summary>How long it asked to be left alone, if it did.</summary>
    public TimeSpan? RetryAfter { get; init; }

    /// <summary>
    /// Reads the header Retry-After. A date is measured from the answer's own date where it has one, so that the clocks need not agree.
    /// </summary>
    public static TimeSpan? WaitAskedBy(HttpResponseMessage response, TimeProvider clock)
    {
        var asked = response.Headers.RetryAfter;
        var wait = asked?.Delta ?? asked?.Date - (response.Headers.Date ?? clock.GetUtcNow());
        if (wait > LongestWait)
        {
            return LongestWait;
        }

        return wait > TimeSpan.Zero ? wait : null;
    }
}
