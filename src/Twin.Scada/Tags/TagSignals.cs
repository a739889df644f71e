using Twin.Scada.Columns;
using Twin.Scada.Files;
using Twin.Scada.Options;
using Twin.Scada.Tables;
using Twin.Scada.Vocabulary;

namespace Twin.Scada.Tags;

/// <summary>
/// Chooses the tag of each turbine's signals. A turbine's tags are shown as the columns of a small table, so the rules for columns
/// decide.
/// </summary>
internal sealed class TagSignals
{
    private const int UnreadShown = 5;

    private readonly Table table;
    private readonly TagIndex index;
    private readonly List<string> warnings;
    private readonly TagNames names;
    private readonly ReadOptions options;
    private readonly Dictionary<string, ColumnGroup> chosenByNames = [];

    /// <param name="table">The table.</param>
    /// <param name="index">Its tags, which learn what they are read as.</param>
    /// <param name="options">Its map may name a signal's part of a tag, or a whole tag.</param>
    /// <param name="warnings">Gets the doubts.</param>
    public TagSignals(Table table, TagIndex index, ReadOptions options, List<string> warnings)
    {
        this.table = table;
        this.index = index;
        this.warnings = warnings;
        var tags = index.All.Select(series => series.Tag).ToHashSet();
        var map = options.Entries().Where(entry => entry.Role.IsSignal()).ToList();
        names = new TagNames(tags, map.ConvertAll(entry => entry with { Column = Labels.WithoutTurbine(entry.Column) }));
        string SignalPart(string name) => tags.Contains(name) ? names.Split(name).Signal : Labels.WithoutTurbine(name);
        this.options = options with { Map = map.ToDictionary(entry => entry.Key, entry => SignalPart(entry.Column)) };
    }

    public bool NamesTurbines => names.NamesTurbines;

    /// <summary>The wind speeds of the first turbine that has any, likeliest first.</summary>
    public List<Candidate> WindSpeeds { get; } = [];

    /// <summary>Why the tags cannot be read, or null.</summary>
    public string? Problem { get; private set; }

    /// <summary>A group for each turbine that has a signal.</summary>
    /// <param name="byColumn">Whether a column names the turbines, and not the tags.</param>
    public List<ColumnGroup> Choose(bool byColumn)
    {
        var owned = index.All.Select(series => Own(series, byColumn)).ToLookup(tag => (tag.Series.Farm, tag.Turbine));
        var ofSites = owned
            .Where(tags => tags.Key.Turbine is null)
            .ToDictionary(tags => tags.Key.Farm, tags => Signals([.. tags], isSite: true));
        var groups = new List<ColumnGroup>();
        foreach (var tags in owned.Where(tags => tags.Key.Turbine is not null))
        {
            var own = Signals([.. tags], isSite: false);
            var channels = ChannelsOf([.. tags]);
            if (own.Count + channels.Count == 0)
            {
                continue;
            }

            var shared = ofSites
                .GetValueOrDefault(tags.Key.Farm, [])
                .Where(one => own.Count > 0 && SignalColumns.OfSite.Contains(one.Column.Signal));
            var used = own.UnionBy(shared, one => one.Column.Signal).OrderBy(one => one.Column.Signal).ToList();
            var turbine = tags.Key.Turbine is "" ? null : tags.Key.Turbine;
            used.ForEach(one => Use(one.Series, new ColumnGroup(turbine, [one.Column])));
            channels.ForEach(one => Use(one.Series, new ColumnGroup(turbine, []) { Channels = [one.Column] }));
            groups.Add(
                new ColumnGroup(turbine, [.. used.Select(one => one.Column)]) { Channels = [.. channels.Select(one => one.Column)] }
            );
        }

        Check(groups, [.. owned.SelectMany(tags => tags).Select(tag => tag.Name)]);
        return groups;
    }

    private OwnedTag Own(TagSeries series, bool byColumn)
    {
        var (turbine, name) = names.Split(series.Tag);
        var qualifiers = series.Units.Take(1).Where(IsTelling).Prepend(series.Statistic).Where(text => text.Length > 0);
        return new OwnedTag(
            series,
            byColumn ? series.Turbine : turbine,
            string.Concat(qualifiers.Select(text => $" [{text}]").Prepend(name))
        );

        // "kWh" makes a power a look-alike, while a unit that is not known says nothing.
        static bool IsTelling(string unit) =>
            unit.Length <= ColumnName.MaxLength && (Unit.IsUnit(unit) || new NameText(unit).HasWord(Spellings.LookAlike));
    }

