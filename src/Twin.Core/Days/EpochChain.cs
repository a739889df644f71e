using Twin.Core.Performance;
using Twin.Core.Plausibility;
using Twin.Core.Settings;
using Twin.Core.Telemetry;

namespace Twin.Core.Days;

/// <summary>One turbine's reference periods, and the twin that is in force in the reach of each.</summary>
internal sealed class EpochChain(TurbineTwin twin, IIntervalSource source)
{
    private readonly List<Rating> ratings = Rating.AllOf(twin.Settings);
    private readonly int[] epochStarts = StartsOf(twin.Settings);
    private List<TurbineModel> models = [];

    /// <summary>Those that have begun, in order.</summary>
    public IReadOnlyList<Epoch> All { get; private set; } = [];

    /// <summary>That of the last epoch.</summary>
    public TurbineModel Model => models[^1];

    public bool RatingChanges => ratings.Count > 1;

    public Epoch On(int day) => All[EpochIndex(day)];

    public TurbineModel ModelOn(int day) => models[EpochIndex(day)];

    public Rating RatingOn(int day) => ratings.FindLast(rating => rating.FromDay <= day) ?? ratings[0];

    /// <summary>
    /// A new reference period goes on with the twin before it until it has learned its own, unless the rating has changed.
    /// </summary>
    public void Adopt(IReadOnlyList<Epoch> epochs, bool omitsStandstills)
    {
        All = epochs;
        models = [];
        Calibration? own = null;
        foreach (var epoch in epochs)
        {
            var rating = RatingOf(epoch);
            own = epoch.Calibration ?? (rating.FromDay == epoch.FromDay ? null : own);
            models.Add(
                new TurbineModel(rating.Settings, rating.Nameplate, epoch.Borrowed?.Calibration ?? own)
                {
                    Lender = epoch.Borrowed?.Lender,
                    OmitsStandstills = omitsStandstills,
                }
            );
        }
    }

    /// <summary>Learns anew each twin that the changes reach, and returns the first day whose twin is another now.</summary>
    /// <param name="changes">As for <see cref="TurbineTwin.Update"/>.</param>
    public int? Relearn(IReadOnlyDictionary<int, long> changes, bool firstDayMoved)
    {
        int? fromDay = null;
        var epochs = new List<Epoch>();
        var starts = epochStarts.Where(start => start == 0 || (start > twin.Span.FirstDay && start <= twin.Span.LastDay)).ToList();
        for (var i = 0; i < starts.Count; i++)
        {
            var endDay = i + 1 < starts.Count ? starts[i + 1] : int.MaxValue;
            var startDay = Math.Max(starts[i], twin.Span.FirstDay);
            int? untilDay =
                twin.Settings.ReferenceUntil is { } until && EventTime.Day(until) is var day && day > startDay && day <= endDay
                    ? day
                    : null;
            var plan = LearningPlan.Of(twin.Days, twin.IndexAtOrAfter(startDay), endDay, untilDay, twin.Span.LastDay);
            var known = i < All.Count && All[i].FromDay == starts[i] ? All[i] : null;
            if (
                known is not null
                && (known.Plan.StartDay, known.Plan.Evidence) == (plan.StartDay, plan.Evidence)
                && !changes.Any(change => change.Key >= plan.StartDay && change.Value <= known.LearnedUntilMs)
            )
            {
                epochs.Add(known with { Plan = plan, HealthyUntilDay = untilDay ?? 0 });
                continue;
            }

            epochs.Add(Learn(new Epoch(starts[i], plan, 0, untilDay ?? 0, null) { Borrowed = known?.Borrowed }));
            if (known is null || (known.Calibration ?? epochs[i].Calibration) is not null)
            {
                fromDay ??= starts[i];
            }
        }

        if (epochs.Count < All.Count)
        {
            fromDay ??= epochs[^1].FromDay;
        }

        // Nearly every sample leaves the twins as they are. The first day says which rating the first of them has.
        if (firstDayMoved || !epochs.SequenceEqual(All))
        {
            Adopt(epochs, Model.OmitsStandstills);
        }

        return fromDay;
    }

    /// <summary>As <see cref="TurbineTwin.Borrow"/>. Returns the first day whose twin is another now.</summary>
    public int? Borrow(Loan? offer)
    {
        int? fromDay = null;
        Calibration? own = null;
        var epochs = new List<Epoch>();
        foreach (var epoch in All)
        {
            own = epoch.Calibration ?? own;
            var loan = RatingOf(epoch) is { FromDay: 0, Nameplate.Curve: null } && offer?.Improves(own) == true ? offer : null;
            var unchanged = loan is null ? epoch.Borrowed is null : loan.SameAs(epoch.Borrowed);
            epochs.Add(unchanged ? epoch : epoch with { Borrowed = loan });
            fromDay ??= unchanged ? null : epoch.FromDay;
        }

        if (fromDay is not null)
        {
            Adopt(epochs, Model.OmitsStandstills);
        }

        return fromDay;
    }

    private static int[] StartsOf(TurbineSettings settings)
    {
        int[] starts =
        [
            .. settings.ReferenceFrom.Select(EventTime.Day),
            .. settings.EnteredReferenceDays,
            .. Rating.AllOf(settings).Select(rating => rating.FromDay),
        ];
        return [0, .. starts.Where(day => day > 0).Distinct().Order()];
    }

    // The first epoch may begin after a change of rating.
    private Rating RatingOf(Epoch epoch) => RatingOn(Math.Max(epoch.FromDay, twin.Span.FirstDay));

    private Epoch Learn(Epoch epoch)
    {
        var first = twin.IndexAtOrAfter(epoch.Plan.StartDay);
        int end = first,
            capacity = 0;
        for (var found = 0; found < epoch.Plan.Evidence; end++)
        {
            found += twin.Days[end].Received.Evidence;
            capacity += twin.Days[end].Received.Intervals;
        }

        var rating = RatingOf(epoch);
        var nameplate = rating.Nameplate;
        using var reference = new ReferenceSet(capacity, nameplate);
        long untilMs = 0;
        for (int index = first, evidence = 0; index < end; index++)
        {
            foreach (ref readonly var interval in source.Day(twin.Days[index].Day))
            {
                if (evidence < epoch.Plan.Evidence && !interval.IsExcluded)
                {
                    var turned = interval;
                    twin.Days[index].Offset.TakeOutOf(ref turned);
                    reference.Add(turned);
                    evidence += Plausible.Evidence(interval, nameplate.PossiblePower);
                    untilMs = interval.TimeMs;
                }
            }
        }

        return epoch with
        {
            LearnedUntilMs = untilMs,
            Calibration = capacity == 0 ? null : Calibrator.Learn(rating.Settings, nameplate, reference),
        };
    }

    private int EpochIndex(int day)
    {
        var index = All.Count - 1;
        while (index > 0 && All[index].FromDay > day)
        {
            index--;
        }

        return index;
    }
}
