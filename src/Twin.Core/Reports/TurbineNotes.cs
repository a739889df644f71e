using Twin.Core.Days;
using Twin.Core.Farm;
using Twin.Core.Sums;
using Twin.Core.Windows;
using Twin.Core.Yaw;
using static System.FormattableString;

namespace Twin.Core.Reports;

/// <summary>Says in words what a turbine's figures rest on that the user did not state.</summary>
internal static class TurbineNotes
{
    /// <summary>How a note begins that puts the turbine's figures in doubt. Commands and pages show such a note first.</summary>
    public const string Warning = "Warning:";

    /// <summary>How the note begins that doubts the unit of power, which is a warning too.</summary>
    public const string UnitWarning = "Power looks like the wrong unit:";

    public static bool IsWarning(string note) =>
        note.StartsWith(Warning, StringComparison.Ordinal) || note.StartsWith(UnitWarning, StringComparison.Ordinal);

    /// <summary>A warning as it reads after a turbine's name.</summary>
    public static string WithoutLabel(string note) =>
        note.StartsWith(Warning, StringComparison.Ordinal) ? note[Warning.Length..].TrimStart() : note;

    public static string WarningIf(bool doubtful, string sentence) =>
        doubtful ? $"{Warning} {char.ToLowerInvariant(sentence[0])}{sentence[1..]}" : sentence;

    public static string Duration(double hours) =>
        hours < 1 ? Invariant($"{Math.Max(1, 60 * hours):0} min") : Invariant($"{hours:#,0.#} h");

    public static string Of(AnalysisFailure failure) =>
        $"{Warning} the analysis '{failure.Analysis}' failed, so its figures and alerts are missing or out of date: "
        + $"{failure.Error.Message}";

    public static IEnumerable<string> Of(TurbineTwin twin, PeriodSums sums)
    {
        var peakKw = twin.Days.Select(day => day.Received.PeakKw).Where(twin.Model.PossiblePower.Holds).DefaultIfEmpty().Max();
        if (twin.Model.Lender is { } lender)
        {
            yield return $"Its own data gives no whole power curve, so it borrows that of {lender}. "
                + "If the two are of different types, set RatedKw or Curve.";
        }

        if (twin.Model.Curve is null)
        {
            yield return "Not enough data to fit a power curve: it takes about 11 hours of production in varied wind, "
                + "or a like turbine that has one. Its losses are unknown. Set Curve to compare from the first sample.";
        }
        else if (twin.Model is { KnownRatedKw: double.NaN, Calibration: { } learned })
        {
            yield return "Full load was not seen while the twin learned, so rated power and capacity factor are unknown, "
                + Invariant($"and losses in wind above {learned.Plateau?.FromMs ?? learned.KnownUpToMs:0.#} m/s are too low. ")
                + "Set RatedKw and Curve if they are known.";
        }
        else if (twin.Model.RatedIsFromData)
        {
            var outgrown =
                peakKw > 1.1 * twin.RatedKw
                    ? Invariant($" Power has also reached {peakKw:#,0} kW, in winds that were rare or absent while the twin learned.")
                    : "";
            yield return Invariant(
                $"Rated power is estimated from the data as {twin.RatedKw:#,0} kW.{outgrown} Set RatedKw if it is known."
            );
        }

        if (twin.Settings.ReferenceUntil is { } until && twin.Epochs.All(epoch => epoch.HealthyUntilDay == 0))
        {
            yield return Invariant(
                $"Too little data lies before ReferenceUntil ({until:yyyy-MM-dd}), so the twin learns from the first year instead."
            );
        }

        foreach (
            var (name, _) in twin.Settings.Alerts.Rules.Where(rule =>
                twin.Settings.Money.PricePerMwh is null && WindowReport.Metrics[rule.Value.Metric].NeedsPrice
            )
        )
        {
            yield return $"The rule '{name}' cannot raise an alert, since lost revenue needs Money:PricePerMwh.";
        }

        if (sums.YawTravelDeg > 0 && twin.Settings.Yaw.DriveKw is null && !double.IsNaN(twin.RatedKw))
        {
            yield return "The yaw drive's power is assumed to be 0.5 % of rated power. Set Yaw:DriveKw if it is known.";
        }

        if (
            sums.YawSourceHours[(int)YawSource.None] < sums.Hours
            && twin.Settings.Yaw.NacelleMassKg == new Settings.YawSettings().NacelleMassKg
        )
        {
            yield return "Kinetic yaw energy assumes the masses of a 2.3 MW turbine. Set them under Yaw.";
        }
    }
}
