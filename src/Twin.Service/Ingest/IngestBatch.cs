using System.Buffers;
using System.Runtime.InteropServices;
using Twin.Core.Events;
using Twin.Core.Telemetry;
using Twin.Scada;
using Twin.Scada.Payloads;
using Twin.Scada.Sources;
using Twin.Service.Storage;

namespace Twin.Service.Ingest;

/// <summary>
/// Reads messages into what one commit will hold: their records, their faults, turbines not seen before, and what sources must remember.
/// </summary>
internal sealed class IngestBatch(Store store, SourceSet sources)
{
    private const int KeptPayloadBytes = 16 << 10;
    private const int KeptTextLength = 1000;

    private Dictionary<TurbineId, int> rows = RowsIn(store);
    private int lastRow = store.Turbines.LastRow();

    public static string NoRoom { get; } =
        FormattableString.Invariant(
            $"This service already has its limit of {Limits.Turbines} turbines. Give further farms to another instance."
        );

    public ArrayBufferWriter<byte> Records { get; } = new();

    public List<(int Row, TurbineId Id)> NewTurbines { get; } = [];

    /// <summary>One for each message with any fault.</summary>
    public List<Rejection> Rejections { get; } = [];

    public IReadOnlyDictionary<string, string?> SourceChanges => sources.Changes;

    public void Add(in Message message)
    {
        var read = sources.Read(message);
        var (samples, problems) = read;
        foreach (ref readonly var record in CollectionsMarshal.AsSpan(samples))
        {
            if (RowOf(record.Turbine) is { } row)
            {
                JournalCodec.Write(Records, row, record.Sample);
            }
            else
            {
                problems.Add(NoRoom);
            }
        }

        for (var i = 0; i < read.Events.Count; i++)
        {
            if (!TryAdd(read.Events[i].Turbine, RecordKind.Event, read.Events[i].Event))
            {
                problems.Add(NoRoom);
            }
        }

        if (problems.Count > 0)
        {
            var reason =
                Shorten(problems[0])
                + (problems.Count > 1 ? FormattableString.Invariant($" (and {problems.Count - 1} more in this message)") : "");
            Rejections.Add(
                new Rejection(
                    Shorten(message.Topic),
                    reason,
                    message.Payload[..Math.Min(message.Payload.Length, KeptPayloadBytes)].ToArray(),
                    problems.Count
                )
            );
        }
    }

    /// <summary>False for a new turbine past the limit.</summary>
    public bool TryAdd(TurbineId turbine, RecordKind kind, TurbineEvent happened)
    {
        if (RowOf(turbine) is not { } row)
        {
            return false;
        }

        JournalCodec.Write(Records, row, kind, happened);
        return true;
    }

    /// <summary>Takes up the names in the store, after a turbine has been renamed or removed. The batch must be empty.</summary>
    public void ReadNames()
    {
        rows = RowsIn(store);
        lastRow = store.Turbines.LastRow();
    }

    public void Clear()
    {
        Records.ResetWrittenCount();
        NewTurbines.Clear();
        Rejections.Clear();
        sources.Changes.Clear();
    }

    // A turbine that an earlier version stored with a padded name goes on under that name.
    private static Dictionary<TurbineId, int> RowsIn(Store store)
    {
        var stored = store.Turbines.Rows().UnionBy(store.Turbines.Aliases(), name => name.Key).ToDictionary();
        foreach (var (id, row) in stored.OrderBy(turbine => turbine.Value).ToList())
        {
            stored.TryAdd(new TurbineId(Names.Normalize(id.Farm), Names.Normalize(id.Turbine)), row);
        }

        return stored;
    }

    private static string Shorten(string text) => text.Length <= KeptTextLength ? text : text[..KeptTextLength] + "…";

    // Null for a new turbine past the limit.
    private int? RowOf(TurbineId id)
    {
        if (rows.TryGetValue(id, out var row))
        {
            return row;
        }

        if (rows.Count >= Limits.Turbines)
        {
            return null;
        }

        rows[id] = ++lastRow;
        NewTurbines.Add((lastRow, id));
        return lastRow;
    }
}
