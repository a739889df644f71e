using Twin.Core.Analyses;
using Twin.Core.Farm;
using Twin.Core.Reports;
using Twin.Core.RollUps;
using Twin.Core.Settings;
using Twin.Core.Telemetry;
using Twin.Service.Health;
using Twin.Service.Storage;

namespace Twin.Service.Live;

/// <summary>
/// The engine's state in the service. Whoever reads or changes it, or anything reached through it, holds <see cref="Gate"/>.
/// </summary>
/// <param name="settings">Null to go on with the settings that each turbine was last computed with.</param>
/// <param name="analyses">Makes a new set for each farm.</param>
internal sealed class Fleet(
    Store store,
    Func<TurbineId, TurbineSettings>? settings,
    Func<IReadOnlyList<Analysis>> analyses,
    ServiceStatus status,
    TimeProvider clock
)
{
    private readonly Dictionary<int, LiveTurbine> byRow = [];
    private readonly SortedList<TurbineId, LiveTurbine> byId = [];
    private readonly SortedList<string, FarmTwin> farms = new(StringComparer.Ordinal);
    private readonly HashSet<int> removedRows = [];
    private readonly RollUp rollUp = new();

    public Lock Gate { get; } = new();

    /// <summary>In order of farm and name, including any that has no interval yet.</summary>
    public IList<LiveTurbine> Turbines => byId.Values;

    public IList<FarmTwin> Farms => farms.Values;

    /// <summary>Turbines that have become stale since the engine last looked.</summary>
    public List<LiveTurbine> NewlyStale { get; } = [];

    /// <summary>Turbines whose alerts may have changed since the ledger last looked.</summary>
    public HashSet<LiveTurbine> AlertsToReview { get; } = [];

    /// <summary>The last journal entry whose records have reached their turbines.</summary>
    public long AppliedSeq { get; private set; }

    /// <summary>When that entry was received, if later ones wait.</summary>
    public long? BehindSinceMs { get; set; }

    /// <summary>Journal entries that could not be read to their end, each with the reason. They leave the journal as rejections.</summary>
    public Dictionary<long, string> UnreadableEntries { get; } = [];

    public void Locked(Action work)
    {
        lock (Gate)
        {
            work();
        }
    }

    public T Locked<T>(Func<T> work)
    {
        lock (Gate)
        {
            return work();
        }
    }

    public LiveTurbine? Find(TurbineId id) => byId.GetValueOrDefault(id);

    public FarmTwin FarmOf(LiveTurbine turbine) => farms[turbine.Id.Farm];

    /// <summary>The turbine in a row of the store, loaded on first use.</summary>
    public LiveTurbine At(int row)
    {
        if (byRow.TryGetValue(row, out var turbine))
        {
            return turbine;
        }

        turbine = new LiveTurbine(store, row, settings) { SavedAtMs = clock.NowMs() };
        byRow[row] = turbine;
        byId.Add(turbine.Id, turbine);
        if (!farms.ContainsKey(turbine.Id.Farm))
        {
            farms[turbine.Id.Farm] = new FarmTwin(turbine.Id.Farm, analyses(), twin => Find(twin.Id)?.Silence.Ongoing());
        }

        Try(turbine, () =>
        {
            turbine.Restore();
            turbine.Inputs.TakeUpParked(turbine.Twin);
            FarmOf(turbine).Add(turbine.Twin);
        });
        if (turbine.Stale)
        {
            NewlyStale.Add(turbine);
        }

        return turbine;
    }

    /// <summary>Takes up a turbine's rows in the store again, after they were changed there.</summary>
    public LiveTurbine Reload(int row)
    {
        var known = byRow.ContainsKey(row);
        var turbine = At(row);
        if (known)
        {
            Try(turbine, turbine.Restore);
            FarmOf(turbine).Add(turbine.Twin);
        }

        Compute(turbine);
        return turbine;
    }

    /// <summary>Lets go of a turbine that the store no longer has.</summary>
    public void Remove(LiveTurbine turbine)
    {
        var farm = FarmOf(turbine);
        farm.Remove(turbine.Twin);
        if (farm.Turbines.Count == 0)
        {
            farms.Remove(farm.Name);
        }

        byRow.Remove(turbine.Row);
        byId.Remove(turbine.Id);
        AlertsToReview.Remove(turbine);
        turbine.Retire();
        status.Recover(Part.Clock, turbine.Id.ToString());
        status.Recover(Part.Analysis, turbine.Id.ToString());
        status.Recover(Part.Engine, $"report of {turbine.Id}");
    }

    /// <summary>Has every turbine whose settings now differ computed anew. For the engine's thread.</summary>
    public void ReviewSettings()
    {
        foreach (var turbine in Turbines.Where(turbine => !turbine.Failed))
        {
            turbine.Inputs.SettingsChanged = true;
            NewlyStale.Add(turbine);
        }
    }

    /// <summary>
    /// Does work on a turbine, unless that has failed. If the work throws, the turbine fails and no other does: it goes
    /// back to where it was last saved, and stays there until the next start. Only damage to the store is thrown on.
    /// </summary>
    /// <returns>Whether the work was done.</returns>
    public bool Try(LiveTurbine turbine, Action work, bool evenIfFailed = false)
    {
        if (turbine.Failed && !evenIfFailed)
        {
            return false;
        }

        try
        {
            work();
            return true;
        }
        catch (Exception error) when (!StoreErrors.IsDamage(error))
        {
            Fail(turbine, error);
            return false;
        }
    }

    public void Fail(LiveTurbine turbine, Exception error)
    {
        turbine.Abandon();
        FarmOf(turbine).Add(turbine.Twin);
        status.Fail(
            Part.Engine,
            $"The figures of {turbine.Id} cannot be computed and stand still until a restart. Its samples are kept. {Describe(error)}",
            turbine.Id.ToString()
        );
    }

    /// <returns>The number of records in the entry.</returns>
    public int Apply(JournalEntry entry)
    {
        var count = 0;
        LiveTurbine? turbine = null;
        try
        {
            for (ReadOnlySpan<byte> rest = entry.Records; !rest.IsEmpty; count++)
            {
                JournalCodec.Read(ref rest, out var record);
                turbine = turbine?.Row == record.TurbineRow ? turbine : UnlessRemoved(record.TurbineRow);
                if (turbine is { Failed: false })
                {
                    Add(turbine, entry, record);
                }
            }
        }
        catch (Exception error) when (!StoreErrors.IsDamage(error) && !StoreErrors.CanPass(error))
        {
            UnreadableEntries[entry.Seq] = FormattableString.Invariant(
                $"An entry of the store's journal cannot be read beyond its first {count} records. {Describe(error)}"
            );
            status.Fail(
                Part.Engine,
                $"{UnreadableEntries[entry.Seq]} Replay what was sent around {EventTime.Format(entry.ReceivedMs)}.",
                "journal"
            );
        }

        AppliedSeq = entry.Seq;
        return count;
    }

    public void Compute(LiveTurbine turbine) => Try(turbine, () =>
        {
            var alertsChanged = turbine.Compute(FarmOf(turbine), rollUp, clock.NowMs());
            if (alertsChanged)
            {
                AlertsToReview.Add(turbine);
            }
        });

    public void ComputeStale(params IEnumerable<LiveTurbine> turbines)
    {
        foreach (var turbine in turbines.Where(turbine => turbine.Stale))
        {
            Compute(turbine);
        }
    }

    /// <param name="asStored">
    /// Whether nothing has changed since the service started, so that InfluxDB already has these findings or is due to get them.
    /// </param>
    public void Judge(FarmTwin farm, bool asStored = false)
    {
        if (!farm.Stale)
        {
            return;
        }

        farm.Judge((twin, change) => Reassess(byId[twin.Id], change));
        foreach (var turbine in farm.Turbines.Select(twin => byId[twin.Id]))
        {
            AlertsToReview.Add(turbine);
            int?[] changes = [farm.FindingsOf(turbine.Twin).ChangedFromDay, farm.Gaps.ChangedFromDay(turbine.Twin)];
            if (!asStored && changes.Min() is { } day)
            {
                turbine.Unsent.AddDailyFrom(day);
                turbine.Figures.FindingsUnsaved = true;
            }
        }
    }

    /// <summary>Whether a farm has changed since it was last judged.</summary>
    public bool AnyFarmStale() => Farms.Any(farm => farm.Stale);

    /// <summary>
    /// Up to date with all that has been computed. Null for a turbine with no interval yet, or whose report cannot be made.
    /// </summary>
    public TurbineReport? Report(LiveTurbine turbine)
    {
        if (turbine.Retired)
        {
            return null;
        }

        var farm = FarmOf(turbine);
        Judge(farm);
        if (turbine.Twin.Days.Count == 0)
        {
            return null;
        }

        try
        {
            farm.NoteAlerts(turbine.Twin);
            var report = TurbineReport.Of(farm, turbine.Twin, turbine.Figures.Windows, turbine.Alerts(farm));
            status.Recover(Part.Engine, $"report of {turbine.Id}");
            return turbine.Failed
                ? report with
                {
                    Notes = [$"{TurbineNotes.Warning} these figures stand still, because newer ones cannot be computed.", .. report.Notes],
                }
                : report;
        }
        catch (Exception error) when (!StoreErrors.IsDamage(error))
        {
            status.Fail(
                Part.Engine,
                $"The report of {turbine.Id} cannot be made, and is left out. {Describe(error)}",
                $"report of {turbine.Id}"
            );
            return null;
        }
    }

    /// <summary>Shows in the status which analyses fail for the turbine, and returns their number.</summary>
    public int ReportAnalysisFailures(LiveTurbine turbine)
    {
        var problems = FarmOf(turbine)
            .FindingsOf(turbine.Twin)
            .Failures.Select(failure =>
                $"The analysis '{failure.Analysis}' fails for {turbine.Id}, so its figures and alerts stand still. "
                + Describe(failure.Error)
            )
            .ToList();
        status.Set(Part.Analysis, turbine.Id.ToString(), problems.Count == 0 ? null : string.Join(' ', problems));
        return problems.Count;
    }

    // Where it was thrown is what a report of the fault needs, and a whole stack would drown the console's banner.
    private static string Describe(Exception error) =>
        $"({error.GetType().Name} in {error.TargetSite?.DeclaringType?.Name}.{error.TargetSite?.Name}: {error.Message})";

    // After a crash, the journal may still hold records of a turbine that was removed with them.
    private LiveTurbine? UnlessRemoved(int row)
    {
        if (!byRow.ContainsKey(row) && (removedRows.Contains(row) || store.Turbines.WasRemoved(row)))
        {
            removedRows.Add(row);
            return null;
        }

        return At(row);
    }

    // A borrowed or relearned rating is in every day's figures.
    private void Reassess(LiveTurbine turbine, Func<List<int>> change) => Try(turbine, () => turbine.NoteRedone(change(), dailyFrom: 0));

    // Called for every record, so it makes no closure.
    private void Add(LiveTurbine turbine, JournalEntry entry, in JournalRecord record)
    {
        var before = (turbine.Stale, turbine.Inputs.Urgent);
        try
        {
            turbine.Inputs.Add(entry, record, turbine.Twin);
        }
        catch (Exception error) when (!StoreErrors.IsDamage(error))
        {
            Fail(turbine, error);
        }

        if (turbine.Stale && before != (turbine.Stale, turbine.Inputs.Urgent))
        {
            NewlyStale.Add(turbine);
        }
    }
}
