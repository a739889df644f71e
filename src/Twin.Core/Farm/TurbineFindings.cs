using Twin.Core.Alerts;
using Twin.Core.Analyses;
using Twin.Core.Analyses.Temperatures;
using Twin.Core.Days;
using Twin.Core.Sums;

namespace Twin.Core.Farm;

/// <summary>That an analysis threw, so that what it says of a turbine is missing or out of date.</summary>
internal sealed record AnalysisFailure(string Analysis, Exception Error);

/// <summary>What all analyses say of one turbine. An analysis that throws keeps its last finding, and the others go on.</summary>
internal sealed class TurbineFindings(TurbineTwin twin, IReadOnlyList<Analysis> analyses)
{
    private readonly List<Slot> slots = [.. analyses.Select(analysis => new Slot(analysis))];

    /// <summary>The first day whose daily figures the last judging changed, if it changed any.</summary>
    public int? ChangedFromDay { get; private set; }

    /// <summary>The <see cref="Events.EventLog.EntryVersion"/> of the turbine's events at the last judging.</summary>
    public int JudgedEntryVersion { get; private set; }

    /// <summary>
    /// Is replaced whenever an alert may have changed that is not among the <see cref="RecentAlerts"/>, as of the last call of that.
    /// </summary>
    public object SettledMark { get; private set; } = new();

    public IEnumerable<AnalysisFailure> Failures =>
        slots.SelectMany(slot => slot.Errors.Values.Take(1).Select(error => new AnalysisFailure(slot.Analysis.Name, error)));

    public IEnumerable<string> Notes => slots.SelectMany(slot => slot.Finding.Notes);

    public IReadOnlyList<string> DailyFields => [.. analyses.SelectMany(analysis => analysis.DailyFields)];

    public IReadOnlyList<ComponentTrack> Components => [.. slots.SelectMany(slot => slot.Finding.Components)];

    public Dictionary<string, object> Sections() => slots.SelectMany(slot => slot.Finding.Sections).ToDictionary();

    /// <summary>All of the turbine's alerts, in the order in which they were raised.</summary>
    public List<Alert> Alerts()
    {
        Follow();
        return InOrder(slots.SelectMany(slot => slot.Alerts));
    }

    /// <summary>The alerts that the next interval can change. This takes no longer for all the others that there may be.</summary>
    public List<Alert> RecentAlerts()
    {
        Follow();
        return InOrder(slots.SelectMany(slot => slot.Followed));
    }

    /// <summary>By the name of each analysis that has one, its chart.</summary>
    public Dictionary<string, object> Charts(DayRange range)
    {
        var charts = new Dictionary<string, object>();
        foreach (var slot in slots)
        {
            slot.Try(Stage.Chart, () =>
            {
                if (slot.Analysis.Chart(twin, range) is { } chart)
                {
                    charts[slot.Analysis.Name] = chart;
                }
            });
        }

        return charts;
    }

    /// <summary>See <see cref="Analysis.Curtailments"/>.</summary>
    public List<(CurtailedRun Run, CurtailmentKind Kind)> Curtailments(DayRange range)
    {
        var runs = new List<(CurtailedRun, CurtailmentKind)>();
        slots.ForEach(slot => slot.Try(Stage.Curtailments, () => runs.AddRange(slot.Analysis.Curtailments(twin, range))));
        return runs;
    }

    /// <summary>The evidence for the alert with that id. Empty where its analysis draws none, and where there is no such alert.</summary>
    public IReadOnlyList<Picture> Pictures(string id)
    {
        IReadOnlyList<Picture> pictures = [];
        foreach (var slot in slots)
        {
            if (slot.Alerts.FirstOrDefault(alert => alert.IdOn(twin.Id) == id) is { } found)
            {
                slot.Try(Stage.Pictures, () => pictures = slot.Analysis.Pictures(twin, found));
            }
        }

        return pictures;
    }

