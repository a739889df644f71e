using Twin.Core.Reports;

namespace Twin.Service.Ledger;

/// <summary>Where an entry is kept. Entries are replaced as they change, and this always gives the present one.</summary>
internal readonly record struct EntryPlace(AlertPage Page, string Id)
{
    /// <summary>False once its alert has been withdrawn, or has got another id.</summary>
    public bool Exists => Page.Entries.ContainsKey(Id);

    public LedgerEntry Entry => Page.Entries[Id];

    public AlertReport Alert => Entry.Alert;
}
