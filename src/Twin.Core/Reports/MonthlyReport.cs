using System.Globalization;
using System.Text.Json.Serialization;
using Twin.Core.Days;
using Twin.Core.Farm;
using Twin.Core.Sums;
using Twin.Core.Telemetry;

namespace Twin.Core.Reports;

/// <summary>What one turbine, or the whole farm, did in a month.</summary>
/// <param name="Turbine">Null for the farm.</param>
/// <param name="Coverage">The share of the month for which there is a power value.</param>
internal sealed record MonthlyLine(string? Turbine, EnergyReport EnergyKwh, Availability Availability, double Coverage, StopReport Stops);

/// <summary>An alert that was open as the month ended.</summary>
internal sealed record MonthlyFinding(string Turbine, AlertReport Alert);

/// <summary>One farm in one month of its site's calendar.</summary>
/// <param name="Month">As 2024-05.</param>
/// <param name="Until">The end of the month, or of the farm's data if that comes first.</param>
/// <param name="Notes">What the totals leave out, and which stops count against availability.</param>
internal sealed record MonthlyReport(
    string Farm,
    string Month,
    DateTime Until,
    MonthlyLine Total,
    IReadOnlyList<MonthlyLine> Turbines,
    IReadOnlyList<MonthlyFinding> OpenFindings,
    IReadOnlyList<string> Notes
)
{
    private const string MonthFormat = "yyyy-MM";

    [JsonIgnore]
    public SiteCalendar Calendar { get; init; }

    /// <summary>The first day of a month that is written as 2024-05, or null.</summary>
    public static DateOnly? MonthIn(string text) =>
        DateOnly.TryParseExact(text, MonthFormat, CultureInfo.InvariantCulture, DateTimeStyles.None, out var month) ? month : null;

    /// <summary>The first day of each month from the farm's first data to its last, without strays.</summary>
    public static List<DateOnly> MonthsOf(FarmTwin farm)
    {
        var months = new List<DateOnly>();
        if (farm.Turbines.Where(twin => twin.Days.Count > 0).ToList() is [_, ..] twins)
        {
            var dates = twins.Select(Coverage.Of).Aggregate((all, one) => all.With(one)).Dates;
            var first = EventTime.ToUtc(EventTime.StartOfDay(dates.FirstDay));
            for (var month = new DateOnly(first.Year, first.Month, 1); EventTime.Day(month) <= dates.LastDay; month = month.AddMonths(1))
            {
                months.Add(month);
            }
        }

        return months;
    }

    /// <param name="farm">One that has been judged.</param>
    /// <param name="month">One of <see cref="MonthsOf"/>.</param>
    public static MonthlyReport Of(FarmTwin farm, DateOnly month, Func<TurbineTwin, IEnumerable<AlertReport>> alertsOf)
    {
        var dates = new DayRange(EventTime.Day(month), EventTime.Day(month.AddMonths(1)) - 1);
        var known = farm.Turbines.Where(twin => twin.Days.Count > 0).ToList();
        var calendar = known[0].Calendar;
        var period = Period.AtSiteOf(known[0], dates);
        var untilMs = Math.Min(period.UntilMs, known.Max(twin => twin.Days[twin.Span.LastIndex].Received.EndMs));
        var isCurrent = untilMs < period.UntilMs;
        var until = EventTime.ToUtc(isCurrent ? untilMs : calendar.MidnightMs(dates.LastDay + 1));
        var hours = (double)(untilMs - period.FromMs) / EventTime.HourMs;

        // A turbine that has fallen silent stays in the report, and one that had not begun does not.
        var twins = known.FindAll(twin => Coverage.Of(twin).Dates.FirstDay <= dates.LastDay);
        var lines = twins.ConvertAll(twin => LineOf(farm, twin.Id.Turbine, [twin], period, hours));
        var open = twins
            .SelectMany(twin => alertsOf(twin).Select(alert => new MonthlyFinding(twin.Id.Turbine, alert)))
            .Where(found => isCurrent ? found.Alert.Cleared is null : found.Alert.Raised < until && !(found.Alert.Cleared < until))
            .OrderByDescending(found => found.Alert.Severity)
            .ThenBy(found => found.Alert.Raised);
        return new MonthlyReport(
            farm.Name,
            month.ToString(MonthFormat, CultureInfo.InvariantCulture),
            until,
            LineOf(farm, null, twins, period, hours),
            lines,
            [.. open],
            [.. NotesOn(twins, lines)]
        )
        {
            Calendar = calendar,
        };
    }

    private static MonthlyLine LineOf(FarmTwin farm, string? name, List<TurbineTwin> twins, Period period, double hours)
    {
        PeriodSums sums = default;
        Unmeasured unmeasured = default;
        Downtime downtime = default;
        foreach (var twin in twins)
        {
            sums.Add(twin.Stops.SumsIn(period));
            unmeasured += farm.Gaps.Of(twin, period);
            downtime += twin.Stops.DowntimeIn(period, farm.Gaps.UntilMs(twin));
        }

        return new MonthlyLine(
            name,
            FarmEnergy.Of(sums, farm, twins, period),
            Availability.Of(sums, unmeasured, downtime),
            Math.Min(1, sums.PowerHours / (hours * twins.Count)),
            StopReport.Of(farm.Gaps, twins, period)
        );
    }

    private static IEnumerable<string> NotesOn(List<TurbineTwin> twins, List<MonthlyLine> lines)
    {
        static string Listed(IEnumerable<string?> names) => string.Join(", ", names.DefaultIfEmpty("none"));
        if (twins[0].Calendar is { IsUtc: false } calendar)
        {
            yield return $"The month runs from midnight to midnight in the time zone {calendar.Name}.";
        }

        if (lines.FindAll(line => double.IsNaN(line.EnergyKwh.Lost.Total())) is [_, ..] unknown)
        {
            yield return $"The losses of {Listed(unknown.Select(line => line.Turbine))} are unknown, and are not in the farm's.";
        }

        yield return "Losses and availability cover only the time with sound data that is not excluded. "
            + "Stops and technical availability also cover logged stops with no such data, whose loss is estimated and in no other figure.";
        var contracts = twins
            .GroupBy(twin => (Unavailable: Listed(twin.Settings.Events.Unavailable), NotCounted: Listed(twin.Settings.Events.NotCounted)))
            .ToList();
        foreach (var contract in contracts)
        {
            var whose = contracts.Count > 1 ? $" of {Listed(contract.Select(twin => twin.Id.Turbine))}" : "";
            yield return $"Stops that count against the technical availability{whose}: {contract.Key.Unavailable}. "
                + $"Stops whose time is not counted: {contract.Key.NotCounted}.";
        }
    }
}