    /// <summary>Fills in a value for each of <see cref="DailyFields"/>, or NaN.</summary>
    public void FillDaily(int day, Span<double> values)
    {
        var at = 0;
        foreach (var slot in slots)
        {
            for (var field = 0; field < slot.DailyFields.Count; field++)
            {
                values[at++] = slot.Table.At(field, day);
            }
        }
    }

    /// <summary>NaN where no analysis has that field.</summary>
    public double Daily(string field, int day) =>
        slots.Find(slot => slot.DailyFields.Contains(field)) is { } owner
            ? owner.Table.At(owner.DailyFields.IndexOf(field), day)
            : double.NaN;

    /// <param name="comparisonErrors">What the analyses threw whose comparison of the farm failed.</param>
    public void Judge(IReadOnlyDictionary<Analysis, Exception> comparisonErrors)
    {
        ChangedFromDay = null;
        SettledMark = new object();
        JudgedEntryVersion = twin.Events.EntryVersion;
        var earlier = new List<Alert>();
        foreach (var slot in slots)
        {
            if (slot.JudgedVersion is null)
            {
                slot.Try(Stage.Judge, () => slot.Finding = slot.Analysis.Unknown(twin));
            }

            if (comparisonErrors.TryGetValue(slot.Analysis, out var error))
            {
                slot.Errors[Stage.Judge] = error;
            }
            else if (twin.Days.Count > 0 && !(slot.Analysis.StandsAlone && slot.JudgedVersion == twin.PastVersion))
            {
                slot.Try(Stage.Judge, () => Judge(slot, earlier));
            }

            earlier.AddRange(slot.Finding.Alerts);
        }
    }

    private void Follow()
    {
        foreach (var slot in slots)
        {
            slot.Try(Stage.Follow, () =>
            {
                var settled = slot.Analysis.Settled(twin);
                slot.Followed = [.. slot.Analysis.Follow(twin)];
                if (!ReferenceEquals(settled, slot.Settled))
                {
                    slot.Settled = settled;
                    SettledMark = new object();
                }
            });
        }
    }

    private List<Alert> InOrder(IEnumerable<Alert> alerts) =>
        [
            .. alerts
                .Where(alert => !twin.Settings.Alerts.Disabled.Contains(alert.Rule))
                .OrderBy(alert => alert.RaisedMs)
                .ThenBy(alert => alert.Rule, StringComparer.Ordinal),
        ];

    private void Judge(Slot slot, List<Alert> earlier)
    {
        var finding = slot.Analysis.Judge(twin, earlier);
        var table = DailyTable.Of(twin, slot.DailyFields, finding);
        ChangedFromDay = new[]
        {
            ChangedFromDay,
            table.FirstDifference(slot.Table),
            ComponentTrack.FirstDifference(finding.Components, slot.Finding.Components),
        }.Min();

        // The table holds the daily figures now, so whatever their functions kept alive can go.
        slot.Finding = finding with { Daily = Finding.None.Daily };
        slot.Table = table;
        slot.JudgedVersion = twin.PastVersion;
    }

    private enum Stage
    {
        Judge,
        Follow,
        Chart,
        Pictures,
        Curtailments,
    }

    private sealed class Slot(Analysis analysis)
    {
        public Analysis Analysis => analysis;

        public List<string> DailyFields { get; } = [.. analysis.DailyFields];

        public Finding Finding { get; set; } = Finding.None;

        public DailyTable Table { get; set; } = DailyTable.Empty;

        public List<Alert> Followed { get; set; } = [];

        public IReadOnlyList<Alert> Settled { get; set; } = [];

        public IEnumerable<Alert> Alerts => Settled.Concat(Followed).Concat(Finding.Alerts);

        /// <summary>The twin's <see cref="TurbineTwin.PastVersion"/> when it was last judged with success.</summary>
        public int? JudgedVersion { get; set; }

        public SortedList<Stage, Exception> Errors { get; } = [];

        public void Try(Stage stage, Action work)
        {
            try
            {
                work();
                Errors.Remove(stage);
            }
            catch (Exception error)
            {
                Errors[stage] = error;
            }
        }
    }
}
