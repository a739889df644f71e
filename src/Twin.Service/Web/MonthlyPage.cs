using System.Globalization;
using System.Net;
using Twin.Core.Reports;
using Twin.Core.Telemetry;
using static System.FormattableString;

namespace Twin.Service.Web;

/// <summary>A monthly report as one HTML page with no script, made to be printed or mailed.</summary>
internal static class MonthlyPage
{
    private const int MostCodes = 30;

    public static string Of(MonthlyReport report)
    {
        var title = Encode($"{report.Farm}: monthly report for {report.Month}");
        var total = report.Total;
        MonthlyLine[] lines = [.. report.Turbines, total];
        var codes = total.Stops.ByCode;
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
            <link rel="icon" href="data:,">
            <title>{title}</title>
            <style>{WebAssets.Read("monthly.css")}</style>
            </head>
            <body>
            <h1>{title}</h1>
            <p>{Invariant(
                $"From {report.Month}-01 00:00 until {report.Calendar.ToWall(report.Until):yyyy-MM-dd HH:mm} {report.Calendar.Name}."
            )} Energy is in MWh, and a dash stands for a figure that is unknown.</p>
            <h2>Production and availability</h2>
            {Table(
                ["Turbine", "Produced", "Expected", "Lost", "Available: by time", "by energy", "technical", "Data coverage"],
                1,
                lines.Select(Production),
                hasTotal: true
            )}
            <h2>Lost energy by cause</h2>
            {Table(["Turbine", "Stopped", "Curtailed", "Icing", "Performance"], 1, lines.Select(Losses), hasTotal: true)}
            {(total.EnergyKwh.Lost.Curtailed > 0 ? CurtailmentByKind(lines) : "")}
            <h2>Stops by category</h2>
            {Table(
                ["Category", "Stops", "Hours", "Lost", "Estimated in gaps"],
                1,
                total.Stops.ByCategory.Select(pair => Stops(pair.Key, pair.Value))
            )}
            <h2>Stops by code{(codes.Count > MostCodes ? Invariant($": the {MostCodes} of {codes.Count:#,0} that lost most") : "")}</h2>
            {Table(
                ["Code", "Text", "Category", "Stops", "Hours", "Lost", "Estimated in gaps"],
                3,
                codes.Take(MostCodes).Select(Stops)
            )}
            <h2>Findings open at the end</h2>
            {Table(["Turbine", "Rule", "Raised", "Finding"], 4, report.OpenFindings.Select(found => Finding(found, report.Calendar)))}
            <h2>Notes</h2>
            <ul>{string.Concat(report.Notes.Select(note => $"<li>{Encode(note)}</li>"))}</ul>
            </body>
            </html>

            """;
    }

    private static string[] Production(MonthlyLine line) =>
        [
            line.Turbine ?? "Farm",
            Mwh(line.EnergyKwh.Actual),
            Mwh(line.EnergyKwh.Expected),
            Mwh(line.EnergyKwh.Lost.Total()),
            Percent(line.Availability.Time),
            Percent(line.Availability.Energy),
            Percent(line.Availability.Technical),
            Percent(line.Coverage),
        ];

    private static string[] Losses(MonthlyLine line) =>
        [
            line.Turbine ?? "Farm",
            Mwh(line.EnergyKwh.Lost.Stopped),
            Mwh(line.EnergyKwh.Lost.Curtailed),
            Mwh(line.EnergyKwh.Lost.Icing),
            Mwh(line.EnergyKwh.Lost.Performance),
        ];

    private static string CurtailmentByKind(MonthlyLine[] lines)
    {
        var rows =
            from line in lines
            let kinds = line.EnergyKwh.CurtailedBy!
            select new[] { line.Turbine ?? "Farm", Mwh(kinds.Limit), Mwh(kinds.Schedule), Mwh(kinds.Derating), Mwh(kinds.Unknown) };
        return "<h2>Curtailment by kind</h2>"
            + Table(["Turbine", "Limit from outside", "Schedule", "Own derating", "Unknown"], 1, rows, hasTotal: true);
    }

    private static string[] Stops(string category, StopTotal total) =>
        [category, .. Stops(total.Count, total.Hours, total.LostKwh, total.EstimatedKwh)];

    private static string[] Stops(CodeTotal code) =>
        [code.Code, code.Text, code.Category, .. Stops(code.Count, code.Hours, code.LostKwh, code.EstimatedKwh)];

    private static string[] Stops(int count, double hours, double lostKwh, double estimatedKwh) =>
        [Number(count, "#,0"), Number(hours, "#,0.0"), Mwh(lostKwh), Mwh(estimatedKwh)];

    private static string[] Finding(MonthlyFinding found, SiteCalendar calendar) =>
        [found.Turbine, found.Alert.Rule, calendar.FormatDay(found.Alert.Raised), found.Alert.Message];

    // The first columns hold text, and the rest numbers. Every cell is encoded here.
    private static string Table(string[] titles, int textColumns, IEnumerable<string[]> rows, bool hasTotal = false)
    {
        string Cell(string tag, string text, int column) =>
            $"<{tag}{(column < textColumns ? "" : " class=\"number\"")}>{Encode(text)}</{tag}>";
        string Row(string tag, string[] cells) => $"<tr>{string.Concat(cells.Select((text, column) => Cell(tag, text, column)))}</tr>\n";
        var body = string.Concat(rows.Select(row => Row("td", row)));
        return body.Length == 0
            ? "<p>None.</p>"
            : $"<table{(hasTotal ? " class=\"totalled\"" : "")}><thead>{Row("th", titles)}</thead><tbody>\n{body}</tbody></table>";
    }

    private static string Encode(string text) => WebUtility.HtmlEncode(text);

    private static string Number(double value, string format) =>
        double.IsFinite(value) ? value.ToString(format, CultureInfo.InvariantCulture) : "–";

    private static string Mwh(double kwh) => Number(kwh / 1000, "#,0.00;-#,0.00;0.00");

    private static string Percent(double share) => Number(100 * share, "0.0'\u00A0%'");
}
