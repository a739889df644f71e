using Twin.Scada.Columns;
using Twin.Scada.Options;
using Twin.Scada.RowTimes;
using Twin.Scada.Tables;
using Twin.Scada.Tags;
using Twin.Scada.Vocabulary;

namespace Twin.Scada.Layouts;

/// <summary>Finds the layout of a table with a row for each tag and time.</summary>
internal static class TagLayout
{
    /// <summary>Null for any other table. The problem is empty unless it has such rows and they cannot be read.</summary>
    public static Layout? Find(Table table, TableHead head, ReadOptions options, out string problem)
    {
        problem = "";
        if (TagColumns.Find(head, options) is not { } columns)
        {
            if (options.TagColumn is not null || options.ValueColumn is not null)
            {
                problem = $"lacks the column of tags or of values. {head.ColumnList}. Name both with --tag-column and --value-column";
            }

            return null;
        }

        if (head.Values(columns.Tag).Count == 0)
        {
            problem = head.Rows.Count == 0 ? head.WhyNoRows : $"its column of tags, {SafeText.Quote(head.Names[columns.Tag])}, is empty";
            return null;
        }

        var frame = options.RoleEntries().Where(entry => !entry.Role.IsSignal()).ToDictionary(entry => entry.Key, entry => entry.Column);
        var candidates = new Candidates(head, options with { Map = frame }, columns.All);
        var warnings = new List<string>();

        var time = new TimeSearch(head, candidates, options.GivenFormat(), warnings).Find();
        if (candidates.Problem is not null || time is null)
        {
            problem = candidates.Problem ?? Layout.NoTimeIn(head);
            return null;
        }

        var names = new NameColumns(head, candidates, time);
        var farmColumn = names.Find(Role.Farm);
        var turbineColumn = names.Find(Role.Turbine);
        var index = new TagIndex(table, head, columns, farmColumn, turbineColumn);
        var signals = new TagSignals(table, index, options, warnings);

        // A column such as "id" or "device" gives way to tags that name turbines, and may only number the tags.
        var isVague = candidates.For(Role.Turbine).Any(one => one.Column == turbineColumn && one.Meaning.Vague);
        if (isVague && (signals.NamesTurbines || NumbersTheTags(index)))
        {
            turbineColumn = -1;
        }

        var groups = signals.Choose(byColumn: turbineColumn >= 0);
        if (signals.Problem is not null)
        {
            problem = signals.Problem;
            return null;
        }

        if (index.Quality.IsUnknown)
        {
            warnings.Add(
                $"the codes in {SafeText.Quote(head.Names[columns.Quality])} are not those of OPC, "
                    + "so every value is taken as good. Remove the bad rows first."
            );
        }

        return new Layout
        {
            Head = head,

            Time = time,
            FarmColumn = farmColumn,
            TurbineColumn = turbineColumn,
            Groups = groups,
            WindSpeeds = signals.WindSpeeds,
            Warnings = warnings,
            Tags = index,
        };
    }

    private static bool NumbersTheTags(TagIndex index) =>
        index.All.Count > 1
        && index.All.DistinctBy(series => series.Turbine).Count() == index.All.Count
        && index.All.DistinctBy(series => series.Tag).Count() == index.All.Count;
}
