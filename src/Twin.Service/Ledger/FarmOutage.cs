using Twin.Core.Analyses.Troubles;
using Twin.Core.Days;
using Twin.Core.Performance;
using Twin.Core.Reports;
using Twin.Core.Telemetry;
using Twin.Core.Troubles;
using static System.FormattableString;

namespace Twin.Service.Ledger;

/// <summary>
/// A whole farm that has fallen silent or stopped at once, of which people are told once. Each turbine keeps its own
/// alert, and its entry in the ledger is marked as told with the farm.
/// </summary>
/// <param name="first">The alert that was raised first, under whose id and turbine the farm's notifications go.</param>
/// <param name="turbines">All of the farm's turbines that it is known to cover.</param>
internal sealed class FarmOutage(TurbineId turbine, AlertReport first, IReadOnlyList<string> turbines)
{
    // Turbines that trip within this time of each other have tripped at once.
    private const long TogetherMs = 30 * EventTime.MinuteMs;

    // Turbines come back one by one. One that takes longer than this after the first has a fault of its own.
    private static readonly TimeSpan LongestReturn = TimeSpan.FromHours(1);

    public TurbineId Turbine => turbine;

    public IReadOnlyList<string> Turbines => turbines;

    /// <summary>The first alert, put for the whole farm.</summary>
    public AlertReport Alert { get; } =
        first with
        {
            Cleared = null,
            Message = MessageOf(first, turbines.Count),
            LostKwh = double.NaN,
            LostRevenue = double.NaN,
        };

    /// <summary>The pages of the turbines whose alerts it stands for, each with that alert's present id.</summary>
    public Dictionary<AlertPage, string> Members { get; } = [];

    /// <summary>When the first of those alerts was seen to have cleared or been withdrawn.</summary>
    public DateTime? ReturningSince { get; set; }

    /// <summary>
    /// Null unless every turbine is down and at least two went down together. The others' alerts may be minutes away, so
    /// this looks at their data, and no notification has to wait.
    /// </summary>
    public static FarmOutage? Find(IList<TurbineTwin> farm, TurbineId turbine, AlertReport alert)
    {
        if (alert.Rule is not (TroubleAnalysis.NoData or TroubleAnalysis.StoppedInWind))
        {
            return null;
        }

        // A turbine that is merely between two samples must not seem to have fallen silent too.
        var onsetMs = EventTime.FromUtc(alert.Onset);
        var withinMs = Math.Min(TogetherMs, (EventTime.FromUtc(alert.Raised) - onsetMs) / 2);
        var together = 0;
        var others = farm.Where(twin => twin.Days.Count > 0 && twin.Id != turbine).ToList();
        foreach (var other in others)
        {
            if (DownSinceMs(other, alert.Rule, onsetMs, withinMs) is not { } sinceMs)
            {
                return null;
            }

            together += Math.Abs(sinceMs - onsetMs) <= withinMs ? 1 : 0;
        }

        return together > 0
            ? new FarmOutage(
                turbine,
                alert,
                [.. others.Select(twin => twin.Id.Turbine).Append(turbine.Turbine).Order(StringComparer.Ordinal)]
            )
            : null;
    }

    /// <summary>The members' entries, but for those that have been withdrawn.</summary>
    public List<(AlertPage Page, LedgerEntry Entry)> Entries() =>
        [
            .. Members
                .Where(member => member.Key.Entries.GetValueOrDefault(member.Value) is { WithFarm: true })
                .Select(member => (member.Key, member.Key.Entries[member.Value])),
        ];

    /// <summary>Whether an alert that is raised now is part of it.</summary>
    public bool Covers(TurbineId other, AlertReport alert) =>
        other.Farm == turbine.Farm
        && alert.Rule == Alert.Rule
        && (ReturningSince is null || (alert.Onset - Alert.Onset).Duration().TotalMilliseconds <= TogetherMs);

    public bool IsOverdue(DateTime now) => now - ReturningSince >= LongestReturn;

    // Null for a turbine that is not down, and 0 for one that is down for another reason or since an unknown time.
    private static long? DownSinceMs(TurbineTwin twin, string rule, long onsetMs, long withinMs)
    {
        // It may be over already, where the data comes late.
        var trouble = rule == TroubleAnalysis.NoData ? Trouble.Silence : Trouble.Stopped;
        var events = twin.Days.Skip(twin.IndexAtOrAfter(EventTime.Day(onsetMs - withinMs))).SelectMany(day => day.Events);
        if (events.Any(happened => happened.Trouble == trouble && Math.Abs(happened.OnsetMs - onsetMs) <= withinMs))
        {
            return onsetMs;
        }

        var last = twin.Days[^1];
        var silent = last.Carry.Watch.LastDataEndMs <= onsetMs + withinMs;
        if (trouble == Trouble.Silence)
        {
            return silent ? last.Carry.Watch.LastDataEndMs : null;
        }

        var standing = last.Latest.State is TurbineState.Stopped or TurbineState.Calm;
        return silent || standing ? last.Carry.Watch.StoppedSinceMs : null;
    }

    private static string MessageOf(AlertReport alert, int turbines) =>
        alert.Rule == TroubleAnalysis.NoData
            ? Invariant($"No telemetry from any of the farm's {turbines} turbines after {alert.Onset:yyyy-MM-dd HH:mm} UTC; ")
                + "check the farm's link and its gateway."
            : Invariant($"None of the farm's {turbines} turbines has run in good wind from {alert.Onset:yyyy-MM-dd HH:mm} UTC; ")
                + "check the grid connection and the park controller.";
}
