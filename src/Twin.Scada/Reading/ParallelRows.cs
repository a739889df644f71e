using System.Runtime.ExceptionServices;
using Twin.Core;
using Twin.Scada.Tables;

namespace Twin.Scada.Reading;

/// <summary>
/// Reads a table on all cores. Each thread copies a block of rows from the reader, parses it, waits for its turn, and hands
/// the rows on. So they are taken in order and by one thread at a time, and a block never leaves the cache of its core.
/// </summary>
/// <param name="source">The table's rows.</param>
/// <param name="parserOf">Makes the parser of a thread's rows.</param>
/// <param name="take">Steps through the rows that it is given.</param>
internal sealed class ParallelRows(RowReader source, Func<RowReader, ParsedRows> parserOf, Action<ParsedRows> take)
{
    private readonly Lock reading = new();
    private readonly object turn = new();
    private long blocksRead;
    private long blocksTaken;
    private volatile bool ended;
    private ExceptionDispatchInfo? failure;

    /// <summary>Throws the first thing that the reader or the taker throws, once all rows before it have been taken.</summary>
    public void Run()
    {
        // A copy would have to decode the columns that nobody reads.
        if (source.ReadsCellsOnDemand)
        {
            take(parserOf(source));
            return;
        }

        // A small table is done with its first block, and starts no thread.
        Relay(mostBlocks: 1);
        if (!ended)
        {
            Cores.For(Environment.ProcessorCount, _ => Relay(long.MaxValue));
        }

        failure?.Throw();
    }

    private static ExceptionDispatchInfo? Try(Action work)
    {
        try
        {
            work();
            return null;
        }
        catch (Exception error)
        {
            return ExceptionDispatchInfo.Capture(error);
        }
    }

    private void Relay(long mostBlocks)
    {
        using var block = new RowBlock();
        var rows = parserOf(block);
        for (var done = 0L; done < mostBlocks; done++)
        {
            long place;
            ExceptionDispatchInfo? unreadable;
            lock (reading)
            {
                if (ended)
                {
                    return;
                }

                place = blocksRead++;
                unreadable = Try(() => block.Fill(source));
                if (!block.IsFull)
                {
                    ended = true;
                }
            }

            var unparsed = Try(rows.ParseAhead);
            InTurn(place, () => unparsed ?? Try(() => take(rows)) ?? unreadable);
        }
    }

    private void InTurn(long place, Func<ExceptionDispatchInfo?> work)
    {
        lock (turn)
        {
            while (blocksTaken != place)
            {
                Monitor.Wait(turn);
            }

            failure ??= work();
            if (failure is not null)
            {
                ended = true;
            }

            blocksTaken++;
            Monitor.PulseAll(turn);
        }
    }
}
