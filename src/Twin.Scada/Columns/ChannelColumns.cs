using System.Text.RegularExpressions;
using Twin.Core.Telemetry;
using Twin.Scada.Options;
using Twin.Scada.Tables;
using Twin.Scada.Values;
using Twin.Scada.Vocabulary;

namespace Twin.Scada.Columns;

/// <summary>The column that a component's temperature is read from.</summary>
/// <param name="Name">The column's own.</param>
internal sealed record ChannelColumn(string Channel, int Column, Unit Unit, string Name);

/// <summary>Chooses the columns of component temperatures, among those that hold no signal.</summary>
internal sealed class ChannelColumns(TableHead head, ReadOptions options)
{
    private readonly List<MapEntry> map = options.ChannelEntries();
    private readonly HashSet<string> met = [];
    private readonly IReadOnlyList<string> bare = Candidates.WithoutRunningNumbers(head.Names);

    /// <summary>An entry of the map that must have a column and has none, once <see cref="AddTo"/> has been called.</summary>
    public MapEntry? Unmet => map.Find(entry => options.Requires(entry) && !met.Contains(entry.Key));

    /// <summary>
    /// The groups with their temperatures. Where there are no groups, those of a table that holds only temperatures, if it holds any.
    /// </summary>
    /// <param name="isOneTurbine">Whether a column or the tags have told the turbines apart already.</param>
    public List<ColumnGroup> AddTo(List<ColumnGroup> groups, bool isOneTurbine)
    {
        if (!options.NeedsPower)
        {
            return groups;
        }

        var taken = groups.SelectMany(group => group.Columns).Select(one => one.Column).ToHashSet();
        var free = Enumerable
            .Range(0, bare.Count)
            .Where(column => !taken.Contains(column) && bare[column].Length <= ColumnName.MaxLength)
            .ToList();
        var owners = free.ToDictionary(column => column, column => OwnerOf(bare[column], groups));
        var labels = free.Where(column => owners[column].Label.Length > 0 && Read(column, owners[column].Bare) is not null)
            .Select(column => owners[column].Label)
            .DistinctBy(Labels.Key)
            .ToList();
        if (groups.Count > 1 || (groups.Count == 0 && labels.Count > 1 && !isOneTurbine))
        {
            var byLabel = free.ToLookup(column => Labels.Key(owners[column].Label));
            return (groups.Count > 0 ? groups : labels.ConvertAll(label => new ColumnGroup(label, []))).ConvertAll(group =>
                group with
                {
                    Channels = Choose(byLabel[Labels.Key(group.Turbine ?? "")].Select(column => (column, owners[column].Bare))),
                }
            );
        }

        // Beside one turbine's signals, its label may begin every name. With several labels, only that of its power is its own.
        var power = groups is [var only] ? Array.Find(only.Columns, one => one.Signal == Signal.PowerKw).Name : null;
        var own = labels is [var single] ? single : OwnerOf(power ?? "", groups).Label;
        var mine = free.Where(column =>
            labels.Count < 2 || isOneTurbine || owners[column].Label.Length == 0 || Labels.Key(owners[column].Label) == Labels.Key(own)
        );
        var channels = Choose(
            mine.Select(column =>
                (column, own.Length > 0 && Labels.Key(owners[column].Label) == Labels.Key(own) ? owners[column].Bare : bare[column])
            )
        );
        return channels.Length == 0 ? groups : [(groups.FirstOrDefault() ?? new ColumnGroup(null, [])) with { Channels = channels }];
    }

    /// <summary>Air and oil are never at 300 °C, so kelvin needs no header.</summary>
    public static Unit UnitShown(TableHead head, int column)
    {
        var values = head.PositiveNumbers(column).Order().ToList();
        return values.Count == 0 ? Unit.Canonical : Readings.ChannelUnitShownBy(values[values.Count / 2]);
    }

    // The turbine's label within a name, and the name without it.
    private static (string Label, string Bare) OwnerOf(string name, List<ColumnGroup> groups)
    {
        foreach (
            var label in groups
                .Select(group => group.Turbine)
                .OfType<string>()
                .Where(label => name.Contains(label, StringComparison.OrdinalIgnoreCase))
                .OrderByDescending(label => label.Length)
        )
        {
            if (
                Regex.Match(name, $@"(?<![\p{{L}}\p{{N}}]){Regex.Escape(label)}(?!\p{{N}})", RegexOptions.IgnoreCase) is
                { Success: true } match
            )
            {
                return (label, Without(name, match));
            }
        }

        return ColumnName.FindTurbineLabel(name) is { Success: true } found ? (found.Value, Without(name, found)) : ("", name);
    }

    private static string Without(string name, Match label) => Labels.Trimmed(name.Remove(label.Index, label.Length));

    private ChannelColumn[] Choose(IEnumerable<(int Column, string Name)> columns) =>
        [
            .. columns
                .Select(one => (one.Column, Meaning: Read(one.Column, one.Name)!))
                .Where(one => one.Meaning is not null)
                .OrderBy(one => one.Meaning.Cost)
                .DistinctBy(one => one.Meaning.Channel)
                .OrderBy(one => one.Column)
                .Select(one => new ChannelColumn(
                    one.Meaning.Channel,
                    one.Column,
                    one.Meaning.Unit ?? UnitShown(head, one.Column),
                    head.Names[one.Column]
                )),
        ];

    private ChannelMeaning? Read(int column, string name)
    {
        foreach (var entry in map.Where(entry => !entry.IsOff))
        {
            var isNamed = entry.Column.StartsWith('#')
                ? Candidates.Locate(head.Names, entry) == column
                : entry.IndexIn([head.Names[column]]) == 0;
            if (
                isNamed
                || (!entry.Column.StartsWith('#') && (entry with { Column = Labels.WithoutTurbine(entry.Column) }).IndexIn([name]) == 0)
            )
            {
                met.Add(entry.Key);
                return entry.ChannelIn(name);
            }
        }

        var meaning = ChannelName.Read(name);
        return map.Exists(entry => entry.IsOff && entry.Channel == meaning?.Channel) ? null : meaning;
    }
}
