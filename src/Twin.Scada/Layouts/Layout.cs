using Twin.Core.Telemetry;
using Twin.Scada.Columns;
using Twin.Scada.Files;
using Twin.Scada.Tables;
using Twin.Scada.Times;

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
    public bool SharesTimes { get; init; }

    /// <summary>Null unless the table has a row for each tag. Its groups then all read the column of values.</summary>
    public TagIndex? Tags { get; init; }

    public bool IsNamedByFile => TurbineColumn < 0 && Groups is [{ Turbine: null }] && Preamble.Turbine is null;

    public bool HasOnlyChannels => Groups.TrueForAll(group => group.Columns.Length == 0);

    public static string NoTimeIn(TableHead head) =>
        $"no column holds the time. Its columns are {SafeText.QuoteSome(head.Names, most: 30)}. Name it with --map time=COLUMN";

    /// <summary>Null for a table that is not telemetry, with the reason in <paramref name="problem"/>.</summary>
    public static Layout? Find(Table table, ReadOptions options, out string problem)
    {
        if (TableHead.Read(table) is not { } head)
        {
            using var rows = table.Open();
            problem = !rows.Next() ? "is empty" : "has no row of column names, such as time,wind_speed_ms,power_kw";
            return null;
        }

        options = Excusing(table, options, entry => entry.Channel is not null);
        if (TagLayout.Find(table, head, options, out var problemOfTags) is { } ofTags)
        {
            problem = "";
            return ofTags;
        }

        var layout = OfColumns(table, head, SignalOfFile.Excusing(table, options), out problem);
        if (
            layout is null
            && Excusing(table, options, entry => entry.Role.IsSignal()) is var excused
            && !ReferenceEquals(excused, options)
            && (TagLayout.Find(table, head, excused, out _) ?? OfColumns(table, head, excused, out _))
                is { HasOnlyChannels: true } ofChannels
        )
        {
            problem = "";
            return ofChannels;
        }

        if (layout is null && problemOfTags.Length > 0)
        {
            problem = problemOfTags;
        }

        return layout;
    }

    /// <summary>The same text for the rows in which each time comes once: those of a turbine, or of one of its tags.</summary>
    public ReadOnlySpan<char> SeriesOf(RowReader row)
    {
        if (Tags is not null)
        {
            return Tags.KeyOf(row);
        }

        return TurbineColumn < 0 ? default : row[TurbineColumn].Trim();
    }

    /// <summary>The column of a signal, for the first turbine that has one.</summary>
    public SignalColumn? ColumnOf(Signal signal) =>
        Groups.SelectMany(group => group.Columns).Cast<SignalColumn?>().FirstOrDefault(one => one?.Signal == signal);

    /// <summary>The mapping, in the words of --map.</summary>
    public string Describe(TimePlan plan)
    {
        (string Key, int Column)[] frame =
        [
            ("farm", FarmColumn),
            ("turbine", TurbineColumn),
            ("tags", Tags?.Columns.Tag ?? -1),
            ("values", Tags?.Columns.Value ?? -1),
        ];
        var names = frame.Where(one => one.Column >= 0);
        var signals = Groups[0]
            .Columns.Select(one =>
                $"{one.Signal.Name()}={Label(one)}{(one.Unit is { Converts: true } unit ? $" (from {unit.Name})" : "")}"
            );
        var channels = Groups[0]
            .Channels.Select(one =>
                $"{Channels.KeyOf(one.Channel)}={SafeText.Quote(one.Name)}{(one.Unit.Converts ? $" (from {one.Unit.Name})" : "")}"
            );
        var mapping = string.Join(
            ", ",
            [
                $"time={string.Join('+', Time.All.Select(Label))}{plan.Description}",
                .. names.Select(one => $"{one.Key}={Label(one.Column)}"),
                .. signals,
                .. channels,
            ]
        );
        return Groups.Count == 1 || TurbineColumn >= 0
            ? mapping
            : $"{mapping}, and so on for the turbines {SafeText.QuoteSome(Groups.ConvertAll(group => group.Turbine ?? Stem))}";
    }

    // Among several files, the temperatures and the signals may each have their own, which lacks the columns that the map gives for the other.
    private static ReadOptions Excusing(Table table, ReadOptions options, Func<MapEntry, bool> isExcused)
    {
        var isOneOfSeveral = options.Files is { Count: > 1 } || table.Name != table.File;
        var keys = MapEntry.From(options).Concat(MapEntry.ChannelsFrom(options)).Where(isExcused).Select(entry => entry.Key).ToList();
        return isOneOfSeveral && keys.Count > 0 ? options with { OptionalMapKeys = [.. options.OptionalMapKeys, .. keys] } : options;
    }

    private static Layout? OfColumns(Table table, TableHead head, ReadOptions options, out string problem)
    {
        var candidates = new Candidates(head, options);
        var warnings = new List<string>();
        var signals = new SignalColumns(head, candidates, warnings);
        _ = StampFormat.TryParse(options.TimeFormat, out var format);
        var time = new TimeSearch(head, candidates, format, warnings).Find();
        var names = time is null ? null : new NameColumns(head, candidates, time);
        var turbineColumn = names?.Find(Role.Turbine) ?? -1;
        var groups = signals.Choose(turbineColumn >= 0);
        var channels = new ChannelColumns(head, options);
        groups = channels.AddTo(groups, turbineColumn >= 0);
        if (groups.Count == 0 && time is not null)
        {
            groups = SignalOfFile.Groups(
                table,
                head,
                turbineColumn < 0 ? time.All : Enumerable.Range(0, head.Names.Count),
                options,
                warnings
            );
        }

        var columns = $"Its columns are {SafeText.QuoteSome(head.Names, most: 30)}";
        var unmet = channels.Unmet is { } entry ? $"has no column {SafeText.Quote(entry.Column)} for {entry.Key}. {columns}" : null;
        problem = candidates.Problem
            ?? unmet
            ?? (
                groups.Count == 0
                    ? $"no column is a known signal. {columns}. Name them as in --map wind_speed_ms=COLUMN --map power_kw=COLUMN"
                : head.Rows.Count == 0 ? head.WhyNoRows
                : time is null ? NoTimeIn(head)
                : ""
            );
        if (problem.Length > 0 || time is null || names is null)
        {
            return null;
        }

        var farmColumn = names.Find(Role.Farm);
        var (sharesTimes, hiddenName) =
            turbineColumn < 0 && !candidates.IsMapped(Role.Turbine)
                ? names.SharedTimes(
                    farmColumn,
                    [
                        .. groups.SelectMany(group => group.Columns).Select(one => one.Column),
                        .. groups.SelectMany(group => group.Channels).Select(one => one.Column),
                    ]
                )
                : (false, -1);
        var layout = new Layout
        {
            Table = table,
            Head = head,
            Preamble = new Preamble(head),
            Time = time,
            FarmColumn = farmColumn,
            TurbineColumn = turbineColumn,
            Groups = groups,
            WindSpeeds = [.. signals.WindSpeeds],
            Warnings = warnings,
            SharesTimes = sharesTimes,
        };

        var lacksClock = sharesTimes || head.Rows.DistinctBy(time.TextOf).Count() == 1;
        if (
            (lacksClock ? Enumerable.Range(0, head.Names.Count) : time.All).Select(head.Values).FirstOrDefault(TimeColumns.ArePeriods)
            is [var period, ..]
        )
        {
            throw Source.Refusal(
                table.Name,
                $"times such as {SafeText.Quote(period)} give both ends of a period. Split the column, and keep the start"
            );
        }

        // Rows of several turbines that are read as one would overwrite each other.
        var doubt = signals.Problem
            ?? (
                hiddenName < 0
                    ? null
                    : $"several rows share each time, and {layout.Label(hiddenName)} tells them apart. If it names the turbine, use --map turbine={layout.Label(hiddenName)}. To merge the rows, give --map turbine= with no column"
            );
        return doubt is null ? layout : throw Source.Refusal(table.Name, doubt);
    }

    private static string Label(SignalColumn column) =>
        column.Name.StartsWith('#') ? SafeText.ForTerminal(column.Name) : SafeText.Quote(column.Name);

    private string Label(int column) => Head.Names[column].Length > 0 ? SafeText.Quote(Head.Names[column]) : $"#{column + 1}";
}
