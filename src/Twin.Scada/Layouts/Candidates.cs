using System.Globalization;
using Twin.Scada.Columns;
using Twin.Scada.Tables;

namespace Twin.Scada.Layouts;

/// <summary>A column, and one thing that its name could mean.</summary>
internal sealed record Candidate(int Column, string Name, Meaning Meaning)
{
    public double? HeightM => ColumnName.HeightM(Name);
}

/// <summary>The columns that could fill each role, from their names and the user's map.</summary>
internal sealed class Candidates
{
    private const int MappedCost = -2;

    private readonly Dictionary<Role, List<Candidate>> mapped = [];
    private readonly ILookup<Role, Candidate> recognised;

    public Candidates(TableHead head, ReadOptions options)
    {
        var names = head.Names;
        foreach (var entry in MapEntry.From(options))
        {
            if (entry.IsOff)
            {
                mapped[entry.Role] = [];
            }
            else if (Locate(names, entry) is >= 0 and var column)
            {
                var unit = entry.Unit ?? (entry with { Column = names[column] }).Unit;
                mapped[entry.Role] = [new(column, names[column], new Meaning(entry.Role, MappedCost, unit, "", Vague: false))];
            }
            else if (entry.Role == Role.Time && entry.Column.Split('+', StringSplitOptions.TrimEntries).Select(part => Locate(names, entry with { Column = part })).ToList() is [>= 0, >= 0] pair)
            {
                mapped[Role.Time] = pair.ConvertAll(part => new Candidate(part, names[part], new Meaning(Role.Time, MappedCost, null, "", Vague: false)));
            }
            else if (!options.OptionalMapKeys.Contains(entry.Key, StringComparer.OrdinalIgnoreCase))
            {
                Problem ??= $"has no column {SafeText.Quote(entry.Column)} for {entry.Key}. Its columns are {SafeText.QuoteSome(names, most: 30)}";
            }
        }

        var taken = mapped.Values.SelectMany(columns => columns).Select(candidate => candidate.Column).ToHashSet();
        recognised = names.Index().Where(name => !taken.Contains(name.Index))
            .SelectMany(name => ColumnName.Read(name.Item), (name, meaning) => new Candidate(name.Index, name.Item, meaning))
            .OrderBy(candidate => candidate.Meaning.Cost).ThenByDescending(candidate => candidate.HeightM)
            .ToLookup(candidate => candidate.Meaning.Role);
    }

    /// <summary>Why the map does not fit the table, or null.</summary>
    public string? Problem { get; }

    /// <summary>Likeliest first.</summary>
    public IEnumerable<Candidate> For(Role role) => mapped.TryGetValue(role, out var columns) ? columns : recognised[role];

    public bool IsMapped(Role role) => mapped.ContainsKey(role);

    // #3 is the third column, for one that has no name of its own.
    private static int Locate(IReadOnlyList<string> names, MapEntry entry) =>
        entry.Column is ['#', .. var rest] && !names.Contains(entry.Column) && int.TryParse(rest.Split(' ')[0], NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            ? number <= names.Count ? number - 1 : -1
            : entry.IndexIn(names);
}
