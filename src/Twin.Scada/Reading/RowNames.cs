using Twin.Scada.Columns;
using Twin.Scada.Layouts;
using Twin.Scada.Tables;
using Twin.Scada.Tags;

namespace Twin.Scada.Reading;

/// <summary>The cells of a row that belong to one turbine.</summary>
internal readonly record struct TurbineColumns(TurbineRows Turbine, ColumnGroup Group);

/// <summary>Finds the turbines that a row speaks of. Names that are known allocate nothing.</summary>
internal sealed class RowNames(Layout layout, TurbinesRead turbinesRead)
{
    private readonly Dictionary<(string Farm, string Turbine), Entry> entries = [];
    private readonly HashSet<string> names = [];
    private readonly Dictionary<TagSeries, TurbineColumns[]> ofTags = new(ReferenceEqualityComparer.Instance);
    private Entry? recent;

    public IEnumerable<string> Seen => names;

    /// <summary>One for each group of columns, or for each turbine that the row's tag serves.</summary>
    public TurbineColumns[] TurbinesOf(RowReader row)
    {
        if (layout.Tags is { } tags)
        {
            return tags.Find(row) is { } series ? TurbinesOf(series) : [];
        }

        var farm = NameIn(row, layout.FarmColumn);
        var turbine = NameIn(row, layout.TurbineColumn);

        // Rows keep to one turbine, or go round a farm in the same order each time.
        if (recent?.Next is { } next && farm.SequenceEqual(next.Farm) && turbine.SequenceEqual(next.Turbine))
        {
            return (recent = next).Turbines;
        }

        var entry = Find(farm, turbine);
        recent?.Next = entry;
        return (recent = entry).Turbines;
    }

    private static ReadOnlySpan<char> NameIn(RowReader row, int column)
    {
        var name = column < 0 ? default : SafeText.FromCsv(row[column]);

        // A letter that is written apart from its accents takes up to three characters.
        return name[..Math.Min(name.Length, (3 * Limits.NameLength) + 1)];
    }

    private Entry Find(ReadOnlySpan<char> farm, ReadOnlySpan<char> turbine)
    {
        // Names that are refused or not wanted do not count towards the limit on turbines, and must not fill the memory.
        if (entries.Count * layout.Groups.Count > 4 * Limits.Turbines)
        {
            names.Clear();
            entries.Clear();
            recent = null;
        }

        var name = (Farm: Intern(farm), Turbine: Intern(turbine));
        return entries.GetValueOrDefault(name)
            ?? (entries[name] = new Entry(name.Farm, name.Turbine, TurbinesCalled(name.Farm, name.Turbine, layout.Groups)));
    }

    private TurbineColumns[] TurbinesOf(TagSeries series) =>
        ofTags.GetValueOrDefault(series) ?? (ofTags[series] = TurbinesCalled(series.Farm, Intern(series.Turbine), series.Groups));

    private TurbineColumns[] TurbinesCalled(string farm, string turbine, List<ColumnGroup> groups)
    {
        string NameOf(ColumnGroup group) => layout.TurbineColumn >= 0 ? turbine : group.Turbine ?? layout.Preamble.Turbine ?? layout.Stem;
        return [.. groups.Select(group => new TurbineColumns(turbinesRead.Add(farm, NameOf(group)), group))];
    }

    private string Intern(ReadOnlySpan<char> name)
    {
        if (!names.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out var known))
        {
            names.Add(known = name.ToString());
        }

        return known;
    }

    private sealed class Entry(string farm, string turbine, TurbineColumns[] turbines)
    {
        public string Farm => farm;

        public string Turbine => turbine;

        public TurbineColumns[] Turbines => turbines;

        /// <summary>The entry of the row that last followed this one's.</summary>
        public Entry? Next { get; set; }
    }
}
