using Twin.Core.Alerts;
using Twin.Core.Analyses.Troubles;
using Twin.Core.Compare;
using Twin.Core.Telemetry;
using static System.FormattableString;

namespace Twin.Core.Analyses.Temperatures;

/// <summary>Puts hot times and failed sensors into words.</summary>
internal static class HeatAlerts
{
    /// <summary>
    /// One alert for the channels of a part that are hot at the same time. It bears the name of the one that showed it first.
    /// </summary>
    public static IEnumerable<Alert> Overheating(IEnumerable<HotTime> episodes, List<ComponentTrack> tracks)
    {
        var channels = tracks.ConvertAll(track => track.Name);
        foreach (var ofPart in episodes.GroupBy(episode => Part.Of(episode.Track.Name, channels)))
        {
            var together = new List<HotTime>();
            foreach (var episode in ofPart.OrderBy(episode => episode.Days.RaisedDay).ThenByDescending(SizeWhenRaisedK))
            {
                if (together.Count > 0 && together.Max(earlier => earlier.Days.UntilDay) < episode.Days.RaisedDay)
                {
                    yield return Overheating(ofPart.Key, together, tracks);
                    together = [];
                }

                together.Add(episode);
            }

            yield return Overheating(ofPart.Key, together, tracks);
        }
    }

    public static Alert SensorFailure(SensorFailure episode)
    {
        var track = episode.Track;
        var what = track[track.IndexAtOrAfter(episode.Days.RaisedDay)].State switch
        {
            ChannelState.Stuck => "stood still while the turbine ran",
            ChannelState.Erratic => "jumped by more than any component can",
            ChannelState.Missing => "gave no new reading",
            _ => "read values that cannot be real, or that lie tens of kelvin from its model,",
        };
        var message =
            $"The temperature of the {Part.Words(track.Name)} {what} from {EventTime.FormatDay(episode.Days.OnsetDay)}, "
            + "so it is not watched; check its sensor and its wiring, and make sure that the component is not hot.";
        return Alert.Of(episode.Days, TroubleAnalysis.SensorFault, message) with { Component = track.Name };
    }

    private static double SizeWhenRaisedK(HotTime episode) =>
        ComponentTrack.Mean(episode.Track.JudgedIn(episode.Days.OnsetDay, episode.Days.RaisedDay + 1), index =>
            episode.Track[index].ExcessK
        );

    // The days that stand for it: the latest while it is open, and the hottest once it is over.
    private static List<int> TellingDays(HotTime episode)
    {
        var days = episode.Track.JudgedIn(episode.Days.OnsetDay, episode.Days.UntilDay);
        var hot = days.FindAll(index => episode.Track[index].ExcessK > episode.Track[index].AllowanceK);
        return
        [
            .. episode.Days.ClearedDay is null
                ? hot.TakeLast(HeatLimits.RecentDays)
                : hot.OrderByDescending(index => episode.Track[index].ExcessK).Take(HeatLimits.RecentDays),
        ];
    }

    private static Alert Overheating(Part part, List<HotTime> together, List<ComponentTrack> tracks)
    {
        var first = together[0];
        var onsetDay = together.Min(episode => episode.Days.OnsetDay);
        var clearedDay = together.Exists(episode => episode.Days.ClearedDay is null)
            ? null
            : together.Max(episode => episode.Days.ClearedDay);
        var channels = together.GroupBy(episode => episode.Track).Select(ofChannel => ofChannel.Last()).ToList();
        var telling = TellingDays(channels[0]);
        var excessK = ComponentTrack.Mean(telling, index => first.Track[index].ExcessK);
        var others = channels.Count > 1 ? Invariant($", and {channels.Count - 1} more of its temperatures rose with it") : "";
        var name = Part.Words(first.Track.Name);
        var subject = name == part.Name ? "it" : $"its {name}";
        var warnedDay = together.Min(episode => episode.WarnedDay);
        var advice = warnedDay is null
            ? WhyNoWarning(first.Track, telling)
            : HeatPattern.Advice(first.Track, telling.ConvertAll(index => first.Track[index].Day), tracks);
        var message =
            Invariant($"The {part.Name} ran hot from {EventTime.FormatDay(onsetDay)}: ")
            + Invariant($"{subject} was {excessK:0.0} K above normal for the load and the air{others}; {advice}.");
        var evidence = channels.ConvertAll(Describe);
        long? escalatedMs = warnedDay > first.Days.RaisedDay ? EventTime.StartOfDay(warnedDay.Value + 1) : null;
        if (escalatedMs is not null)
        {
            evidence.Add(
                $"It was raised for information, and became a warning on {EventTime.FormatDay(EventTime.Day(escalatedMs.Value))}."
            );
        }

        return Alert.Of(new Episode(onsetDay, first.Days.RaisedDay, clearedDay), TemperatureAnalysis.Overheating, message) with
        {
            Component = first.Track.Name,
            Fault = part.Name,
            Cause = AlertCause.Temperature,
            Severity = warnedDay is null ? Severity.Info : Severity.Warning,
            EscalatedMs = escalatedMs,
            Confirmed = together.Exists(episode => episode.IsConfirmed),
            Evidence = evidence,
        };
    }

    private static string WhyNoWarning(ComponentTrack track, List<int> days) =>
        days.Exists(index => track[index].ModelIsYoung)
            ? Invariant($"its model has learned under {HeatLimits.TrustedModelDays} days and may be wrong, so watch whether it grows")
            : "it does not stand out from the other turbines, so watch it, and start a new reference period if the part is new";

    private static string Describe(HotTime episode)
    {
        var track = episode.Track;
        var days = TellingDays(episode);
        var measuredC = ComponentTrack.Mean(days, index => track[index].MeasuredC);
        var expectedC = ComponentTrack.Mean(days, index => track[index].ExpectedC);
        var neighboursK = ComponentTrack.Mean(days, track.NeighboursK);
        var hotterK = ComponentTrack.Mean(days, index => track[index].MeasuredC - episode.Peers.OthersC(track[index]));
        var which = episode.Days.ClearedDay is null ? "latest" : "worst";
        var neighbours = double.IsNaN(neighboursK)
            ? "No other turbine had this temperature to compare with."
            : Invariant($"The other turbines were at {neighboursK:+0.0;-0.0;0.0} K against theirs.");
        if (double.IsFinite(hotterK + episode.SpreadK))
        {
            neighbours +=
                Invariant($" It read {hotterK:+0.0;-0.0;0.0} K against their median, ")
                + Invariant($"from which this farm's turbines usually differ by {episode.SpreadK:0.0} K.");
        }

        return Invariant($"On its {days.Count} {which} hot days, ")
            + Invariant($"the {Part.Words(track.Name)} was at {measuredC:0.0} °C where its model expects {expectedC:0.0} °C. {neighbours}");
    }
}
