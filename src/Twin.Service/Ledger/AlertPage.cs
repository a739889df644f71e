using System.Text.Json;
using Twin.Core.Reports;
using Twin.Core.Reports.Charts;
using Twin.Service.Live;
using Twin.Service.Storage;

namespace Twin.Service.Ledger;

/// <summary>One turbine's entries by id, and which of them the store and InfluxDB lack.</summary>
internal sealed class AlertPage(LiveTurbine turbine)
{
    // Stands among the unsent ids, in the store too, when an alert has to be taken out of InfluxDB.
    private const string Withdrawal = "";

    private readonly Dictionary<string, LedgerEntry> entries = [];
    private readonly Dictionary<string, LedgerEntry> open = [];
    private readonly Dictionary<string, List<string>> idsByIncident = [];
    private readonly HashSet<string> unsaved = [];
    private readonly HashSet<string> unsent = [];

    // Taken for sending, and not yet confirmed.
    private readonly HashSet<string> sending = [];

    public LiveTurbine Turbine => turbine;

    public IReadOnlyDictionary<string, LedgerEntry> Entries => entries;

    public IEnumerable<EntryPlace> Places => entries.Keys.Select(id => new EntryPlace(this, id));

    /// <summary>Those whose alert has not cleared.</summary>
    public IReadOnlyCollection<LedgerEntry> Open => open.Values;

    /// <summary>All of them, as the API and the console list them.</summary>
    public IEnumerable<TurbineAlert> Listed => entries.Values.Select(entry => entry.On(turbine.Id));

    public bool IsUnsaved => unsaved.Count > 0;

    public bool IsUnsent => unsent.Count > 0;

    /// <summary>Whether InfluxDB holds an alert that is gone. It must then drop all of the turbine's, and get the others again.</summary>
    public bool HasWithdrawal => unsent.Contains(Withdrawal);

    /// <summary>
    /// The <see cref="Core.Farm.TurbineFindings.SettledMark"/> that the entries match, but for those of
    /// <see cref="RecentIds"/>. Null if there is none.
    /// </summary>
    public object? SettledMark { get; set; }

    public List<string> RecentIds { get; set; } = [];

    /// <summary>This turbine's part in an incident.</summary>
    public IEnumerable<EntryPlace> In(string incident) =>
        idsByIncident.TryGetValue(incident, out var ids) ? ids.Select(id => new EntryPlace(this, id)) : [];

    public void Load(StoredAlert stored)
    {
        if (stored.Unsent)
        {
            unsent.Add(stored.Id);
        }

        if (stored.Id != Withdrawal)
        {
            // Earlier releases did not keep the severity that was notified.
            var entry = JsonSerializer.Deserialize<LedgerEntry>(stored.Entry, ReportJson.Options)!;
            Keep(
                entry is { NotifiedAs: not null, NotifiedSeverity: null } ? entry with { NotifiedSeverity = entry.Alert.Severity } : entry
            );
        }
    }

    public void Put(LedgerEntry entry)
    {
        Keep(entry);
        MarkChanged(entry.Alert.Id);
    }

    public void Withdraw(LedgerEntry entry)
    {
        Drop(entry.Alert.Id);
        unsent.Remove(entry.Alert.Id);
        unsaved.Add(entry.Alert.Id);
        MarkChanged(Withdrawal);
    }

    /// <summary>Adds the entries of a turbine that was renamed to this one.</summary>
    public void TakeOver(AlertPage other)
    {
        SettledMark = null;
        other.entries.Values.ToList().ForEach(Put);
    }

    public void Resend() => entries.Keys.ToList().ForEach(MarkChanged);

    /// <summary>Writes the entries that InfluxDB lacks. They count as unsent in the store until <see cref="Confirm"/>.</summary>
    public void Send(Action<LedgerEntry> write)
    {
        if (HasWithdrawal)
        {
            unsent.UnionWith(entries.Keys);
        }

        foreach (var id in unsent.Where(entries.ContainsKey))
        {
            write(entries[id]);
        }

        sending.UnionWith(unsent);
        unsent.Clear();
    }

    /// <summary>Notes that InfluxDB has what was sent.</summary>
    public void Confirm()
    {
        unsaved.UnionWith(sending);
        sending.Clear();
    }

    /// <summary>Part of the caller's transaction.</summary>
    public void Save(AlertTable table)
    {
        foreach (var id in unsaved)
        {
            var lacking = unsent.Contains(id) || sending.Contains(id);
            if (entries.TryGetValue(id, out var entry) || (id == Withdrawal && lacking))
            {
                table.Put(new StoredAlert(turbine.Row, id, JsonSerializer.Serialize(entry, ReportJson.Options), lacking));
            }
            else
            {
                table.Delete(turbine.Row, id);
            }
        }
    }

    /// <summary>After the transaction has committed.</summary>
    public void Saved() => unsaved.Clear();

    private void Keep(LedgerEntry entry)
    {
        var alert = entry.Alert;
        Drop(alert.Id);
        entries[alert.Id] = entry;
        idsByIncident.TryAdd(alert.Incident, []);
        idsByIncident[alert.Incident].Add(alert.Id);
        if (alert.Cleared is null)
        {
            open[alert.Id] = entry;
        }
    }

    private void Drop(string id)
    {
        if (!entries.Remove(id, out var entry))
        {
            return;
        }

        open.Remove(id);
        var ids = idsByIncident[entry.Alert.Incident];
        ids.Remove(id);
        if (ids.Count == 0)
        {
            idsByIncident.Remove(entry.Alert.Incident);
        }
    }

    private void MarkChanged(string id)
    {
        unsent.Add(id);
        unsaved.Add(id);
    }
}
