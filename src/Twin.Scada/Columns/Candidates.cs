using System.Globalization;
using System.Text.RegularExpressions;
using Twin.Core.Telemetry;
using Twin.Scada.Options;
using Twin.Scada.Tables;
using Twin.Scada.Vocabulary;

namespace Twin.Scada.Columns;

/// <summary>A column, and one thing that its name could mean.</summary>
internal sealed record Candidate(int Column, string Name, Meaning Meaning)
{
    public double? HeightM => ColumnName.HeightM(Name);
}

/// <summary>The columns that could fill each role, from their names and the user's map.</summary>
internal sealed partial class Candidates
{
    private readonly Dictionary<Role, List<Candidate>> mapped = [];
    private readonly ILookup<Role, Candidate> recognised;

    /// <param name="head">The table's top.</param>
    /// <param name="options">Has the map.</param>
    /// <param name="reserved">Columns whose names are not looked at.</param>
    public Candidates(TableHead head, ReadOptions options, IEnumerable<int>? reserved = null)
    {
        var names = head.Names;
        var bare = WithoutRunningNumbers(names);
        HasRunningNumbers = bare != names;
        Candidate Mapped(MapEntry entry, int column, string label) =>
            new(
                column,
                names[column],
                new Meaning(entry.Role, Meaning.MappedCost, entry.Unit ?? (entry with { Column = bare[column] }).Unit, label, Vague: false)
            );

        foreach (var entry in options.RoleEntries())
        {
            if (entry.IsOff)
            {
                mapped[entry.Role] = [];
            }
            else if (entry.LabelledIn(bare) is { Count: > 0 } labelled)
            {
                mapped[entry.Role] = labelled.ConvertAll(one => Mapped(entry, one.Column, one.Label));
            }
            else if ((Locate(names, entry) is >= 0 and var asWritten ? asWritten : entry.IndexIn(bare)) is >= 0 and var column)
            {
                // One turbine's power, picked from among several, keeps its label so that its own wind goes with it.
                var label =
                    entry.Role == Signal.PowerKw.AsRole()
                        ? ColumnName.Read(bare[column]).FirstOrDefault(meaning => meaning.Role == entry.Role)?.Tag
                        : null;
                mapped[entry.Role] = [Mapped(entry, column, label ?? "")];
            }
            else if (
                entry.Role == Role.Time
                && entry
                    .Column.Split('+', StringSplitOptions.TrimEntries)
                    .Select(part => Locate(names, entry with { Column = part }))
                    .ToList()
                    is [>= 0, >= 0] pair
            )
            {
                mapped[Role.Time] = pair.ConvertAll(part => new Candidate(
                    part,
                    names[part],
                    new Meaning(Role.Time, Meaning.MappedCost, null, "", Vague: false)
                ));
            }
            else if (options.Requires(entry))
            {
                Problem ??= $"has no column {SafeText.Quote(entry.Column)} for {entry.Key}. {head.ColumnList}";
            }
        }

        var taken = mapped.Values.SelectMany(columns => columns).Select(candidate => candidate.Column).Concat(reserved ?? []).ToHashSet();
        recognised = names
            .Index()
            .Where(name => !taken.Contains(name.Index))
            .SelectMany(name => ColumnName.ReadInFile(bare[name.Index]), (name, meaning) => new Candidate(name.Index, name.Item, meaning))
            .OrderBy(candidate => candidate.Meaning.Cost)
            .ThenByDescending(candidate => candidate.HeightM)
            .ToLookup(candidate => candidate.Meaning.Role);
    }

    /// <summary>Why the map does not fit the table, or null.</summary>
    public string? Problem { get; }

    public bool HasRunningNumbers { get; }

    /// <summary>Likeliest first.</summary>
    public IEnumerable<Candidate> For(Role role) => mapped.TryGetValue(role, out var columns) ? columns : recognised[role];

    public bool IsMapped(Role role) => mapped.ContainsKey(role);

    /// <summary>Vestas ends each name with a number of its own. Numbers that repeat, or that alone tell names apart, are labels.</summary>
    public static IReadOnlyList<string> WithoutRunningNumbers(IReadOnlyList<string> names)
    {
        var numbered = names
            .Select(name => RunningNumber().Match(name))
            .Where(match => match.Success)
            .Select(match => match.Value)
            .ToList();
        var bare = names.Select(name => RunningNumber().Replace(name, "")).ToList();
        var areRunning =
            numbered.Count > 1 && numbered.Distinct().Count() == numbered.Count && bare.Distinct().Count() == names.Distinct().Count();
        return areRunning ? bare : names;
    }

    [GeneratedRegex(@" ?\([0-9]{1,5}\)(?= \[[^\[]*\]$|$)")]
    private static partial Regex RunningNumber();

    /// <summary>The index of an entry's column, or -1. #3 is the third, for one that has no name of its own.</summary>
    public static int Locate(IReadOnlyList<string> names, MapEntry entry)
    {
        if (
            entry.Column is ['#', .. var rest]
            && !names.Contains(entry.Column)
            && int.TryParse(rest.Split(' ')[0], NumberStyles.None, CultureInfo.InvariantCulture, out var number)
        )
        {
            return number <= names.Count ? number - 1 : -1;
        }

        return entry.IndexIn(names);
    }
}
