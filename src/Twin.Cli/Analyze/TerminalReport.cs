using System.Globalization;
using Spectre.Console;
using Twin.Cli.Reports;
using Twin.Core.Analyses.Ageing;
using Twin.Core.Analyses.Alignment;
using Twin.Core.Reports;
using Twin.Core.Sums;
using Twin.Core.Yaw;
using Twin.Scada;
using static System.FormattableString;
using Column = (string Title, System.Func<Twin.Core.Reports.TurbineReport, string> Cell);

namespace Twin.Cli.Analyze;

/// <summary>The results for a terminal: findings first, then one narrow table per subject with a row per turbine.</summary>
internal static class TerminalReport
{
    private const string Unknown = "-";
    private const int PipedWidth = 160;
    private const int CodesShown = 3;
    private const int LongestCodeName = 32;

    // A line through less than about a year measures the season, and carried over years it comes to hundreds of per cent.
    private const double LeastLineDays = 360;
    private const double LeastUnmeasuredHours = 1;
    private const double LeastCoverageGap = 0.01;

    public static void Print(AnalysisResults results)
    {
        var console = StandardOutput.Open(PipedWidth);
        var turbines = results.Turbines;
        string Name(TurbineReport turbine) =>
            SafeText.ForTerminal(results.Farms.Count > 1 ? $"{turbine.Farm}/{turbine.Turbine}" : turbine.Turbine);
        void Section(string title, params Column[] columns) => console.Write(Table(Heading(console, title), turbines, Name, columns));

        Bullets(Heading(console, "Findings", first: true), Findings.Of(turbines, Name));
        Section(
            "Energy (MWh)",
            ("Actual", t => Mwh(t.EnergyKwh.Actual)),
            ("Expected", t => Mwh(t.EnergyKwh.Expected)),
            ("Lost:\nstopped", t => Mwh(t.EnergyKwh.Lost.Stopped)),
            ("\ncurtailed", t => Mwh(t.EnergyKwh.Lost.Curtailed)),
            ("\nicing", t => Mwh(t.EnergyKwh.Lost.Icing)),
            ("\nperformance", t => Mwh(t.EnergyKwh.Lost.Performance))
        );
        if (turbines.Any(t => t.Unmeasured.NoPower.Hours + t.Unmeasured.NoExpectation.Hours >= LeastUnmeasuredHours))
        {
            Section(
                "Not in the losses (MWh)",
                ("No power", t => Hours(t.Unmeasured.NoPower)),
                ("Should\nhave made", t => Estimated(t.Unmeasured.NoPower)),
                ("No wind\nor twin", t => Hours(t.Unmeasured.NoExpectation)),
                ("Should\nhave made", t => Estimated(t.Unmeasured.NoExpectation)),
                ("Made", t => Mwh(t.Unmeasured.NoExpectationActualKwh))
            );
        }

        Section(
            "Record",
            ("From", t => t.Calendar.FormatDay(t.First)),
            ("To", t => t.Calendar.FormatDay(t.Last)),
            ("Coverage", t => Percent(t.Coverage)),
            ("Available", AvailabilityOf),
            ("Capacity\nfactor", t => Percent(t.CapacityFactor)),
            ("Twin's\nerror", t => Number(double.IsNaN(t.Twin.RmseSinceKw) ? t.Twin.RmseKw : t.Twin.RmseSinceKw, "#,0.0' kW'"))
        );
        if (results.Events.Accepted > 0)
        {
            Section(
                "Stops",
                ("Technical\navailability", t => Percent(t.Availability.Technical)),
                ("By category", t =>
                    Lines(
                        t.Stops.ByCategory.Where(pair => pair.Value.Count > 0)
                            .Select(pair => Stops(pair.Key, pair.Value.Hours, pair.Value.LostKwh, pair.Value.EstimatedKwh))
                    )
                ),
                ("Codes that lost most", t =>
                    Lines(t.Stops.ByCode.Take(CodesShown).Select(code => Stops(NameOf(code), code.Hours, code.LostKwh, code.EstimatedKwh)))
                )
            );
        }

        Section(
            "Ageing (% a year)",
            ("Verdict", t => VerdictOf(t.Degradation.Verdict)),
            ("Rate", t => Signed(t.Degradation.PctPerYear)),
            ("95 %\ninterval", t =>
                double.IsNaN(t.Degradation.Low) ? Unknown : $"{Signed(t.Degradation.Low)} to {Signed(t.Degradation.High)}"
            ),
            ("Against\nthe farm", t => PlusMinus(t.Degradation.AgainstFarm.PctPerYear, t.Degradation.AgainstFarm.High)),
            ("Straight\nline*", t => HasLine(t) ? Signed(t.Trend.SlopePctPerYear) : Unknown),
            ("Line at\nhorizon*", t =>
                HasLine(t) && t.Degradation.Verdict != Verdict.NoTrendFound
                    ? Invariant($"{Signed(t.Trend.ProjectionPct)} % at {t.Trend.HorizonYears:0.#} y")
                    : Unknown
            )
        );
        console.Write(
            new Text(
                "* Against the plain power curve, from a year of data on. "
                    + "It follows the season, so judge ageing by the verdict, which needs two years.\n"
            )
        );
        foreach (var farm in results.Farms.Where(farm => farm.Turbines > 1))
        {
            if (farm.Sections.GetValueOrDefault(AgeingAnalysis.Degradation) is AgeingRate { Verdict: not Verdict.InsufficientData } rate)
            {
                var whole = results.Farms.Count > 1 ? $"Farm {SafeText.ForTerminal(farm.Farm)}" : "The farm";
                console.Write(
                    new Text($"{whole} as a whole: {VerdictOf(rate.Verdict)}, at {PlusMinus(rate.PctPerYear, rate.High)} % a year.\n")
                );
            }
        }

        if (turbines.Any(t => t.Yaw.Source is not null))
        {
            Section(
                "Yaw",
                ("Moves", t => Number(t.Yaw.Moves, "#,0")),
                ("Travel", t => Number(t.Yaw.TravelDeg, "#,0' deg'")),
                ("Drive", t => Number(t.Yaw.EnergyKwh, "#,0.0' kWh'")),
                ("Of output", t => Number(t.Yaw.ShareOfProductionPct, "0.000' %'")),
                ("Source", t => SourceOf(t.Yaw.Source))
            );
        }

        if (turbines.Any(t => !double.IsNaN(t.Yaw.ErrorLossKwh)))
        {
            Section(
                "Pointing off the wind",
                ("Estimated\nloss (MWh)", t => Mwh(t.Yaw.ErrorLossKwh)),
                ("Of output", t => Number(t.Yaw.ErrorLossPct, "0.0' %'")),
                ("Misalignment against\nthe farm (deg)", t =>
                    t.Sections.GetValueOrDefault(MisalignmentAnalysis.Section) is Misalignment found
                        ? PlusMinus(found.AgainstFarmDeg, found.High)
                        : Unknown
                )
            );
        }

        if (turbines.Any(t => t.Components.Count > 0))
        {
            static Column Each(string title, Func<ComponentReport, string> cell) => (title, t => Lines(t.Components.Select(cell)));
            Section(
                "Component temperatures",
                Each("Component", one => SafeText.ForTerminal(one.Name)),
                Each("Week to", one => one.AsOf ?? Unknown),
                Each("Mean", one => Number(one.TemperatureC, "0.0' C'")),
                Each("Above its\nmodel", one => Kelvin(one.ExcessC)),
                Each("Above the\nneighbours", one => Kelvin(one.AgainstFarmC)),
                Each("Model's\nerror", one => Number(one.RmseC, "0.0' K'")),
                Each("State", one => ReportJson.NameOf(one.State).Replace('_', ' '))
            );
        }

        if (turbines.Any(t => t.Money is not null))
        {
            Section(
                "Money",
                ("Currency", t => SafeText.ForTerminal(t.Money?.Currency ?? "")),
                ("Lost\nrevenue", t => Number(t.Money?.LostRevenue?.Total(), "#,0")),
                ("Cost\nper MWh", t => Number(t.Money?.CostPerMwh, "#,0.00")),
                ("With\nageing", t => t.Degradation.HasTrend() ? Number(t.Money?.CostPerMwhWithDegradation, "#,0.00") : Unknown)
            );
        }

        var samples = results.Samples;
        Bullets(
            Heading(console, "Notes"),
            Findings
                .NotesOf(turbines, Name, note => !TurbineNotes.IsWarning(note))
                .Select(found => found.Names is null || turbines.Count == 1 ? found.Note : $"{found.Names}: {found.Note}")
                .Append(
                    Invariant($"{samples.Read:#,0} rows read: {samples.Accepted:#,0} accepted, ")
                        + Invariant($"{samples.Duplicate:#,0} duplicate, {samples.Rejected:#,0} rejected.")
                        + (
                            results.Events is { Read: > 0 } events
                                ? Invariant($" {events.Read:#,0} events read: {events.Accepted:#,0} accepted, ")
                                    + Invariant($"{events.Duplicate:#,0} duplicate, {events.Rejected:#,0} rejected.")
                                : ""
                        )
                )
        );
    }

