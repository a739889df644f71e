using Twin.Core.Days;
using Twin.Core.Performance;
using Twin.Core.Sums;
using Twin.Core.Telemetry;
using Twin.Core.Yaw;
using static System.FormattableString;

namespace Twin.Core.Reports;

/// <summary>Says which of a turbine's readings were left out or look wrong, and why.</summary>
internal static class ReadingNotes
{
    // After a windy week, no turbine has stayed under a hundredth of its rating unless it stood.
    private const double WindyMs = 5;

    public static IEnumerable<string> Of(TurbineTwin twin, PeriodSums sums, int farmDay)
    {
        if (Lacks(sums, Signal.PowerKw, sums.PowerHours) && (sums.WindHours > 0 || sums.YawSourceHours[(int)YawSource.None] == sums.Hours))
        {
            yield return $"{TurbineNotes.Warning} no power was received, so energy, losses and availability are unknown. "
                + "Check the mapping of power_kw.";
        }
        else if (Lacks(sums, Signal.WindSpeedMs, sums.WindHours) && sums.PowerHours > 0)
        {
            yield return $"{TurbineNotes.Warning} no sound wind speed was received, so losses and availability are unknown. "
                + "Check the anemometer and the mapping of wind_speed_ms.";
        }

        // A turbine may be a day behind just after midnight.
        if (farmDay > twin.Span.LastDay + 1)
        {
            yield return $"{TurbineNotes.Warning} its data ends on {EventTime.FormatDay(twin.Span.LastDay)}, "
                + $"while the farm's goes on until {EventTime.FormatDay(farmDay)}.";
        }

        if (twin.Model.OmitsStandstills)
        {
            yield return $"{TurbineNotes.Warning} standstills seem to be filtered out: "
                + "the turbine always produces, and its gaps end in light wind. "
                + "Availability and capacity factor are unknown, the loss to stops is missing, "
                + "and only a silence of over a week raises no_data.";
        }

        var peakKw = twin.Days.Max(day => day.Received.PeakKw);
        var tooLow = peakKw > 0 && peakKw < OperatingRange.NeverRanBelow * twin.RatedKw && sums.MeanWindMs > WindyMs;
        if (!twin.Model.RatedIsFromData && (tooLow || peakKw > twin.Model.PossiblePower.MostKw))
        {
            yield return Invariant(
                $"{TurbineNotes.UnitWarning} it peaks at {peakKw:#,0.###} kW against a rating of {twin.RatedKw:0.##} kW. "
            ) + "Check whether it is in W or MW, and check the rating.";
        }

        foreach (var signal in Signals.All.Where(signal => sums.RejectedHours[(int)signal] > 0))
        {
            var hours = sums.RejectedHours[(int)signal];
            yield return TurbineNotes.WarningIf(
                MattersAfter(twin, hours),
                $"For {TurbineNotes.Duration(hours)}, {signal.Name()} {ComplaintAbout(signal)}"
            );
        }

        if (sums.FrozenHours > 0)
        {
            yield return TurbineNotes.WarningIf(
                MattersAfter(twin, sums.FrozenHours),
                Invariant($"For {TurbineNotes.Duration(sums.FrozenHours)}, power repeated an earlier value. ")
                    + Invariant($"Those {sums.FrozenKwh:#,0} kWh are not in the energy.")
            );
        }

        var strays = twin.Days.Where(day => !twin.Span.Holds(day.Day)).Select(day => EventTime.FormatDay(day.Day)).ToList();
        if (strays.Count > 0)
        {
            yield return $"Stamps on {string.Join(", ", strays)} lie months outside {EventTime.FormatDay(twin.Span.FirstDay)} to "
                + $"{EventTime.FormatDay(twin.Span.LastDay)}, "
                + "and may be in the wrong year. They count in the totals, but in no reference period, window, trend or alert.";
        }
    }

    // Readings that were rejected have a note of their own.
    private static bool Lacks(in PeriodSums sums, Signal signal, double soundHours) =>
        soundHours == 0 && sums.RejectedHours[(int)signal] == 0;

    // Lasting for long enough to raise an alert, if it came in one piece.
    private static bool MattersAfter(TurbineTwin twin, double hours) => Math.Round(60 * hours) >= twin.Settings.Alerts.SensorFaultMinutes;

    private static string ComplaintAbout(Signal signal) =>
        signal switch
        {
            Signal.PowerKw => "read values that this turbine cannot give, and they are not in the energy. "
                + "Check for a counter, a wrapped register or another unit.",
            Signal.PowerLimitKw =>
                "was impossible or far below the power, and was ignored. Check its unit: it is read as kW, and may be in MW or per cent.",
            _ => "read values that cannot be real, and they were ignored. Check the sensor and its unit.",
        };
}
