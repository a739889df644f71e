using Twin.Scada.Columns;
using Twin.Scada.Options;
using Twin.Scada.Tables;
using Twin.Scada.Values;
using Twin.Scada.Vocabulary;

namespace Twin.Scada.Tags;

/// <summary>The columns of a historian's table, which has a row for each tag and time. A column that it lacks is -1.</summary>
/// <param name="Tag">Names the signal, and often the turbine with it.</param>
/// <param name="Value">Holds the readings of every tag.</param>
/// <param name="Unit">Gives each tag's unit.</param>
/// <param name="Statistic">Tells a tag's mean from its minimum and maximum.</param>
/// <param name="Quality">Says whether the value is good.</param>
internal sealed record TagColumns(int Tag, int Value, int Unit, int Statistic, int Quality)
{
    /// <summary>Enough of a column's different cells to show whether they name signals.</summary>
    private const int CellsTried = 50;

    // Each list has its likeliest title first.
    private static readonly string[] TagTitles = (
        "tag tagname tagpath signal signalname variable variablename parameter parametername field metric metricname point "
        + "pointname datapoint channel channelname sensor sensorname attribute item itemid nodeid tagid signalid measurement "
        + "key kanal 测点 测点名称 点名 name"
    ).Split(' ');

    private static readonly string[] ValueTitles =
        "value val wert messwert valeur valor valore reading 值 数值 测点值 avg mean average".Split(' ');
    private static readonly string[] UnitTitles = "units uom engunits engineeringunits unitofmeasure einheit unite unidad 单位 unit".Split(
        ' '
    );
    private static readonly string[] StatisticTitles = "statistic stat aggregate aggregation agg".Split(' ');
    private static readonly string[] QualityTitles =
        "opcquality quality qualitycode dataquality dataintegrity statuscode isgood good qualitat 质量 status".Split(' ');
    private static readonly HashSet<string> ValueWords = Spellings.Set("value floatvalue doublevalue numericvalue");

    public IEnumerable<int> All => [Tag, Value, Unit, Statistic, Quality];

    /// <summary>Null for a table that has its signals in columns, or no column of tags and of values.</summary>
    public static TagColumns? Find(TableHead head, ReadOptions options)
    {
        var value = options.ValueColumn is null ? ValueIn(head) : Named(head, options.ValueColumn);
        var isStated = options.TagColumn is not null || options.ValueColumn is not null;
        if (value < 0 || (!isStated && HasSignalColumns(head, options)))
        {
            return null;
        }

        // "Unit" is also a word for a turbine.
        var unit = Titled(head, UnitTitles)
            .FirstOrDefault(
                column => !head.Values(column).Exists(Labels.IsShort) || head.Values(column).Exists(Vocabulary.Unit.IsUnit),
                -1
            );
        var tag = options.TagColumn is null ? TagIn(head, [value, unit]) : Named(head, options.TagColumn);
        return tag < 0
            ? null
            : new TagColumns(
                tag,
                value,
                unit,
                Titled(head, StatisticTitles).FirstOrDefault(-1),
                Titled(head, QualityTitles).FirstOrDefault(-1)
            );
    }

    /// <summary>The column whose title says only that it holds values, or -1.</summary>
    public static int ValueIn(TableHead head)
    {
        bool HasValueWord(int column) =>
            head.Names[column].Length <= ColumnName.MaxLength
            && new NameText(head.Names[column]) is var title
            && title.HasWord(ValueWords)
            && !title.HasWord(Spellings.LookAlike);
        var worded = Enumerable
            .Range(0, head.Names.Count)
            .Where(HasValueWord)
            .OrderByDescending(column => head.Values(column).Count(cell => NumberText.IsNumber(cell)));
        return Titled(head, ValueTitles).Concat(worded).FirstOrDefault(-1);
    }

    private static int Named(TableHead head, string name) => MapEntry.IndexOf(head.Names, name);

    private static IEnumerable<int> Titled(TableHead head, string[] titles) =>
        head
            .Names.Select((name, column) => (Column: column, Rank: Array.IndexOf(titles, Labels.Key(name))))
            .Where(one => one.Rank >= 0)
            .OrderBy(one => one.Rank)
            .Select(one => one.Column);

    private static bool HasSignalColumns(TableHead head, ReadOptions options) =>
        head.Names.SelectMany(ColumnName.Read).Any(meaning => meaning.Role.IsSignal() && !meaning.Vague)
        || options.RoleEntries().Exists(entry => entry.Role.IsSignal() && !entry.IsOff && Candidates.Locate(head.Names, entry) >= 0);

    /// <summary>A table that is sorted by tag may begin with tags that are not known, so a title alone also counts.</summary>
    private static int TagIn(TableHead head, int[] taken)
    {
        bool NamesSignals(int column) =>
            head.Values(column)
                .Distinct()
                .Take(CellsTried)
                .Any(cell =>
                    Cell.IsText(cell)
                    && (
                        ColumnName.Read(cell).Any(meaning => meaning.Role.IsSignal() && !meaning.Vague)
                        || ChannelName.Read(Labels.WithoutTurbine(cell)) is not null
                    )
                );
        var titled = Titled(head, TagTitles).Except(taken).ToList();
        var others = Enumerable.Range(0, head.Names.Count).Except(taken);
        return titled.Union(others).Where(NamesSignals).Concat(titled).FirstOrDefault(-1);
    }
}