    // Its own coverage is less than the record's where the anemometer was faulty, or the turbine fell silent before the others.
    private static string AvailabilityOf(TurbineReport turbine)
    {
        var (time, _, coverage) = turbine.Availability;
        return !double.IsNaN(time) && turbine.Coverage - coverage >= LeastCoverageGap
            ? $"{Percent(time)}\nover {Percent(coverage)}"
            : Percent(time);
    }

    private static string Lines(IEnumerable<string> lines) => string.Join('\n', lines.DefaultIfEmpty(Unknown));

    private static string Stops(string cause, double hours, double lostKwh, double estimatedKwh) =>
        Invariant($"{cause}: {hours:#,0.#} h, {Mwh(lostKwh)} MWh")
        + estimatedKwh switch
        {
            0 => "",
            double.NaN => " and an unknown loss",
            _ => $" and an estimated {Mwh(estimatedKwh)}",
        };

    private static string NameOf(CodeTotal code) =>
        SafeText.ForTerminal(string.Concat($"{code.Code} {code.Text}".Trim().EnumerateRunes().Take(LongestCodeName)));

    private static string Hours(Estimate estimate) => Number(estimate.Hours, "#,0.#' h'");

    private static string Estimated(Estimate estimate) =>
        estimate.EstimatedHours > 0 && estimate.Hours - estimate.EstimatedHours >= LeastUnmeasuredHours
            ? Invariant($"{Mwh(estimate.ExpectedKwh)} in {estimate.EstimatedHours:#,0.#} h")
            : Mwh(estimate.ExpectedKwh);

