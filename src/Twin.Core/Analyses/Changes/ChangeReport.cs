using Twin.Core.Analyses.Comparisons;
using Twin.Core.Days;
using Twin.Core.Events;
using Twin.Core.Sums;
using Twin.Core.Telemetry;
using static System.FormattableString;

namespace Twin.Core.Analyses.Changes;

internal enum ChangeVerdict
{
    InsufficientData,
    NoChangeFound,
    Gain,
    Loss,
}

/// <summary>
/// The measured effect of a repair or an upgrade on output below rated power. A figure is NaN until there are enough days.
/// </summary>
internal sealed record ChangeReport(DateTime At, string Text, ChangeVerdict Verdict)
{
    public double ChangePct { get; init; } = double.NaN;

    /// <summary>The ends of the 95 % interval.</summary>
    public double Low { get; init; } = double.NaN;

    public double High { get; init; } = double.NaN;

    public double KwhPerYear { get; init; } = double.NaN;

    public double RevenuePerYear { get; init; } = double.NaN;

    public required int DaysBefore { get; init; }

    public required int DaysAfter { get; init; }

    /// <summary>About how many more days it takes to tell. Null where it has told, and where waiting will not help.</summary>
    public int? WaitDays { get; init; }

    public string Message { get; init; } = "";

    public static ChangeReport Of(TurbineEvent change, BeforeAndAfter sides)
    {
        var twin = sides.Twin;
        var contrast = Contrast.OfOutput(sides);
        var report = new ChangeReport(EventTime.ToUtc(change.StartMs), change.Text, ChangeVerdict.InsufficientData)
        {
            DaysBefore = contrast.Before.Count,
            DaysAfter = contrast.After.Count,
        };
        if (sides.Day > twin.Span.LastDay)
        {
            return report with { Message = "It lies after the end of the turbine's data." };
        }

        if (report.DaysBefore < ChangeLimits.LeastDays)
        {
            return report with
            {
                Message =
                    Invariant($"Its effect cannot be measured: that takes {ChangeLimits.LeastDays} days of running with a sound ")
                    + Invariant($"anemometer before it, and there are {report.DaysBefore}."),
            };
        }

        // The days to come are taken to be as windy as those before.
        var recent = sides.Before.TakeLast(ChangeLimits.LeastDays * 4).ToList();
        var usableShare = recent.Count / (recent[^1].Day - recent[0].Day + 1.0);
        int? Waiting(int usableDays) => sides.IsOver ? null : (int)Math.Ceiling(usableDays / usableShare);
        if (report.DaysAfter < ChangeLimits.LeastDays && sides.Neighbours.IsDrifting(twin, twin.Span.LastDay))
        {
            return report with
            {
                Message =
                    "Its effect cannot be measured: the anemometer has read differently since, "
                    + "and that changes the twin as a gain or a loss would.",
            };
        }

        if (report.DaysAfter < ChangeLimits.LeastDays)
        {
            var firstWait = Waiting(ChangeLimits.LeastDays - report.DaysAfter);
            return report with
            {
                WaitDays = firstWait,
                Message = firstWait is null
                    ? "Its effect cannot be measured: too few days of running lie between it and what happened next."
                    : Invariant($"It is too early to tell. A first figure takes about {firstWait} more days."),
            };
        }

        var step = new OutputStep(twin, contrast);
        var margin = OutputLimits.IntervalSds * step.Sd;
        var kwhPerYear = (Math.Exp(step.Size) - 1) * BelowRatedKwhPerYear(twin);
        report = report with
        {
            ChangePct = ContrastPictures.InPct(step.Size),
            Low = ContrastPictures.InPct(step.Size - margin),
            High = ContrastPictures.InPct(step.Size + margin),
            KwhPerYear = kwhPerYear,
            RevenuePerYear = twin.Settings.Money.ValueOf(kwhPerYear),
        };
        var measured =
            Invariant($"Output below rated power changed by {report.ChangePct:+0.0;-0.0;0.0} % against {contrast.Against} (95 % ")
            + Invariant($"interval {report.Low:+0.0;-0.0;0.0} to {report.High:+0.0;-0.0;0.0})");
        var caveats = string.Concat(CaveatsOf(sides, contrast).Select(caveat => $" {caveat}"));
        if (Math.Abs(step.Size) > margin)
        {
            return report with
            {
                Verdict = step.Size > 0 ? ChangeVerdict.Gain : ChangeVerdict.Loss,
                Message = Invariant($"{measured}, which comes to {kwhPerYear:+#,0;-#,0} kWh a year.{caveats}"),
            };
        }

        var dayWeight = contrast.Before.Average(day => day.Weight);
        var needed = Enumerable
            .Range(1, ChangeLimits.MostDays - report.DaysAfter)
            .FirstOrDefault(more => Math.Abs(step.Size) > OutputLimits.IntervalSds * step.SdAfter(more, dayWeight));
        var wait = needed > 0 ? Waiting(needed) : null;
        var outlook = wait is null
            ? "That cannot be told from chance, and waiting will not narrow the interval enough."
            : Invariant($"If that holds, it can be told from chance in about {wait} more days.");
        return report with { Verdict = ChangeVerdict.NoChangeFound, WaitDays = wait, Message = $"{measured}. {outlook}{caveats}" };
    }

    private static IEnumerable<string> CaveatsOf(BeforeAndAfter sides, Contrast contrast)
    {
        if (contrast.Alone && sides.Others.Count > 0)
        {
            yield return "The interval is wide because the neighbours were changed too, had alerts or sent too little.";
        }

        if (BeforeAndAfter.ChangeDaysOf(sides.Twin).Count(day => day == sides.Day) > 1)
        {
            yield return "That is the effect of all of that day's changes together.";
        }
    }

    // From less than a year, it carries that season's wind.
    private static double BelowRatedKwhPerYear(TurbineTwin twin)
    {
        var days = twin.FinishedDays.Where(day => !float.IsNaN(day.WindExcess)).ToList();
        return days.Sum(day => day.Sums.BelowRatedExpectedKwh)
            / days.Sum(day => day.Sums.ExpectedHours)
            * Distributions.HoursPerDay
            * EventTime.DaysPerYear;
    }
}
