using Twin.Core.Alerts;
using Twin.Core.Analyses.Causes;
using Twin.Core.Analyses.Comparisons;
using Twin.Core.Analyses.Troubles;
using Twin.Core.Telemetry;
using static System.FormattableString;

namespace Twin.Core.Analyses.Shifts;

/// <summary>Puts the days of a shift into words and figures.</summary>
internal static class ShiftAlerts
{
    /// <summary>The sentence of a drop lacks its advice, which follows from the cause: see <see cref="Explained"/>.</summary>
    public static Alert Of(FoundShift found) => found.IsDrift ? Drift(found) : Underperformance(found);

    /// <param name="signs">As <see cref="Diagnosis.Signs"/> gives them.</param>
    public static Alert Explained(Alert drop, List<Sign> signs)
    {
        var found = signs.Find(sign => sign.Cause is not null);

        // These signals owe nothing to the anemometer, so each is a witness too.
        var confirmed = drop.Confirmed is true || found?.Cause is AlertCause.Pitch or AlertCause.RotorSpeed or AlertCause.YawMisalignment;
        var doubt = confirmed ? "" : ", but no second witness confirms that yet";
        var usualAdvice = confirmed
            ? "no cause stands out in its signals, so inspect the blades, and check the pitch's zero on site"
            : "no cause stands out and it may be the anemometer, so check that first, and then the blades and the pitch's zero";
        return drop with
        {
            Message = $"{drop.Message}{doubt}; {found?.Advice ?? usualAdvice}.",
            Cause = found?.Cause,
            Confirmed = confirmed,
            Evidence = [.. signs.Select(sign => sign.Evidence), .. drop.Evidence],
        };
    }

    private static Alert Drift(FoundShift found)
    {
        var latest = found.Days.Where(day => !double.IsNaN(day.Gap)).TakeLast(ShiftLimits.DriftSizeDays).ToList();
        var offPct = ContrastPictures.InPct(latest.Mean(day => day.Gap) / ShiftLimits.PowerPerWind);
        var message =
            Invariant($"The anemometer drifted from {EventTime.FormatDay(found.Episode.OnsetDay)} to read {Math.Abs(offPct):0.0} % ")
            + $"{(offPct > 0 ? "high" : "low")} against the other turbines, while power did not follow; check its bearing and calibration.";
        return Alert.Of(found.Episode, TroubleAnalysis.SensorFault, message) with
        {
            SizePct = offPct,
            Cause = AlertCause.Anemometer,
            Confirmed = true,
            Evidence =
            [
                Witnesses(found.Testimony),
                found.HasBecomeUsual
                    ? "The twin has learned mostly from the new reading, so that now counts as the usual one."
                    : "What it seems to lose or gain in normal running on those days is left out of its losses. "
                        + "If the anemometer is a new one, start a new reference period.",
            ],
        };
    }

    private static Alert Underperformance(FoundShift found)
    {
        var days = found.Days;
        var testimony = found.Testimony;
        var share = 1 - Math.Exp(-testimony.Drop);
        var lostShare = share;
        var doubt = "";

        // A drop with a cause of its own may come together with a drift, and only what the power shows is then claimed as lost.
        if (testimony.Drop - testimony.ByPower > testimony.Chance)
        {
            lostShare = Math.Max(0, 1 - Math.Exp(-testimony.ByPower));
            doubt = Invariant($", of which up to {100 * (share - lostShare):0} points may be no loss but an anemometer that reads high");
        }

        var against = days.Mean(day => day.Peers) >= 0.5 ? "the other turbines" : "its own past";
        var message = Invariant(
            $"Output below rated power dropped by {100 * share:0.0} % against {against} from {EventTime.FormatDay(days[0].Day)}{doubt}"
        );
        return Alert.Of(found.Episode, ShiftAnalysis.Underperformance, message) with
        {
            SizePct = -100 * share,
            LostKwh = lostShare * days.Sum(day => day.Summary.Sums.BelowRatedExpectedKwh),
            Confirmed = testimony.IsConfirmed,
            Evidence = [Witnesses(testimony)],
        };
    }

    private static string Witnesses(Testimony testimony)
    {
        var byWind = Invariant($"By its own wind, output has changed by {ContrastPictures.InPct(-testimony.ByWind):+0.0;-0.0;0.0} %.");
        if (double.IsNaN(testimony.ByPower))
        {
            return $"{byWind} No neighbour's power can be set against it.";
        }

        return Invariant(
                $"{byWind} By its neighbours' power it has changed by {ContrastPictures.InPct(-testimony.ByPower):+0.0;-0.0;0.0} %, "
            ) + Invariant($"where chance gives up to ±{100 * testimony.Chance:0.0} %.");
    }
}
