using System.Diagnostics.CodeAnalysis;
using Twin.Core.Alerts;
using Twin.Core.Days;
using Twin.Core.Farm;
using Twin.Core.RollUps;
using Twin.Core.Settings;
using Twin.Core.Telemetry;
using Twin.Service.Health;
using Twin.Service.Records;
using Twin.Service.Storage;

namespace Twin.Service.Live;

/// <summary>One turbine in the running service. It keeps the twin in step with its inputs, and saves both in one transaction.</summary>
internal sealed class LiveTurbine
{
    private readonly Store store;
    private readonly Func<TurbineId, TurbineSettings>? settings;

    /// <summary>Has no figures until <see cref="Restore"/>.</summary>
    /// <param name="settings">Null to go on with those that the turbine was last computed with.</param>
    public LiveTurbine(Store store, int row, Func<TurbineId, TurbineSettings>? settings)
    {
        this.store = store;
        this.settings = settings;
        Row = row;
        Id = store.Turbines.IdOf(row);
        Silence = new Silence(this);
        Unsent.Restore(store.Turbines.UnsentOf(row));
        Reset();
    }

    public int Row { get; }

    public TurbineId Id { get; }

    public StoredInputs Inputs { get; private set; }

    public StoredTwin Figures { get; private set; }

    public Unsent Unsent { get; } = new();

    public ClockWatch Clock { get; } = new();

    public Silence Silence { get; }

    public TurbineTwin Twin => Figures.Twin;

    public TurbineProgress Progress => Inputs.Progress;

    /// <summary>Whether the twin lags its inputs.</summary>
    public bool Stale => Inputs.Changed;

    public long SavedAtMs { get; set; }

    /// <summary>Set by <see cref="Abandon"/>. It then takes no record, and is neither computed nor saved again in this run.</summary>
    public bool Failed { get; private set; }

    /// <summary>Set once it has been forgotten or renamed, for whoever still holds it. It counts as <see cref="Failed"/> too.</summary>
    public bool Retired { get; private set; }

    public bool IsUnsaved(long nowMs) =>
        Inputs.IsUnsaved(nowMs) || Figures.UnsavedDays.Count > 0 || Figures.FindingsUnsaved || Unsent.Unsaved;

    /// <summary>The twin's alerts, and a silence that is going on.</summary>
    public List<Alert> Alerts(FarmTwin farm) => Silence.AddTo(farm.AlertsOf(Twin));

    /// <summary>Takes up what was last saved. It is then <see cref="Stale"/> if those figures no longer hold.</summary>
    public void Restore()
    {
        Reset();
        Inputs.Events.Load();
        if (Progress.Unrolled && !Failed)
        {
            Inputs.Samples.TouchAll();
            Progress.Unrolled = false;
            Unsent.Unsaved = true;
        }

        Figures.Restore(settings?.Invoke(Id));
    }

    /// <summary>Lets go of all that is not saved, which may be half done. The journal or the parked records still have it.</summary>
    public void Abandon()
    {
        Failed = true;
        try
        {
            Restore();
        }
        catch (Exception error) when (!StoreErrors.IsDamage(error))
        {
            // The first failure is the one that is reported. The turbine then shows no figures at all.
            Reset();
        }

        Inputs.ChangedDays.Clear();
    }

    public void Retire()
    {
        Retired = true;
        Failed = true;
    }

    /// <returns>Whether its alerts may have changed.</returns>
    public bool Compute(FarmTwin farm, RollUp rollUp, long nowMs)
    {
        var before = AlertBasis.Of(Twin);
        Inputs.Samples.RollUpTouched(rollUp, Inputs.ChangedDays, nowMs);
        if (Inputs.SettingsChanged && (settings?.Invoke(Id) ?? Twin.Settings) is var configured && !Figures.HasSettings(configured))
        {
            Figures.Reconfigure(configured);
            farm.Add(Twin);
            Unsent.AddDailyFrom(0);
        }

        var ratedKw = Twin.RatedKw;
        var lastDay = Twin.Span.LastDay;
        if (Inputs.ChangedDays.Count > 0)
        {
            var redone = farm.Update(Twin, Inputs.ChangedDays);

            // Rated power is in every day's figures, and the day that was last until now has its windows closed at midnight.
            NoteRedone(redone, dailyFrom: ratedKw.Equals(Twin.RatedKw) ? Math.Min(lastDay, Twin.Span.LastDay) : 0);
        }

        farm.NoteEvents(Twin);
        var alertsChanged = Inputs.EventsChanged || !before.IsSameAs(AlertBasis.Of(Twin));
        Inputs.Computed();
        return alertsChanged;
    }

    /// <summary>Notes that these days were assessed anew, so that the store and InfluxDB get them.</summary>
    /// <param name="days">In order.</param>
    /// <param name="dailyFrom">If there are any, the daily figures have changed from this day on too.</param>
    public void NoteRedone(List<int> days, int dailyFrom)
    {
        if (days.Count > 0)
        {
            Figures.UnsavedDays.UnionWith(days);
            Unsent.Days.UnionWith(days);
            Unsent.AddDailyFrom(Math.Min(days[0], dailyFrom));
        }
    }

    /// <summary>Part of the caller's transaction. The turbine must not be <see cref="Stale"/>.</summary>
    /// <returns>The records that have turned out to have no effect.</returns>
    public List<Rejection> Save(long nowMs)
    {
        SaveUnsent();
        return Inputs.Save(Id, Figures.Save(), nowMs);
    }

    /// <summary>Part of the caller's transaction.</summary>
    public void SaveUnsent() => store.Turbines.Save(Row, Unsent.Stored);

    /// <summary>After the transaction has committed.</summary>
    public void Saved(long nowMs)
    {
        Inputs.Saved(Twin.Days is [.., var last] ? last.Received.LastMs : 0, nowMs);
        Figures.Saved();
        Unsent.Unsaved = false;
        SavedAtMs = nowMs;
    }

    [MemberNotNull(nameof(Inputs), nameof(Figures))]
    private void Reset()
    {
        Inputs = new StoredInputs(store, Row, Unsent, Clock);
        Figures = new StoredTwin(store, Row, Id, Inputs);
    }
}
