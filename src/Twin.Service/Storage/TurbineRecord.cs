using System.Buffers;
using Twin.Core.Days;
using Twin.Core.Events;
using Twin.Core.Packing;
using Twin.Core.RollUps;
using Twin.Core.Telemetry;

namespace Twin.Service.Storage;

/// <summary>
/// One turbine's rows in the tables of samples, events, intervals and days. Each write is part of the caller's transaction.
/// </summary>
internal sealed class TurbineRecord(Store store, int row)
{
    public ChannelTable Channels => new(store, row);

    public List<long> PageStarts() =>
        store.Query("SELECT from_ms FROM samples WHERE turbine = ?1 ORDER BY from_ms", found => found.GetInt64(0), row);

    /// <summary>Empty if there is no such page.</summary>
    public SampleSeries ReadPage(long fromMs) =>
        store.Value("SELECT block FROM samples WHERE turbine = ?1 AND from_ms = ?2", row, fromMs) is byte[] block
            ? BlockCodec.ReadSamples(block)
            : new SampleSeries();

    /// <param name="fastUntilMs">For a page of fast samples, when its time in the store begins to count.</param>
    public void WritePage(long fromMs, SampleSeries samples, long? fastUntilMs)
    {
        if (samples.Count == 0)
        {
            store.Execute("DELETE FROM samples WHERE turbine = ?1 AND from_ms = ?2", row, fromMs);
            return;
        }

        store.Execute("INSERT OR REPLACE INTO samples VALUES (?1, ?2, ?3, ?4)", row, fromMs, fastUntilMs, BlockCodec.Write(samples));
    }

    /// <summary>What holds as the day begins.</summary>
    public HeldValues? ReadHeld(int day)
    {
        if (store.Value("SELECT state FROM holds WHERE turbine = ?1 AND day = ?2", row, day) is not byte[] state)
        {
            return null;
        }

        ReadOnlySpan<byte> rest = state;
        var fast = JournalCodec.ReadSample(ref rest, out var sample) == 1;
        return new HeldValues
        {
            Values = sample.Values,
            HeardMs = sample.TimeMs,
            SilenceMs = sample.Hold.SilenceMs,
            Fast = fast,
        };
    }

    /// <summary>It is stored as a sample of the journal is, with 1 in place of the turbine's row if the values come fast.</summary>
    public void WriteHeld(int day, HeldValues? values)
    {
        if (values is not { } held)
        {
            store.Execute("DELETE FROM holds WHERE turbine = ?1 AND day = ?2", row, day);
            return;
        }

        var state = new ArrayBufferWriter<byte>();
        JournalCodec.Write(
            state,
            held.Fast ? 1 : 0,
            new Sample(held.HeardMs) { Values = held.Values, Hold = new Hold((int)(held.SilenceMs / EventTime.MinuteMs)) }
        );
        store.Execute("INSERT OR REPLACE INTO holds VALUES (?1, ?2, ?3)", row, day, state.WrittenSpan.ToArray());
    }

    public List<TurbineEvent> ReadEvents()
    {
        // A log says the same few things again and again, so each text is kept once.
        var texts = new HashSet<string>();
        string Shared(string text) => texts.Add(text) || !texts.TryGetValue(text, out var known) ? text : known;
        return store.Query(
            "SELECT start_ms, end_ms, code, text, category, severity, until_next, author, entered_ms FROM events WHERE turbine = ?1",
            found => new TurbineEvent(
                found.GetInt64(0),
                found[1] as long?,
                Shared(found.GetString(2)),
                Shared(found.GetString(3)),
                (EventCategory)found.GetInt32(4)
            )
            {
                Severity = (EventSeverity)found.GetInt32(5),
                UntilNext = EventFlags.IsUntilNext(found.GetInt64(6)),
                Override = EventFlags.IsOverride(found.GetInt64(6)),
                ActionId = EventFlags.ActionId(found.GetInt64(6)),
                Author = found.GetString(7),
                EnteredMs = found[8] as long?,
            },
            row
        );
    }

    public void WriteEvent(TurbineEvent happened) =>
        store.Execute(
            "INSERT OR REPLACE INTO events VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11)",
            row,
            happened.StartMs,
            happened.Key,
            happened.EndMs,
            happened.Code,
            happened.Text,
            (int)happened.Category,
            (int)happened.Severity,
            EventFlags.Of(happened),
            happened.Author,
            happened.EnteredMs
        );

    public void DeleteEvent(long startMs, string key) =>
        store.Execute("DELETE FROM events WHERE turbine = ?1 AND start_ms = ?2 AND key = ?3", row, startMs, key);

    public List<int> IntervalDays() => store.Query("SELECT day FROM intervals WHERE turbine = ?1", found => found.GetInt32(0), row);

    public void ReadIntervals(int day, List<Interval> into)
    {
        into.Clear();
        if (store.Value("SELECT block FROM intervals WHERE turbine = ?1 AND day = ?2", row, day) is byte[] block)
        {
            BlockCodec.ReadIntervals(block, into);
        }
    }

    public void WriteIntervals(int day, ReadOnlySpan<Interval> intervals)
    {
        if (intervals.IsEmpty)
        {
            store.Execute("DELETE FROM intervals WHERE turbine = ?1 AND day = ?2", row, day);
            return;
        }

        store.Execute("INSERT OR REPLACE INTO intervals VALUES (?1, ?2, ?3)", row, day, BlockCodec.Write(intervals));
    }

    public List<DaySummary> ReadDays()
    {
        var names = new HashSet<string>();
        return store.Query(
            "SELECT day, summary FROM days WHERE turbine = ?1 ORDER BY day",
            found => DerivedCodec.ReadDay(found.GetInt32(0), Store.Bytes(found, 1), names),
            row
        );
    }

    public void WriteDay(DaySummary summary) =>
        store.Execute("INSERT OR REPLACE INTO days VALUES (?1, ?2, ?3)", row, summary.Day, DerivedCodec.Write(summary));

    public void DeleteDay(int day) => store.Execute("DELETE FROM days WHERE turbine = ?1 AND day = ?2", row, day);

    public bool IsEmpty() =>
        store.Value(
            "SELECT 1 FROM samples WHERE turbine = ?1 UNION ALL SELECT 1 FROM intervals WHERE turbine = ?1 "
                + "UNION ALL SELECT 1 FROM events WHERE turbine = ?1 LIMIT 1",
            row
        )
            is null
        && Channels.Names().Count == 0;

    /// <summary>Deletes all that can be worked out again from the samples, which leaves of the intervals only what is sealed.</summary>
    public void DeleteDerived()
    {
        var intervals = new List<Interval>();
        foreach (var day in IntervalDays())
        {
            ReadIntervals(day, intervals);
            WriteIntervals(day, [.. intervals.Select(interval => Sealing.Only(interval, ~0)).OfType<Interval>()]);
        }

        store.Execute("DELETE FROM holds WHERE turbine = ?1", row);
        DeleteDays();
    }

    public void DeleteAll()
    {
        Channels.DeleteAll();
        foreach (var table in (string[])["samples", "intervals", "events", "holds", "days", "sent_fields", "alerts"])
        {
            store.Execute($"DELETE FROM {table} WHERE turbine = ?1", row);
        }
    }

    public void DeleteDays() => store.Execute("DELETE FROM days WHERE turbine = ?1", row);
}
