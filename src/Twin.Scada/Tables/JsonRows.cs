using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Twin.Scada.Files;
using Twin.Scada.Values;

namespace Twin.Scada.Tables;

/// <summary>Shows JSON Lines, or a JSON document that holds records, as a table with a column for each dotted key.</summary>
internal sealed partial class JsonRows : RowReader
{
    private const int LongestKey = 256;

    /// <summary>Space, comments and a Markdown fence before the first value.</summary>
    private const string Lead = @"\A(?>[\uFEFF\s]+|(?:#|//|```)[^\r\n]*)*";

    /// <summary>An envelope has a few keys, and each is copied into every record.</summary>
    private const int MostInherited = 64;

    private static readonly JsonDocumentOptions Options = new()
    {
        MaxDepth = Limits.JsonDepth,
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    private readonly IEnumerator<Record> records;
    private readonly OrderedDictionary<string, int> columns;
    private readonly string?[] values;
    private bool pastHeader;

    private JsonRows(string name, IEnumerable<Record> records, OrderedDictionary<string, int> columns)
        : base(name)
    {
        this.records = records.GetEnumerator();
        this.columns = columns;
        values = new string?[columns.Count];
    }

    public static bool IsJson(string head) => Beginning().IsMatch(head);

    public static Func<RowReader> Opener(Source source, Encoding encoding, string head)
    {
        var records = WholeLine().IsMatch(head) ? FromLines(source, encoding) : FromDocument(source, encoding);

        // A key may first appear in the last record.
        var columns = new OrderedDictionary<string, int>();
        foreach (var (key, _) in records.SelectMany(record => record.Cells))
        {
            if (columns.TryAdd(key, columns.Count) && columns.Count > Limits.Columns)
            {
                throw Source.Refusal(source.Name, $"has more than the limit of {Limits.Columns} different keys");
            }
        }

        return () => new JsonRows(source.Name, records, columns);
    }

    public override bool Next()
    {
        BeginRow();
        if (!pastHeader)
        {
            columns.Keys.CopyTo(values!, 0);
            pastHeader = true;
        }
        else if (records.MoveNext())
        {
            Array.Clear(values);
            records.Current.Cells.ForEach(cell => values[columns[cell.Key]] = cell.Value);
            Line = records.Current.Line;
            Fault = records.Current.Fault;
        }
        else
        {
            return false;
        }

        Array.ForEach(values, value => AddCopy(value));
        return true;
    }

    public override void Dispose() => records.Dispose();

    private static IEnumerable<Record> FromLines(Source source, Encoding encoding)
    {
        using var lines = new LineReader(source.Name, Source.Guard(source.Name, () => Encodings.Open(source, encoding)));
        while (lines.Next())
        {
            if (lines.Text.Trim() is not ([] or ['#' or '`', ..] or ['/', '/', ..]))
            {
                var fault = TryParse(lines.Text.TrimEnd(", \t").ToString(), out var document);
                using (document)
                {
                    foreach (
                        var cells in document is null
                            ?
                            [
                                [],
                            ]
                            : Flatten(document.RootElement, [])
                    )
                    {
                        yield return new Record(lines.Number, cells, fault);
                    }
                }
            }
        }
    }

    // A document's records are numbered in place of its lines.
    private static IEnumerable<Record> FromDocument(Source source, Encoding encoding)
    {
        var fault = TryParse(TextFile.ReadAll(source, encoding), out var parsed);
        using var document = parsed ?? throw Source.Refusal(source.Name, fault!);
        foreach (var (index, cells) in Flatten(document.RootElement, []).Index())
        {
            yield return new Record(index + 1, cells, null);
        }
    }

    private static string? TryParse(string text, out JsonDocument? document)
    {
        var utf8 = Encoding.UTF8.GetBytes(text);
        try
        {
            document = JsonDocument.Parse(JsonRepair.QuoteNonFinite(utf8) ?? utf8, Options);
            return null;
        }
        catch (JsonException error)
        {
            document = null;
            return JsonRepair.Describe(error);
        }
    }

    /// <summary>An object without a time that holds a list of objects is their envelope, and lends them its other keys.</summary>
    private static IEnumerable<List<(string Key, string Value)>> Flatten(JsonElement element, List<(string Key, string Value)> inherited)
    {
        if (element.ValueKind == JsonValueKind.Array)
        {
            return element.EnumerateArray().SelectMany(item => Flatten(item, inherited));
        }

        List<(string Key, string Value)> cells = [.. inherited];
        List<JsonElement> lists = [];
        Collect(element, "", cells, lists);
        var isEnvelope = lists.Count > 0 && cells.Count < MostInherited && !cells.Exists(cell => cell.Key is "time" or "timestamp");
        return isEnvelope ? lists.SelectMany(list => Flatten(list, cells)) : [cells];
    }

    private static void Collect(JsonElement element, string key, List<(string Key, string Value)> cells, List<JsonElement> lists)
    {
        try
        {
            if (element.ValueKind == JsonValueKind.Object)
            {
                foreach (var property in element.EnumerateObject())
                {
                    var path = key.Length == 0 ? property.Name : $"{key}.{property.Name}";
                    Collect(property.Value, path[..Math.Min(path.Length, LongestKey)], cells, lists);
                }
            }
            else if (
                element.ValueKind == JsonValueKind.Array
                && element.GetArrayLength() > 0
                && element[0].ValueKind == JsonValueKind.Object
            )
            {
                lists.Add(element);
            }
            else
            {
                cells.Add(
                    (
                        key,
                        element.ValueKind switch
                        {
                            JsonValueKind.String => element.GetString()!,
                            JsonValueKind.Number => Unmistakable(element.GetRawText()),
                            JsonValueKind.Null => "",
                            _ => element.GetRawText(),
                        }
                    )
                );
            }
        }
        catch (InvalidOperationException)
        {
            // An escape names half of a surrogate pair. The noncharacter passes for no number, time or name.
            cells.Add((key, "\uFFFE"));
        }
    }

    [GeneratedRegex(Lead + """(\[\s*)?\{\s*["}]""")]
    private static partial Regex Beginning();

    // The first or second line is a whole value. The second counts as a log's first line is often cut.
    [GeneratedRegex(Lead + @"(\{[^\r\n]*[\r\n]+)?(\{[^\r\n]*\},?|\[[^\r\n]*\])[ \t]*[\r\n]")]
    private static partial Regex WholeLine();

    private sealed record Record(long Line, List<(string Key, string Value)> Cells, string? Fault);
}
