namespace Twin.Core.Events;

/// <summary>Goes forward through time, and says which claim wins. Its cost does not depend on how many claims overlap.</summary>
/// <param name="claims">By their start.</param>
internal sealed class ClaimSweep(List<Claim> claims)
{
    private readonly PriorityQueue<Claim, Claim> begun = new(Claim.StrongestFirst);
    private int next;

    /// <summary>The winner, if there is any, and until when it stays so while the turbine does not run.</summary>
    /// <param name="ranAtMs">See <see cref="Claim.IsOver"/>. Like the time, it must not go back from call to call.</param>
    public (Claim? Winner, long UntilMs) At(long timeMs, long ranAtMs)
    {
        var winner = WinnerAt(timeMs, ranAtMs);
        var untilMs = winner?.UntilMs ?? long.MaxValue;
        return (winner, next < claims.Count ? Math.Min(untilMs, claims[next].FromMs) : untilMs);
    }

    private Claim? WinnerAt(long timeMs, long ranAtMs)
    {
        for (; next < claims.Count && claims[next].FromMs <= timeMs; next++)
        {
            if (!claims[next].IsOver(timeMs, ranAtMs))
            {
                begun.Enqueue(claims[next], claims[next]);
            }
        }

        // A claim that is over stays so, and can wait in the queue until it comes to the top.
        while (begun.Count > 0 && begun.Peek().IsOver(timeMs, ranAtMs))
        {
            begun.Dequeue();
        }

        return begun.Count > 0 ? begun.Peek() : null;
    }
}
