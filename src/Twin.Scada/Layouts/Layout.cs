using Twin.Core.Telemetry;
using Twin.Scada.Columns;
using Twin.Scada.Files;
using Twin.Scada.Tables;
using Twin.Scada.Values;

namespace Twin.Scada.Layouts;

/// <summary>Which of a table's columns hold the time, the names and the signals.</summary>
internal sealed class Layout
{
    public required Table Table { get; init; }

    public required TableHead Head { get; init; }

    public required Preamble Preamble { get; init; }

    public required TimeColumns Time { get; init; }

    /// <summary>-1 for none.</summary>
    public required int FarmColumn { get; init; }

    /// <summary>-1 for none.</summary>
    public required int TurbineColumn { get; init; }

    public required List<ColumnGroup> Groups { get; init; }

    public required List<Candidate> WindSpeeds { get; init; }

    public required List<string> Warnings { get; init; }

    /// <summary>The turbine's name where the table gives none.</summary>
    public string Stem { get; set; } = "";

    /// <summary>Whether many of the first rows have the time of another, with no column to tell them apart.</summary>
    public bool SharesTimes { get; private set; }

    /// <summary>Null for a table that is not telemetry, with the reason in <paramref name="problem"/>.</summary>
    public static Layout? Find(Table table, ReadOptions options, out string problem)
    {
        if (TableHead.Read(table) is not { } head)
        {
            problem = "has no row of column names, such as time,wind_speed_ms,power_kw";
            return null;
        }

        var candidates = new Candidates(head, options);
        var warnings = new List<string>();
        var signals = new SignalColumns(head, candidates, warnings);
        var time = TimeColumns.Find(head, candidates);
        var turbineColumn = NameColumn(head, candidates, Role.Turbine, time);
        var groups = signals.Choose(turbineColumn >= 0);
        var columns = $"Its columns are {SafeText.QuoteSome(head.Names, most: 30)}";
        problem = candidates.Problem
            ?? (groups.Count == 0 ? $"no column is a known signal. {columns}. Name them as in --map wind_speed_ms=COLUMN --map power_kw=COLUMN"
            : head.Rows.Count == 0 ? head.Misfit ?? "has no rows of data below its header"
            : time is null ? $"no column holds the time. {columns}. Name it with --map time=COLUMN"
            : "");
        if (problem.Length > 0 || time is null)
        {
            return null;
        }

        var layout = new Layout
        {
            Table = table,
            Head = head,
            Preamble = new Preamble(head),
            Time = time,
            FarmColumn = NameColumn(head, candidates, Role.Farm, time),
            TurbineColumn = turbineColumn,
            Groups = groups,
            WindSpeeds = [.. signals.WindSpeeds],
            Warnings = warnings,
            Stem = table.Stem,
        };
        var doubt = signals.Problem ?? (turbineColumn < 0 && !candidates.IsMapped(Role.Turbine) ? layout.SharedTimesProblem() : null);
        return doubt is null ? layout : throw Source.Refusal(table.Name, doubt);
    }

    /// <summary>The mapping, in the words of --map.</summary>
    public string Describe(TimePlan plan)
    {
        var names = new[] { (Key: "farm", Column: FarmColumn), (Key: "turbine", Column: TurbineColumn) }.Where(one => one.Column >= 0);
        var signals = Groups[0].Columns.Select(one => $"{one.Signal.Name()}={Label(one.Column)}{(one.Unit is { Converts: true } unit ? $" (from {unit.Name})" : "")}");
        var mapping = string.Join(", ", [$"time={string.Join('+', Time.All.Select(Label))}{plan.Description}", .. names.Select(one => $"{one.Key}={Label(one.Column)}"), .. signals]);
        return Groups.Count == 1 ? mapping : $"{mapping}, and so on for the turbines {SafeText.QuoteSome(Groups.ConvertAll(group => group.Turbine!))}";
    }

    /// <summary>A vague name such as "id" counts only where its values repeat as names do, and are not units or states of one turbine.</summary>
    private static int NameColumn(TableHead head, Candidates candidates, Role role, TimeColumns? time) => candidates.For(role).FirstOrDefault(one =>
    {
        var cells = head.Rows.Select(row => row.ElementAtOrDefault(one.Column) ?? "").Where(cell => cell.Length > 0).ToList();
        if (!one.Meaning.Vague || time is null)
        {
            return cells.Count > 0 || candidates.IsMapped(role);
        }

        var distinct = cells.Distinct().Count();
        var times = TimesOf(head, time).Distinct().Count();
        var runs = 1 + cells.Zip(cells.Skip(1)).Count(pair => pair.First != pair.Second);
        return cells.Count == head.Rows.Count && !cells.Exists(Unit.IsUnit)
            && (distinct == 1 || (times < cells.Count && (distinct < cells.Count || times == 1)) || (runs == distinct && distinct * 2 <= cells.Count));
    })?.Column ?? -1;

    private static IEnumerable<string> TimesOf(TableHead head, TimeColumns time) => head.Rows.Select(row => string.Join(' ', time.All.Select(row.ElementAtOrDefault)));

    private string Label(int column) => Head.Names[column].Length > 0 ? SafeText.Quote(Head.Names[column]) : $"#{column + 1}";

    /// <summary>Rows of several turbines that are read as one would overwrite each other.</summary>
    private string? SharedTimesProblem()
    {
        var signals = Groups.SelectMany(group => group.Columns).Select(one => one.Column).ToList();
        var rows = TimesOf(Head, Time).Zip(Head.Rows, (time, cells) => (Time: (time, cells.ElementAtOrDefault(FarmColumn)), Cells: cells))
            .Where(row => signals.Exists(column => NumberText.IsNumber(row.Cells.ElementAtOrDefault(column))))
            .DistinctBy(row => (row.Time, string.Join('\n', signals.Select(row.Cells.ElementAtOrDefault)))).ToList();
        var times = rows.DistinctBy(row => row.Time).Count();
        if (times < 2 || times > rows.Count * 2 / 3)
        {
            return null;
        }

        foreach (var column in Enumerable.Range(0, Head.Names.Count).Except(signals.Concat(Time.All)))
        {
            if (rows.DistinctBy(row => row.Cells.ElementAtOrDefault(column)).Count() * 2 <= rows.Count && rows.DistinctBy(row => (row.Time, row.Cells.ElementAtOrDefault(column))).Count() == rows.Count)
            {
                return $"several rows share each time, and {Label(column)} tells them apart. If it names the turbine, use --map turbine={Label(column)}; to merge the rows, use --map turbine=";
            }
        }

        SharesTimes = true;
        return null;
    }
}
