using System.Globalization;
using System.Text;
using Twin.Core.Reports;
using Twin.Scada;

namespace Twin.Service.Web;

/// <summary>
/// A monthly report with one figure to a row, ready for a pivot table. The farm's own rows have no turbine, and an unknown value is empty.
/// </summary>
internal static class MonthlyCsv
{
    public static string Of(MonthlyReport report)
    {
        var csv = new StringBuilder("farm,month,turbine,figure,category,code,text,value\n");
        void Add(string? turbine, string figure, double value, string category = "", string code = "", string text = "")
        {
            string[] cells = [report.Farm, report.Month, turbine ?? "", figure, category, code, text];
            csv.AppendJoin(',', cells.Select(SafeText.ForCsv))
                .Append(',')
                .Append(double.IsFinite(value) ? value.ToString("0.######;-0.######;0", CultureInfo.InvariantCulture) : "")
                .Append('\n');
        }

        foreach (var (turbine, energy, availability, coverage, stops) in report.Turbines.Prepend(report.Total))
        {
            (string Figure, double Value)[] figures =
            [
                ("energy_kwh", energy.Actual),
                ("expected_kwh", energy.Expected),
                ("lost_stopped_kwh", energy.Lost.Stopped),
                ("lost_curtailed_kwh", energy.Lost.Curtailed),
                ("curtailed_by_limit_kwh", energy.CurtailedBy!.Limit),
                ("curtailed_by_schedule_kwh", energy.CurtailedBy.Schedule),
                ("curtailed_by_derating_kwh", energy.CurtailedBy.Derating),
                ("curtailed_by_unknown_kwh", energy.CurtailedBy.Unknown),
                ("lost_icing_kwh", energy.Lost.Icing),
                ("lost_performance_kwh", energy.Lost.Performance),
                ("availability_time", availability.Time),
                ("availability_energy", availability.Energy),
                ("availability_technical", availability.Technical),
                ("coverage", coverage),
            ];
            Array.ForEach(figures, one => Add(turbine, one.Figure, one.Value));
            foreach (var (category, total) in stops.ByCategory)
            {
                Add(turbine, "category_stops", total.Count, category);
                Add(turbine, "category_hours", total.Hours, category);
                Add(turbine, "category_lost_kwh", total.LostKwh, category);
                Add(turbine, "category_estimated_kwh", total.EstimatedKwh, category);
            }

            foreach (var code in stops.ByCode)
            {
                Add(turbine, "code_stops", code.Count, code.Category, code.Code, code.Text);
                Add(turbine, "code_hours", code.Hours, code.Category, code.Code, code.Text);
                Add(turbine, "code_lost_kwh", code.LostKwh, code.Category, code.Code, code.Text);
                Add(turbine, "code_estimated_kwh", code.EstimatedKwh, code.Category, code.Code, code.Text);
            }
        }

        foreach (var (turbine, alert) in report.OpenFindings)
        {
            Add(turbine, "open_finding", double.NaN, ReportJson.NameOf(alert.Severity), alert.Rule, alert.Message);
        }

        foreach (var note in report.Notes)
        {
            Add(null, "note", double.NaN, text: note);
        }

        // The byte order mark makes a spreadsheet read names as UTF-8.
        var content = csv.ToString();
        return Ascii.IsValid(content) ? content : $"\uFEFF{content}";
    }

    /// <summary>With no extension. What a file's name cannot hold is escaped, so that two farms never share one.</summary>
    public static string FileNameOf(MonthlyReport report)
    {
        static string Escaped(char letter) =>
            char.IsLetterOrDigit(letter) || letter is '-' or '_' ? $"{letter}" : FormattableString.Invariant($"%{(int)letter:X2}");
        return $"{string.Concat(report.Farm.Select(Escaped))}-{report.Month}";
    }
}