    private List<(TagSeries Series, SignalColumn Column)> Signals(List<OwnedTag> tags, bool isSite) =>
        [.. Chosen(tags, isSite).Columns.Select(one => (tags[one.Column].Series, one with { Column = index.Columns.Value }))];

    private List<(TagSeries Series, ChannelColumn Column)> ChannelsOf(List<OwnedTag> tags) =>
        [.. Chosen(tags, isSite: false).Channels.Select(one => (tags[one.Column].Series, one with { Column = index.Columns.Value }))];

    private ColumnGroup Chosen(List<OwnedTag> tags, bool isSite)
    {
        // Most turbines of a farm have the same tags.
        var key = $"{isSite}\n{string.Join('\n', tags.Select(tag => tag.Name))}";
        if (!chosenByNames.TryGetValue(key, out var chosen))
        {
            chosen = ChooseAmong(tags, isSite);
            chosenByNames[key] = chosen;
        }

        return chosen;
    }

    private ColumnGroup ChooseAmong(List<OwnedTag> tags, bool isSite)
    {
        var rows = Enumerable
            .Range(0, tags.Max(tag => tag.Series.FirstValues.Count))
            .Select(row => tags.Select(tag => tag.Series.FirstValues.ElementAtOrDefault(row) ?? "").ToArray());
        var head = TableHead.Of(table, [.. tags.Select(tag => tag.Name)], [.. rows]);
        var doubts = new List<string>();
        var signals = new SignalColumns(head, new Candidates(head, options), doubts);
        var groups = new ChannelColumns(head, options).AddTo(signals.Choose(hasTurbineColumn: true), isOneTurbine: true);

        // The site's power is not read, so there is nothing to doubt in it.
        if (!isSite)
        {
            warnings.AddRange(doubts.Except(warnings).ToList());
            if (signals.Problem is { } problem)
            {
                throw Source.Refusal(table.Name, problem);
            }
        }

        if (WindSpeeds.Count == 0)
        {
            WindSpeeds.AddRange(signals.WindSpeeds);
        }

        return groups is [var group] ? group : new ColumnGroup(null, []);
    }

    private void Use(TagSeries series, ColumnGroup group)
    {
        if (series.Units is [var first, var second])
        {
            throw Source.Refusal(
                table.Name,
                $"the unit of {SafeText.Quote(series.Tag)} changes from {SafeText.Quote(first)} to {SafeText.Quote(second)}. "
                    + "Split the file there"
            );
        }

        series.Groups.Add(group);
    }

    private void Check(List<ColumnGroup> groups, List<string> signalNames)
    {
        var unread = index.All.Where(series => series.Groups.Count == 0).Select(series => series.Tag).Distinct().ToList();
        var read = groups.SelectMany(group => group.Columns).Select(column => column.Signal.AsRole()).ToHashSet();
        var channels = groups.SelectMany(group => group.Channels).Select(column => column.Channel).ToHashSet();
        bool IsRead(MapEntry entry) => entry.Channel is null ? read.Contains(entry.Role) : channels.Contains(entry.Channel);
        var unmet = options.Entries().FirstOrDefault(entry => options.Requires(entry) && !IsRead(entry));
        if (unmet is not null)
        {
            Problem =
                $"has no tag {SafeText.Quote(unmet.Column)} for {unmet.Key}. "
                + $"Its tags are {SafeText.QuoteSome([.. signalNames.Distinct()], most: 30)}";
        }
        else if (groups.Count == 0)
        {
            Problem =
                $"has a row for each tag, and no tag is a known signal. Its tags are {SafeText.QuoteSome(unread, most: 30)}. "
                + "Name them without the turbine, as in --map wind_speed_ms=TAG --map power_kw=TAG";
        }
        else if (unread.Count > 0)
        {
            warnings.Add($"these tags are not read: {SafeText.QuoteSome(unread, UnreadShown)}.");
        }
    }

    /// <param name="Series">The tag.</param>
    /// <param name="Turbine">Null for the site, and empty for a turbine that only the file names.</param>
    /// <param name="Name">The signal's part of the tag, with its statistic and unit.</param>
    private sealed record OwnedTag(TagSeries Series, string? Turbine, string Name);
}
