using Twin.Core.Telemetry;
using Twin.Scada.Columns;
using Twin.Scada.RowTimes;
using Twin.Scada.Tables;
using Twin.Scada.Tags;

namespace Twin.Scada.Layouts;

/// <summary>Which of a table's columns hold the time, the names and the signals.</summary>
internal sealed class Layout
{
    public required TableHead Head { get; init; }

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

    public Table Table => Head.Table;

    public Preamble Preamble => Head.Preamble;

    public TimedRows TimedRows => new(Head, Time, SeriesOf, SharesTimes);

    public bool IsNamedByFile => TurbineColumn < 0 && Groups is [{ Turbine: null }] && Preamble.Turbine is null;

    public bool HasOnlyChannels => Groups.TrueForAll(group => group.Columns.Length == 0);

    public static string NoTimeIn(TableHead head) => $"no column holds the time. {head.ColumnList}. Name it with --map time=COLUMN";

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

    private static string Label(SignalColumn column) =>
        column.Name.StartsWith('#') ? SafeText.ForTerminal(column.Name) : SafeText.Quote(column.Name);

    /// <summary>How a message names a column.</summary>
    public string Label(int column) => Head.Names[column].Length > 0 ? SafeText.Quote(Head.Names[column]) : $"#{column + 1}";
}
