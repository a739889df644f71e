namespace Twin.Service.Live;

/// <summary>One turbine's entries by id, and which of them InfluxDB lacks.</summary>
internal sealed class AlertPage
{
    private readonly Dictionary<string, LedgerEntry> entries = [];
    private readonly Dictionary<string, LedgerEntry> open = [];

    public IReadOnlyDictionary<string, LedgerEntry> Entries => entries;

    /// <summary>Those whose alert has not cleared.</summary>
    public IReadOnlyCollection<LedgerEntry> Open => open.Values;

    /// <summary>Holds <see cref="AlertLedger.Withdrawal"/> when an alert has to be taken out of InfluxDB.</summary>
    public HashSet<string> Unsent { get; } = [];

    /// <summary>Taken for sending, and not yet confirmed.</summary>
    public HashSet<string> Sending { get; } = [];

    /// <summary>The <see cref="Core.Farm.TurbineFindings.SettledMark"/> that the entries match, but for those of <see cref="RecentIds"/>. Null if there is none.</summary>
    public object? SettledMark { get; set; }

    public List<string> RecentIds { get; set; } = [];

    public void Put(LedgerEntry entry)
    {
        entries[entry.Alert.Id] = entry;
        if (entry.Alert.Cleared is null)
        {
            open[entry.Alert.Id] = entry;
        }
        else
        {
            open.Remove(entry.Alert.Id);
        }
    }

    public void Remove(string id)
    {
        entries.Remove(id);
        open.Remove(id);
    }
}
