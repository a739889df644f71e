using System.Globalization;
using System.Text;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using Twin.Core;
using Twin.Scada.Files;

namespace Twin.Scada.Tables;

/// <summary>The sheets of an Excel file. One of them is read at a time.</summary>
internal sealed class Workbook : IDisposable
{
    /// <summary>Excel shows a time of day alone as one on its day 0 or 1.</summary>
    private static readonly DateTime FirstRealDate = new(1905, 1, 1);

    private readonly Source source;
    private readonly Stream stream;
    private readonly IExcelDataReader reader;

    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public Workbook(Source source)
    {
        this.source = source;
        stream = source.Open();
        try
        {
            reader = Guard(() => ExcelReaderFactory.CreateReader(stream));
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    public List<Table> Sheets() =>
        Guard(() =>
        {
            var sheets = new List<Table>();
            for (var index = 0; index < reader.ResultsCount && (index == 0 || reader.NextResult()); index++)
            {
                var (position, name) = (index, reader.ResultsCount > 1 ? $"{source.Name}[{reader.Name}]" : source.Name);
                if (reader.VisibleState is null or "visible")
                {
                    sheets.Add(new Table(name, source, () => OpenSheet(position, name)) { Sheet = reader.Name });
                }
            }

            return sheets;
        });

    public void Dispose()
    {
        reader.Dispose();
        stream.Dispose();
    }

    private SheetRows OpenSheet(int position, string name) =>
        Guard(() =>
        {
            reader.Reset();
            for (var index = 0; index < position; index++)
            {
                reader.NextResult();
            }

            return (long)reader.RowCount * reader.FieldCount <= Limits.SheetCells
                ? new SheetRows(name, this)
                : throw Source.Refusal(
                    name,
                    $"spans more than the limit of {Limits.SheetCells / 1_000_000} million cells. "
                        + "Delete the stray cells far from the table, or save it as CSV"
                );
        });

    // On a damaged file the library lets through whatever its XML, zip and number parsers throw.
    private T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            throw Source.Refusal(
                source.Name,
                error is InvalidPasswordException
                    ? "the workbook needs a password. Save it without one"
                    : $"is not a readable Excel workbook ({error.Message})",
                error
            );
        }
    }

    private sealed class SheetRows(string name, Workbook book) : RowReader(name)
    {
        private const int MostRows = 1 << 20;

        public override bool Next() =>
            book.Guard(() =>
            {
                if (!book.reader.Read())
                {
                    return false;
                }

                if (++Line > MostRows)
                {
                    throw Source.Refusal(Name, $"has more than the {MostRows} rows that a sheet can hold");
                }

                BeginRow();
                for (var column = 0; column < book.reader.FieldCount; column++)
                {
                    AddCopy(Text(book.reader.GetValue(column)));
                }

                return true;
            });

        public override void Dispose() { }

        private static string? Text(object? value) =>
            value switch
            {
                double number => Unmistakable(number.ToString(CultureInfo.InvariantCulture)),
                DateTime time => Tidy(time)
                    .ToString(time < FirstRealDate ? "HH:mm:ss.FFF" : "yyyy-MM-dd HH:mm:ss.FFF", CultureInfo.InvariantCulture),
                TimeSpan time => string.Create(CultureInfo.InvariantCulture, $"{(int)time.TotalHours:00}:{time:mm\\:ss\\.fff}"),
                _ => Convert.ToString(value, CultureInfo.InvariantCulture),
            };

        // A column that is filled by adding ten minutes to the cell above drifts off the second by some milliseconds.
        private static DateTime Tidy(DateTime time) =>
            time.Millisecond is < 20 or > 980 && time.Year < DateTime.MaxValue.Year
                ? time.AddMilliseconds((time.Millisecond > 500 ? 1000 : 0) - time.Millisecond)
                : time;
    }
}
