using System.Runtime.CompilerServices;
using Twin.Core.Alerts;
using Twin.Core.Analyses.Troubles;
using Twin.Core.Compare;
using Twin.Core.Days;

namespace Twin.Core.Analyses.Temperatures;

/// <summary>
/// Answers "does a component run hot?". <see cref="ChannelHistory"/> sets each day against a model of normal behaviour,
/// and <see cref="HeatWatch"/> sets that against the neighbours and adds up the evidence.
/// <see cref="HotTime"/> says whether it is a warning.
/// </summary>
internal sealed class TemperatureAnalysis : Analysis
{
    public const string Overheating = "overheating";

    private readonly ConditionalWeakTable<TurbineTwin, TurbineHeat> turbines = [];
    private readonly ConditionalWeakTable<TurbineTwin, List<ComponentTrack>> judged = [];
    private Dictionary<ChannelHistory, ComponentTrack> compared = [];
    private Dictionary<string, Lazy<PeerTemperatures>> peers = [];
    private Dictionary<TurbineHeat, Dictionary<int, double>> coldAirK = [];

    public override string Name => "temperatures";

    public override IReadOnlyList<string> Rules => [Overheating, TroubleAnalysis.SensorFault];

    public override void Compare(IReadOnlyList<TurbineTwin> farm)
    {
        var all = farm.Where(twin => twin.Channels.Names.Count > 0).Select(HeatOf).ToList();
        all.ForEach(heat => heat.Update());
        var air = new FarmTable<TurbineHeat>(all, heat => heat.Air);
        coldAirK = all.ToDictionary(heat => heat, heat => ColdAirK(air.AgainstPeers(heat)));
        var byName = all.SelectMany(heat => heat.Channels.Values).ToLookup(history => history.Name);
        compared = byName.SelectMany(TracksOf).ToDictionary();
        peers = byName.ToDictionary(namesakes => namesakes.Key, namesakes => new Lazy<PeerTemperatures>(() => new(namesakes)));
    }

    public override Finding Judge(TurbineTwin twin, IReadOnlyList<Alert> earlier)
    {
        if (twin.Channels.Names.Count == 0)
        {
            return Finding.None;
        }

        var heat = HeatOf(twin);
        var tracks = heat.Channels.Values.Select(history => compared[history]).ToList();
        judged.AddOrUpdate(twin, tracks);
        var hot = tracks.SelectMany(track =>
            HeatWatch.HotTimes(track, coldAirK[heat], peers[track.Name], twin.Settings.Alerts.OverheatingK)
        );
        return new Finding
        {
            Alerts =
            [
                .. HeatAlerts.Overheating(hot, tracks),
                .. tracks.SelectMany(HeatWatch.SensorFailures).Select(HeatAlerts.SensorFailure),
            ],
            Components = tracks,
            Notes = [.. NotesOn(tracks)],
        };
    }

    public override object? Chart(TurbineTwin twin, DayRange range) =>
        judged.TryGetValue(twin, out var tracks) && tracks.Count > 0 ? HeatPictures.ChartOf(tracks, range.Within(twin.Span.Days)) : null;

    public override IReadOnlyList<Picture> Pictures(TurbineTwin twin, Alert alert) =>
        alert.Rule == Overheating && judged.TryGetValue(twin, out var tracks) ? HeatPictures.Of(tracks, alert) : [];

    private static IEnumerable<string> NotesOn(List<ComponentTrack> tracks)
    {
        if (tracks.Exists(track => !track.HasAir))
        {
            yield return "With no air temperature, the models of its component temperatures follow no season, "
                + "and only its neighbours can show overheating.";
        }

        var dead = tracks
            .Where(track => track.LearnedDays == 0 && track.Verdicts.Any(day => day.SensorFailed))
            .Select(track => track.Name)
            .ToList();
        if (dead.Count > 0)
        {
            yield return $"These temperatures have never given a day of sound readings, and are not watched: {string.Join(", ", dead)}.";
        }
    }

    // Each of the turbines' channels of one name, with the others' excess over their own models.
    private static IEnumerable<(ChannelHistory, ComponentTrack)> TracksOf(IEnumerable<ChannelHistory> namesakes)
    {
        static IEnumerable<DayValue> ExcessOf(ChannelHistory history) => history.Verdicts.Select(day => new DayValue(day.Day, day.ExcessK));

        var table = new FarmTable<ChannelHistory>(namesakes, ExcessOf);
        return namesakes.Select(history =>
            (history, new ComponentTrack(history, [.. ExcessOf(history).Select(day => (float)table.PeersOf(day).Others)]))
        );
    }

    private static Dictionary<int, double> ColdAirK(List<DayValue> againstPeers) =>
        Baseline
            .Follow(againstPeers.With(day => -day.Value), HeatLimits.ColdAir)
            .Where(day => day.Excess > day.Allowance)
            .ToDictionary(day => day.Day, day => day.Excess);

    private TurbineHeat HeatOf(TurbineTwin twin) => turbines.GetValue(twin, _ => new TurbineHeat(twin));
}
