using Twin.Core.Alerts;
using Twin.Core.Analyses.Causes;
using Twin.Core.Analyses.Comparisons;
using Twin.Core.Analyses.Troubles;
using Twin.Core.Compare;
using Twin.Core.Telemetry;
using static System.FormattableString;

namespace Twin.Core.Analyses.Shifts;

/// <summary>Puts the days of a shift into words and figures.</summary>
internal static class ShiftAlerts
{
    public static Alert Drift(List<ObservedDay> days, Episode episode)
    {
        var latest = days.Where(day => !double.IsNaN(day.WindExcess)).TakeLast(ShiftLimits.DriftSizeDays).ToList();
        var windExcess = latest.Mean(day => day.WindExcess);
        var offPct = ContrastPictures.InPct(windExcess);
        var byWindPct = ContrastPictures.InPct(-ShiftLimits.PowerPerWind * windExcess);
        var outputPct = ContrastPictures.InPct(-latest.Mean(day => day.Drop));
        var message =
            Invariant($"The anemometer drifted from {EventTime.FormatDay(episode.OnsetDay)} to read {Math.Abs(offPct):0.0} % ")
            + $"{(offPct > 0 ? "high" : "low")} against the other turbines, while power did not follow; check its bearing and calibration.";
        return Alert.Of(episode, TroubleAnalysis.SensorFault, message) with
        {
            SizePct = offPct,
            Cause = AlertCause.Anemometer,
            Evidence =
            [
                Invariant($"Its wind reads {offPct:+0.0;-0.0} % against the other turbines, in the same directions as before."),
                Invariant($"That alone would change output against the twin by {byWindPct:+0.0;-0.0} %, ")
                    + Invariant($"and it has changed by {outputPct:+0.0;-0.0} %."),
            ],
        };
    }

    /// <summary>Its sentence lacks the advice, which follows from the cause: see <see cref="Explained"/>.</summary>
    public static Alert Underperformance(List<ObservedDay> days, Episode episode)
    {
        var share = 1 - Math.Exp(-days.Mean(day => day.Drop));
        var windExcess = days.Mean(day => day.WindExcess);
        var wind = Invariant($"Its wind reads {ContrastPictures.InPct(windExcess):+0.0;-0.0;0.0} % against the other turbines");
        var doubt = "";
        if (windExcess > ShiftLimits.DoubtedWindExcess)
        {
            var explainedPct = Math.Min(100 * share, -ContrastPictures.InPct(-ShiftLimits.PowerPerWind * windExcess));
            doubt = Invariant($", of which up to {explainedPct:0} points may be no loss but an anemometer that reads high");
        }

        var against = days.Mean(day => day.Peers) >= 0.5 ? "the other turbines" : "its own past";
        return Alert.Of(
            episode,
            ShiftAnalysis.Underperformance,
            Invariant(
                $"Output below rated power dropped by {100 * share:0.0} % against {against} from {EventTime.FormatDay(days[0].Day)}{doubt}"
            )
        ) with
        {
            SizePct = -100 * share,
            LostKwh = share * days.Sum(day => day.Summary.Sums.BelowRatedExpectedKwh),
            Evidence = double.IsNaN(windExcess)
                ? []
                :
                [
                    doubt.Length > 0
                        ? $"{wind}. If its real wind has not risen as much, the loss is smaller than it seems."
                        : $"{wind}, which does not explain the drop.",
                ],
        };
    }

    /// <param name="signs">As <see cref="Diagnosis.Signs"/> gives them.</param>
    public static Alert Explained(Alert drop, List<Sign> signs)
    {
        var found = signs.Find(sign => sign.Cause is not null);
        var advice = found?.Advice
            ?? "no cause stands out in its signals, so inspect the blades, and check the pitch's zero and the anemometer on site";
        return drop with
        {
            Message = $"{drop.Message}; {advice}.",
            Cause = found?.Cause,
            Evidence = [.. signs.Select(sign => sign.Evidence), .. drop.Evidence],
        };
    }
}
