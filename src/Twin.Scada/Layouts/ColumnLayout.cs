using Twin.Scada.Columns;
using Twin.Scada.Files;
using Twin.Scada.Options;
using Twin.Scada.RowTimes;
using Twin.Scada.Tables;
using Twin.Scada.Vocabulary;

namespace Twin.Scada.Layouts;

/// <summary>Finds the layout of a table with a column for each signal.</summary>
internal static class ColumnLayout
{
    /// <summary>Null where it cannot be read so, with the reason in <paramref name="problem"/>.</summary>
    public static Layout? Find(Table table, TableHead head, ReadOptions options, out string problem)
    {
        var candidates = new Candidates(head, options);
        var warnings = new List<string>();
        var signals = new SignalColumns(head, candidates, warnings);

        var time = new TimeSearch(head, candidates, options.GivenFormat(), warnings).Find();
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

        var unmet = channels.Unmet is { } entry ? $"has no column {SafeText.Quote(entry.Column)} for {entry.Key}. {head.ColumnList}" : null;
        problem = candidates.Problem
            ?? unmet
            ?? groups.Count switch
            {
                0 => $"no column is a known signal. {head.ColumnList}. Name them as in --map wind_speed_ms=COLUMN --map power_kw=COLUMN",
                _ when head.Rows.Count == 0 => head.WhyNoRows,
                _ when time is null => Layout.NoTimeIn(head),
                _ => "",
            };
        if (problem.Length > 0 || time is null || names is null)
        {
            return null;
        }

        var farmColumn = names.Find(Role.Farm);
        var (sharesTimes, hiddenName) =
            turbineColumn < 0 && !candidates.IsMapped(Role.Turbine)
                ? names.SharedTimes(farmColumn, [.. groups.SelectMany(group => group.Indexes)])
                : (false, -1);
        var layout = new Layout
        {
            Head = head,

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
                    : $"several rows share each time, and {layout.Label(hiddenName)} tells them apart. If it names the turbine, "
                        + $"use --map turbine={layout.Label(hiddenName)}. To merge the rows, give --map turbine= with no column"
            );
        return doubt is null ? layout : throw Source.Refusal(table.Name, doubt);
    }
}
