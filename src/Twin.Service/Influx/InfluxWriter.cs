using System.Collections.Concurrent;
using System.Net;
using Twin.Service.Health;

namespace Twin.Service.Influx;

/// <summary>
/// Gets the points of one batch into InfluxDB, in several requests at once. A batch holds no point twice, so their order
/// does not matter. A request that is refused for its size or for one of its points is halved until the rest passes.
/// </summary>
/// <param name="setAside">Is told why some points were refused for good.</param>
internal sealed class InfluxWriter(InfluxConnection connection, TimeProvider clock, Action<string> setAside)
{
    // Below nginx's default limit of 1 MiB, even without compression.
    private const int LargestRequestBytes = 900_000;
    private const int SmallestRequestBytes = 1 << 10;

    // While the server syncs one request to its disk, it parses the others.
    private const int RequestsAtOnce = 3;

    // Less than this fits one packet either way.
    private const int LeastCompressedBytes = 1 << 10;

    // About two minutes of retries. A 500 that lasts so long, from a server that takes other points, comes from a damaged shard.
    private const int FailuresOfADamagedShard = 30;

    // Finding one refused point takes a dozen requests. After this many, the fault is taken to lie with whole series.
    private const int MostRefusedSingly = 20;

    private readonly ConcurrentStack<ReadOnlyMemory<byte>> unwritten = [];
    private readonly SeriesOpeners openers = new();
    private readonly Lock gate = new();
    private ReadOnlyMemory<byte> batch;
    private int allowedBytes = LargestRequestBytes;
    private int requestBytes = LargestRequestBytes;
    private int failures;
    private int refusedSingly;
    private bool takesOtherPoints;

    // Over loopback, compressing costs more time than it saves, and is only worth it to stay under a limit.
    private bool Compresses => !connection.IsLoopback || allowedBytes < LargestRequestBytes;

    /// <inheritdoc cref="SeriesOpeners.Forget"/>
    public void ForgetSeries() => openers.Forget();

    /// <param name="lines">Must stay as they are until <see cref="FinishAsync"/> has succeeded.</param>
    public void Begin(ReadOnlyMemory<byte> lines)
    {
        batch = lines;
        failures = 0;
        refusedSingly = 0;
        requestBytes = Math.Min(allowedBytes, 2 * requestBytes);
        unwritten.Push(lines);
    }

    /// <summary>Writes what is left of the batch. After a failure it goes on where it stopped.</summary>
    public async Task FinishAsync(CancellationToken cancellation)
    {
        takesOtherPoints = false;
        try
        {
            // These lines are in the batch too, so whatever is refused of them is refused again.
            if (connection.Version == 1)
            {
                await DrainAsync(new ConcurrentStack<ReadOnlyMemory<byte>>([openers.Of(batch.Span)]), cancellation);
            }

            await DrainAsync(unwritten, cancellation);
        }
        catch (InfluxException error) when (error.RetryAfter is null)
        {
            // A slow link or a proxy that drops large bodies shows only as a failure, so the next attempt sends less at once.
            failures++;
            requestBytes = Math.Max(SmallestRequestBytes, requestBytes / 2);
            throw;
        }
    }

    private static int EndOfFirstLine(ReadOnlySpan<byte> lines) => lines.IndexOf((byte)'\n') + 1;

    private static bool IsOneLine(ReadOnlySpan<byte> lines) => EndOfFirstLine(lines) == lines.Length;

    // Of about equal size, cut between lines, and with the first on top. Several lines always give at least two parts.
    private static void PushInParts(ConcurrentStack<ReadOnlyMemory<byte>> stack, ReadOnlyMemory<byte> lines, int parts)
    {
        for (; parts > 0 && !lines.IsEmpty; parts--)
        {
            var at = (int)((long)lines.Length * (parts - 1) / parts);
            var start = lines.Span[..at].LastIndexOf((byte)'\n') + 1;
            if (start == 0 && parts > 1 && !IsOneLine(lines.Span))
            {
                start = EndOfFirstLine(lines.Span);
            }

            stack.Push(lines[start..]);
            lines = lines[..start];
        }
    }