    private static bool HasLine(TurbineReport turbine) => !double.IsNaN(turbine.Trend.ProjectionPct) && turbine.RecordDays >= LeastLineDays;

    private static IAnsiConsole Heading(IAnsiConsole console, string title, bool first = false)
    {
        console.Write(new Text($"{(first ? "" : "\n")}{title}\n", new Style(decoration: Decoration.Bold)));
        return console;
    }

    // Written past the library, which would break lines in a file that is later searched.
    private static void Bullets(IAnsiConsole console, IEnumerable<string> lines)
    {
        foreach (var line in lines)
        {
            console.Profile.Out.Writer.WriteLine($"- {SafeText.ForTerminal(line)}");
        }
    }

    private static Table Table(
        IAnsiConsole console,
        IReadOnlyList<TurbineReport> turbines,
        Func<TurbineReport, string> name,
        Column[] columns
    )
    {
        var table = new Table { Border = console.Profile.Capabilities.Unicode ? TableBorder.Rounded : TableBorder.Ascii2 }.AddColumn(
            "Turbine"
        );
        foreach (var column in columns)
        {
            table.AddColumn(new TableColumn(new Text(column.Title)).RightAligned());
        }

        foreach (var turbine in turbines)
        {
            table.AddRow(columns.Select(column => column.Cell(turbine)).Prepend(name(turbine)).Select(cell => new Text(cell)));
        }

        return table;
    }

    private static string Number(double? value, string format) =>
        value is { } known && double.IsFinite(known) ? known.ToString(format, CultureInfo.InvariantCulture) : Unknown;

    private static string Mwh(double kwh) => Number(kwh / 1000, Math.Abs(kwh) < 1000 ? "0.000;-0.000;0" : "#,0.0");

    private static string Percent(double share) => Number(100 * share, "0.0' %'");

    private static string Kelvin(double value) => Number(value, "+0.0' K';-0.0' K';0.0' K'");

    private static string Signed(double value) => Number(value, "+#,0.00;-#,0.00;0.00");

    private static string PlusMinus(double value, double high) =>
        double.IsNaN(value) ? Unknown : Invariant($"{Signed(value)} +/-{high - value:0.00}");

    private static string VerdictOf(Verdict verdict) =>
        verdict switch
        {
            Verdict.Degrading => "degrading",
            Verdict.Improving => "improving",
            Verdict.NoTrendFound => "no trend found",
            _ => "not enough data",
        };

    private static string SourceOf(YawSource? source) =>
        source switch
        {
            YawSource.Measured => "measured",
            YawSource.IntervalMeans => "interval means",
            YawSource.WindDirection => "wind direction",
            _ => Unknown,
        };
}
