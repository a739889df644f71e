using System.Diagnostics.CodeAnalysis;
using Twin.Core.Days;
using Twin.Core.Settings;
using Twin.Core.Telemetry;
using Twin.Core.Windows;
using Twin.Service.Storage;

namespace Twin.Service.Records;

/// <summary>
/// One turbine's twin, and the cache of its days in the store. That holds only for the build and the settings that wrote it.
/// </summary>
internal sealed class StoredTwin
{
    private readonly Store store;
    private readonly int row;
    private readonly StoredInputs inputs;
    private string settingsJson;

    /// <summary>Has no figures until <see cref="Restore"/>.</summary>
    public StoredTwin(Store store, int row, TurbineId id, StoredInputs inputs)
    {
        this.store = store;
        this.row = row;
        this.inputs = inputs;
        StartAnew(id, new TurbineSettings());
    }

    public TurbineTwin Twin { get; private set; }

    public RollingWindows Windows { get; private set; }

    /// <summary>Days that were assessed anew, or are gone, since it was last saved.</summary>
    public HashSet<int> UnsavedDays { get; } = [];

    /// <summary>Whether it was last computed by another build or with other settings, and has not been saved since.</summary>
    public bool Outdated { get; private set; }

    /// <summary>Whether judging its farm changed figures that InfluxDB lacks, and the store does not know that yet.</summary>
    public bool FindingsUnsaved { get; set; }

    /// <summary>Takes up the days that were last saved, or marks all as changed where those no longer hold.</summary>
    /// <param name="settings">Null to go on with those that it was last computed with.</param>
    public void Restore(TurbineSettings? settings)
    {
        var stored = store.Turbines.DerivationOf(row);
        StartAnew(Twin.Id, settings ?? DerivedCodec.FromJson<TurbineSettings>(stored.Settings ?? "{}"));
        if (stored.Build == DerivedCodec.Build && stored.Settings == settingsJson)
        {
            Twin.Restore(store.RecordOf(row).ReadDays(), DerivedCodec.FromJson<List<Epoch>>(stored.Epochs!));
        }
        else
        {
            MarkChanged(store.RecordOf(row).IntervalDays());
            Outdated = stored.Build is not null;
        }
    }

    public bool HasSettings(TurbineSettings settings) => DerivedCodec.ToJson(settings.WithEntries(inputs.Events.Log)) == settingsJson;

    /// <summary>Puts a new twin in its place and marks every day as changed, as a start with other settings does.</summary>
    public void Reconfigure(TurbineSettings settings)
    {
        try
        {
            // From here on InfluxDB may get figures that the stored ones do not match, even if the old settings return.
            store.Turbines.MarkOutdated(row);
        }
        catch (Exception error) when (StoreErrors.CanPass(error))
        {
            // Saving the turbine meets the same fault, and reports it.
        }

        MarkChanged(Twin.Days.Select(day => day.Day));
        StartAnew(Twin.Id, settings);
    }

    /// <summary>Part of the caller's transaction.</summary>
    /// <returns>What the days were computed with.</returns>
    public Derivation Save()
    {
        var record = store.RecordOf(row);
        if (Outdated)
        {
            record.DeleteDays();
        }

        foreach (var day in UnsavedDays)
        {
            if (Twin.SummaryOn(day) is { } summary)
            {
                record.WriteDay(summary);
            }
            else
            {
                record.DeleteDay(day);
            }
        }

        return new Derivation(DerivedCodec.Build, settingsJson, DerivedCodec.ToJson(Twin.Epochs));
    }

    /// <summary>After the transaction has committed.</summary>
    public void Saved()
    {
        UnsavedDays.Clear();
        Outdated = false;
        FindingsUnsaved = false;
    }

    [MemberNotNull(nameof(Twin), nameof(Windows), nameof(settingsJson))]
    private void StartAnew(TurbineId id, TurbineSettings settings)
    {
        Twin = new TurbineTwin(id, settings.WithEntries(inputs.Events.Log), inputs.Intervals, inputs.Events.Log, inputs.Channels.Log);
        Windows = new RollingWindows(Twin);
        settingsJson = DerivedCodec.ToJson(Twin.Settings);
    }

    private void MarkChanged(IEnumerable<int> days)
    {
        foreach (var day in days)
        {
            inputs.ChangedDays[day] = EventTime.StartOfDay(day);
        }
    }
}
