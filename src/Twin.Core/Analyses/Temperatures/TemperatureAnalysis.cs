using System.Runtime.CompilerServices;
using Twin.Core.Alerts;
using Twin.Core.Analyses.Troubles;
using Twin.Core.Days;

namespace Twin.Core.Analyses.Temperatures;

/// <summary>
/// Answers "does a component run hot?". <see cref="ChannelHistory"/> sets each day against a model of normal behaviour,
/// and <see cref="HeatWatch"/> sets that against the neighbours and adds up the evidence.
/// </summary>
internal sealed class TemperatureAnalysis : Analysis
{
    public const string Overheating = "overheating";

    // How a turbine's thermometer usually reads beside the others is taken from so many of its first days, and may wander this far.
    private const int UsualAirDays = 30;
    private const double AirWanderK = 2;

    private readonly ConditionalWeakTable<TurbineTwin, TurbineHeat> turbines = [];
    private readonly ConditionalWeakTable<TurbineTwin, List<ComponentTrack>> judged = [];
    private Dictionary<string, FarmLevel> excesses = [];
    private FarmLevel air = new([]);

    public override string Name => "temperatures";

    public override IReadOnlyList<string> Rules => [Overheating, TroubleAnalysis.SensorFault];

    public override void Compare(IReadOnlyList<TurbineTwin> farm)
    {
        var all = farm.Where(twin => twin.Channels.Names.Count > 0).Select(HeatOf).ToList();
        all.ForEach(heat => heat.Update());
        air = new FarmLevel(all.SelectMany(heat => heat.Air));
        excesses = all.SelectMany(heat => heat.Channels.Values)
            .GroupBy(history => history.Name)
            .ToDictionary(
                namesakes => namesakes.Key,
                namesakes => new FarmLevel(
                    namesakes
                        .SelectMany(history => history.Verdicts)
                        .Where(day => day.State == ChannelState.Judged)
                        .Select(day => (day.Day, day.ExcessK))
                )
            );
    }

    public override Finding Judge(TurbineTwin twin, IReadOnlyList<Alert> earlier)
    {
        if (twin.Channels.Names.Count == 0)
        {
            return Finding.None;
        }

        var heat = HeatOf(twin);
        var tracks = heat.Channels.Values.Select(TrackOf).ToList();
        var coldAirK = ColdAirK(heat);
        judged.AddOrUpdate(twin, tracks);
        return new Finding
        {
            Alerts =
            [
                .. HeatAlerts.Overheating(tracks.SelectMany(track => HeatWatch.HotTimes(track, coldAirK)), heat.Channels.Keys),
                .. tracks.SelectMany(HeatWatch.SensorFailures).Select(HeatAlerts.SensorFailure),
            ],
            Components = tracks,
            Notes = [.. NotesOn(tracks)],
        };
    }

    public override object? Chart(TurbineTwin twin, DayRange range) =>
        judged.TryGetValue(twin, out var tracks) && tracks.Count > 0
            ? HeatPictures.ChartOf(tracks, range.Within(Coverage.Of(twin).Days))
            : null;

    public override IReadOnlyList<Picture> Pictures(TurbineTwin twin, Alert alert) =>
        alert.Rule == Overheating && judged.TryGetValue(twin, out var tracks) ? HeatPictures.Of(tracks, alert) : [];

    private static IEnumerable<string> NotesOn(List<ComponentTrack> tracks)
    {
        if (tracks.Exists(track => !track.HasAir))
        {
            yield return "With no air temperature, the models of its component temperatures follow no season, and only its neighbours can show overheating.";
        }

        var dead = tracks
            .Where(track => track.LearnedDays == 0 && Enumerable.Range(0, track.Count).Any(index => track[index].SensorFailed))
            .Select(track => track.Name)
            .ToList();
        if (dead.Count > 0)
        {
            yield return $"These temperatures have never given a day of sound readings, and are not watched: {string.Join(", ", dead)}.";
        }
    }

    private TurbineHeat HeatOf(TurbineTwin twin) => turbines.GetValue(twin, _ => new TurbineHeat(twin));

    private ComponentTrack TrackOf(ChannelHistory history)
    {
        var level = excesses[history.Name];
        return new ComponentTrack(
            history,
            [.. history.Verdicts.Select(day => day.State == ChannelState.Judged ? (float)level.OfOthers(day.Day, day.ExcessK) : float.NaN)]
        );
    }

    private Dictionary<int, double> ColdAirK(TurbineHeat heat)
    {
        var coldK = new Dictionary<int, double>();
        double sumK = 0;
        var days = 0;
        foreach (var (day, airC) in heat.Air)
        {
            var belowK = air.OfOthers(day, airC) - airC;
            if (days > 0 && belowK - (sumK / days) is > AirWanderK and var beyondK)
            {
                coldK[day] = beyondK;
            }

            if (days < UsualAirDays && !double.IsNaN(belowK))
            {
                sumK += belowK;
                days++;
            }
        }

        return coldK;
    }
}
