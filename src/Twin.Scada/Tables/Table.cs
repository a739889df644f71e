using System.Text;
using Twin.Scada.Files;

namespace Twin.Scada.Tables;

/// <summary>A text file or a sheet as rows of cells, whatever its format.</summary>
/// <param name="Name">Its path, for messages.</param>
/// <param name="Source">The file that holds it.</param>
/// <param name="Open">Starts at the first row. One reader is open at a time.</param>
internal sealed record Table(string Name, Source Source, Func<RowReader> Open)
{
    private const int HeadCharacters = 1 << 17;

    /// <summary>The path of its file, which its sheets share.</summary>
    public string File => Source.Name;

    /// <summary>The name of its file, for a turbine that has no other.</summary>
    public string Stem => Source.Stem;

    /// <summary>The name of the folder that its file lies in, or null where the path gives none.</summary>
    public string? Folder => File.Split('/', Path.DirectorySeparatorChar) is [.., var folder, _] ? folder : null;

    /// <summary>Null unless the table is delimited text.</summary>
    public char? Separator { get; init; }

    /// <summary>Null unless the table is text.</summary>
    public Encoding? Encoding { get; init; }

    public string? Sheet { get; init; }

    /// <summary>Whether the format itself names the columns, so that the first row is the header and every other is data.</summary>
    public bool HasSchema { get; init; }

    /// <summary>The file and line of a row, for a message.</summary>
    public string PlaceOf(RowReader row) => $"{SafeText.ForTerminal(Name)}, {(HasSchema ? "row" : "line")} {row.Line}";

    /// <summary>Visits the tables of each file under a path. They are good only during the visit.</summary>
    /// <param name="input">The path.</param>
    /// <param name="stated">The encoding of text without a byte-order mark, or null to work it out.</param>
    /// <param name="visit">Gets the tables of one file.</param>
    /// <param name="skip">Gets the name of a file that holds no table, and why.</param>
    public static void Walk(InputPath input, Encoding? stated, Action<List<Table>> visit, Action<string, string> skip) =>
        input.Walk(
            (source, kind, budget) =>
            {
                if (kind == FileKind.Workbook)
                {
                    using var workbook = new Workbook(source);
                    visit(workbook.Sheets());
                }
                else if (kind == FileKind.Parquet)
                {
                    using var file = new ParquetFile(source, budget);
                    visit([new Table(source.Name, source, ParquetRows.Opener(file)) { HasSchema = true }]);
                }
                else if (Encodings.Detect(source, stated) is { } encoding && !IsTar(source))
                {
                    visit([FromText(source, encoding) with { Encoding = encoding }]);
                }
                else
                {
                    skip(source.Name, "is not CSV, TSV, Excel, Parquet, JSON, gzip or zip. Export or unpack it as one of these");
                }
            }
        );

    private static bool IsTar(Source source) => source.Head(262).AsSpan().EndsWith("ustar"u8);

    private static Table FromText(Source source, Encoding encoding)
    {
        TextReader Open() => Source.Guard(source.Name, () => Encodings.Open(source, encoding));
        using var reader = Open();
        var buffer = new char[HeadCharacters];
        var head = new string(buffer, 0, Source.Guard(source.Name, () => reader.ReadBlock(buffer)));
        if (JsonRows.IsJson(head))
        {
            return new Table(source.Name, source, JsonRows.Opener(source, encoding, head));
        }

        // The header of a large farm can fill the head, and only rows of values show the separator.
        if (head.Length == HeadCharacters && head.AsSpan(0, HeadCharacters / 4).IndexOfAny('\r', '\n') < 0)
        {
            buffer = new char[Limits.LineLength];
            head += new string(buffer, 0, Source.Guard(source.Name, () => reader.ReadBlock(buffer)));
        }

        var separator = Separators.Detect(head);
        return new Table(source.Name, source, () => new DelimitedRows(source.Name, Open(), separator)) { Separator = separator };
    }
}
