using Twin.Service.Live;
using Twin.Service.Storage;

namespace Twin.Service.Influx;

/// <summary>What the store must say of a day's fields in InfluxDB.</summary>
/// <param name="Meanwhile">From before the write: the old fields and the new.</param>
/// <param name="Afterwards">Once the deletion is done, if there is one.</param>
internal sealed record FieldChange(int Turbine, int Series, int Day, SentFields Meanwhile, SentFields? Afterwards);

/// <summary>The points in [from, to) of a turbine, or with none, of a whole farm.</summary>
internal sealed record Deletion(string Measurement, string Farm, string? Turbine, string? Window = null, long FromMs = 0)
{
    /// <summary>Null for the series of every component.</summary>
    public string? Component { get; init; }

    public long ToMs { get; set; } = InfluxQl.EndOfTimeMs;

    /// <summary>Whether its points are merely old, and not wrong. What it misses is left to the next.</summary>
    public bool OnlyTidies { get; init; }

    public bool IsOfAllTime => ToMs == InfluxQl.EndOfTimeMs;
}

/// <summary>One round trip to InfluxDB: deletions, then points. Doing it twice does no harm.</summary>
internal sealed class InfluxBatch
{
    // About 5,000 points, as InfluxDB recommends, and far below its limit of 25 MB.
    private const int FullBytes = 2 << 20;

    private readonly List<Deletion> deletions = [];
    private readonly Dictionary<(LiveTurbine, int), (int Day, Deletion Deletion)> extendable = [];

    public LineProtocol Lines { get; } = new();

    public List<FieldChange> FieldChanges { get; } = [];

    /// <summary>The series that it deletes for good, by turbine and code.</summary>
    public List<(int Turbine, int Series)> DroppedSeries { get; } = [];

    public HashSet<LiveTurbine> Turbines { get; } = [];

    /// <summary>The last of the purges that it carries out, if any.</summary>
    public long? LastPurge { get; set; }

    /// <summary>Whether it leaves something for the next batch although it has room.</summary>
    public bool HasSequel { get; set; }

    public bool Full => Lines.Written.Length >= FullBytes;

    public bool Empty => Turbines.Count == 0 && Lines.Points == 0 && LastPurge is null;

    public IReadOnlyList<Deletion> Deletions => deletions;

    /// <summary>Notes a day that has been written. Deleting is slow, so one deletion grows over any days that are written whole.</summary>
    /// <param name="endMs">Of the day.</param>
    public void Cover(LiveTurbine turbine, SeriesKind kind, int day, int? previousDay, long? deleteFromMs, long endMs, bool whole)
    {
        var key = (turbine, kind.Code);
        var deletion = extendable.Remove(key, out var run) && run.Day == previousDay && whole ? run.Deletion : null;
        if (deleteFromMs is { } fromMs)
        {
            if (deletion is null)
            {
                deletions.Add(
                    deletion = new Deletion(kind.Measurement, turbine.Id.Farm, turbine.Id.Turbine, kind.Window, fromMs)
                    {
                        Component = kind.Component,
                    }
                );
            }

            deletion.ToMs = endMs;
        }

        if (deletion is not null)
        {
            extendable[key] = (day, deletion);
        }
    }

    public void DeleteAll(string measurement, string farm, string? turbine) => deletions.Add(new Deletion(measurement, farm, turbine));

    public void DropWindow(string measurement, LiveTurbine turbine, int code)
    {
        deletions.Add(new Deletion(measurement, turbine.Id.Farm, turbine.Id.Turbine, SeriesKind.WindowOf(code)));
        DroppedSeries.Add((turbine.Row, code));
        Turbines.Add(turbine);
    }

    public void DeleteBefore(string measurement, string farm, long timeMs) =>
        deletions.Add(new Deletion(measurement, farm, null) { ToMs = timeMs, OnlyTidies = true });

    public void Clear()
    {
        Lines.Clear();
        deletions.Clear();
        extendable.Clear();
        FieldChanges.Clear();
        DroppedSeries.Clear();
        Turbines.Clear();
        LastPurge = null;
        HasSequel = false;
    }
}
