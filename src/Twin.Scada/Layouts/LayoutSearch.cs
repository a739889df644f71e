using System.Text.RegularExpressions;
using Twin.Core;
using Twin.Scada.Files;
using Twin.Scada.Options;
using Twin.Scada.Paths;
using Twin.Scada.Tables;
using Twin.Scada.Vocabulary;

namespace Twin.Scada.Layouts;

/// <summary>Finds the tables of telemetry under a path, among the status logs and notes that exports put beside them.</summary>
internal static partial class LayoutSearch
{
    private const int ReasonsShown = 5;

    /// <summary>Is offered each table, and returns whether it takes it as a status log.</summary>
    /// <param name="head">Null where it has not been read yet.</param>
    public delegate bool TakeIfLog(Table table, TableHead? head, bool hasSignals);

    /// <summary>Returns what was passed over and why. Throws where that is everything.</summary>
    public static List<string> Walk(InputPath input, ReadOptions options, Action<Layout> visit, TakeIfLog? takeIfLog = null)
    {
        var skipped = new List<(string Name, string Problem)>();
        var found = false;
        void Skip(string name, string problem) => skipped.Add((name, problem));
        void Visit(List<Table> tables)
        {
            var layouts = new List<Layout>();
            foreach (var table in tables)
            {
                if (table.Name != input.Name && table.Sheet is null && FarmMeter().IsMatch(table.Stem))
                {
                    Skip(table.Name, "its name says that it holds the whole farm's meter. To read it, give it alone");
                }
                else if (IsTakenAsLog(table, options, takeIfLog, out var layout, out var problem))
                {
                    found = true;
                }
                else if (layout is not null)
                {
                    layouts.Add(layout);
                }
                else
                {
                    Skip(table.Name, problem + EncodingHint(table, options));
                }
            }

            foreach (var layout in layouts)
            {
                Name(layout, layouts.Count > 1, options.Files?.ByFile.GetValueOrDefault(layout.Table.File));
                found = true;
                visit(layout);
            }
        }

        Table.Walk(input, options.GivenEncoding(), Visit, Skip);
        if (found)
        {
            // Beside files that are read, the first sentence says enough.
            return skipped.ConvertAll(one => Source.Refusal(one.Name, one.Problem.Split(". ")[0]).Message);
        }

        var reasons = skipped.Take(ReasonsShown).Select(one => Source.Refusal(one.Name, one.Problem).Message);
        throw new InputException(
            string.Join('\n', skipped.Count == 1 ? reasons : reasons.Prepend(Source.Refusal(input.Name, "holds no SCADA data").Message))
        );
    }

    /// <summary>Null for a table that is not telemetry, with the reason in <paramref name="problem"/>.</summary>
    private static Layout? Find(Table table, ReadOptions options, out string problem)
    {
        if (TableHead.Read(table) is not { } head)
        {
            using var rows = table.Open();
            problem = !rows.Next() ? "is empty" : "has no row of column names, such as time,wind_speed_ms,power_kw";
            return null;
        }

        options = WithOptional(table, options, entry => entry.Channel is not null);
        if (TagLayout.Find(table, head, options, out var problemOfTags) is { } ofTags)
        {
            problem = "";
            return ofTags;
        }

        // A file that is named for one signal need not have the columns of the others.
        var own = options.Map.Count > 0 ? SignalOfFile.Named(table) : null;
        bool IsOfOtherFile(MapEntry entry) => own is not null && entry.Channel is null && entry.Role.IsSignal() && entry.Role != own.Role;
        var layout = ColumnLayout.Find(table, head, WithOptional(table, options, IsOfOtherFile), out problem);
        if (
            layout is null
            && WithOptional(table, options, entry => entry.Role.IsSignal()) is var lenient
            && !ReferenceEquals(lenient, options)
            && (TagLayout.Find(table, head, lenient, out _) ?? ColumnLayout.Find(table, head, lenient, out _))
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

    // Among several files, the temperatures and the signals may each have their own, which lacks the columns that the map gives for the
    // other.
    private static ReadOptions WithOptional(Table table, ReadOptions options, Func<MapEntry, bool> isOptional)
    {
        var isOneOfSeveral = options.Files is { Count: > 1 } || table.Name != table.File;
        var keys = options.Entries().Where(isOptional).Select(entry => entry.Key).ToList();
        return isOneOfSeveral && keys.Count > 0 ? options with { OptionalMapKeys = [.. options.OptionalMapKeys, .. keys] } : options;
    }

    private static bool IsTakenAsLog(Table table, ReadOptions options, TakeIfLog? takeIfLog, out Layout? layout, out string problem)
    {
        try
        {
            layout = Find(table, options, out problem);
            return layout?.Tags is null && takeIfLog?.Invoke(table, layout?.Head, hasSignals: layout is not null) == true;
        }
        catch (InputException) when (takeIfLog is not null)
        {
            // A log that notes the wind beside each alarm makes doubtful telemetry.
            layout = null;
            problem = "";
            if (takeIfLog(table, null, hasSignals: true))
            {
                return true;
            }

            throw;
        }
    }

    private static void Name(Layout layout, bool isOneOfSheets, PathName? byPath)
    {
        if (isOneOfSheets && layout.Table.Sheet is { } sheet && !NamesNoTurbine(sheet))
        {
            layout.Stem = sheet;
            return;
        }

        layout.Stem = byPath?.Turbine ?? layout.Table.Stem;
        if (byPath is not null && layout.IsNamedByFile && layout.Stem != layout.Table.Stem)
        {
            layout.Warnings.Add(byPath.Reason);
        }
    }

    private static string EncodingHint(Table table, ReadOptions options) =>
        options.Encoding is null && Encodings.Guessed(table.Encoding) is { } codePage
            ? $". It is not UTF-8, and was read as {codePage}: name another code page with --encoding"
            : "";

    /// <summary>A sheet that has its default name, or that of a year, a month or a signal, goes on from the sheet before.</summary>
    private static bool NamesNoTurbine(string sheet) =>
        Continuation().IsMatch(sheet)
        || Times.Calendar.Month(sheet.AsSpan().Trim("0123456789 -_.")) > 0
        || PathPart.Of(sheet) is { Key: "", Signal: not null };

    // Read as one more turbine, the meter would double the farm's energy.
    [GeneratedRegex("^tblGrid|grid[ _-]?meter", RegexOptions.IgnoreCase)]
    private static partial Regex FarmMeter();

    [GeneratedRegex(
        "^((sheet|tabelle|feuil|hoja|foglio|blad|ark|planilha|data|page|part) ?[0-9]*|(19|20)[0-9]{2}([-_. ]?[0-9]{2}){0,2})$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Continuation();
}
