namespace Twin.Service.Health;

internal static class Deadline
{
    /// <summary>A source that is cancelled when the time has passed, or with the token. The caller disposes it.</summary>
    public static CancellationTokenSource After(TimeSpan patience, CancellationToken cancellation)
    {
        var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(patience);
        return limit;
    }
}