    // In rounds, so that a failure leaves no request under way, and what a round has halved is shared out in the next.
    private async Task DrainAsync(ConcurrentStack<ReadOnlyMemory<byte>> stack, CancellationToken cancellation)
    {
        while (!stack.IsEmpty)
        {
            var round = new List<Task>();
            while (round.Count < RequestsAtOnce && stack.TryPop(out var lines))
            {
                var mostBytes = requestBytes;
                if (lines.Length > mostBytes && !IsOneLine(lines.Span))
                {
                    PushInParts(stack, lines, (lines.Length / mostBytes) + 1);
                }
                else if (!lines.IsEmpty)
                {
                    round.Add(Task.Run(() => SendAsync(stack, lines, cancellation), cancellation));
                }
            }

            await Task.WhenAll(round);
        }
    }

    private async Task SendAsync(ConcurrentStack<ReadOnlyMemory<byte>> stack, ReadOnlyMemory<byte> lines, CancellationToken cancellation)
    {
        try
        {
            var answer = await connection.WriteAsync(lines, Compresses && lines.Length >= LeastCompressedBytes, cancellation);
            if (answer.Accepted)
            {
                return;
            }

            // The server has stored all the other points. Where it does not say so, as 2.x after a parse error, it has stored none.
            if (IsPartial(answer))
            {
                setAside(answer.Reason);
                return;
            }

            if (!await BlamesPointsAsync(answer, cancellation))
            {
                throw connection.Failure(answer);
            }

            Narrow(stack, lines, answer);
        }
        catch
        {
            stack.Push(lines);
            throw;
        }
    }

    private static bool IsPartial(InfluxAnswer answer) =>
        answer.Status is HttpStatusCode.BadRequest or HttpStatusCode.UnprocessableEntity
        && answer.Reason.Contains("partial write", StringComparison.Ordinal);

    // A 400 is also the answer to a missing organization, and then no point must be set aside. A harmless one tells the two apart.
    private async Task<bool> BlamesPointsAsync(InfluxAnswer answer, CancellationToken cancellation)
    {
        var mayBlame =
            answer.Status is HttpStatusCode.BadRequest or HttpStatusCode.UnprocessableEntity
            || (answer.Status == HttpStatusCode.InternalServerError && failures >= FailuresOfADamagedShard);
        if (
            answer.Status == HttpStatusCode.RequestEntityTooLarge
            || (mayBlame && (takesOtherPoints || answer.Reason.Contains("unable to parse", StringComparison.Ordinal)))
        )
        {
            return true;
        }

        if (!mayBlame)
        {
            return false;
        }

        var probe = new LineProtocol();
        probe.Begin("twin_probe"u8);
        probe.Field("ok="u8, 1);
        probe.End(clock.NowMs());
        takesOtherPoints = (await connection.WriteAsync(probe.Memory, compress: false, cancellation)).Accepted;
        return takesOtherPoints;
    }

    private void Narrow(ConcurrentStack<ReadOnlyMemory<byte>> stack, ReadOnlyMemory<byte> lines, InfluxAnswer answer)
    {
        lock (gate)
        {
            var tooLarge = answer.Status == HttpStatusCode.RequestEntityTooLarge;
            if (IsOneLine(lines.Span) || (!tooLarge && refusedSingly >= MostRefusedSingly && SeriesOpeners.IsOneSeries(lines.Span)))
            {
                refusedSingly++;
                setAside(answer.ToString());
                return;
            }

            if (tooLarge)
            {
                allowedBytes = Math.Clamp(lines.Length / 2, SmallestRequestBytes, allowedBytes);
                requestBytes = Math.Min(requestBytes, allowedBytes);
            }

            PushInParts(stack, lines, 2);
        }
    }
}
