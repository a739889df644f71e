using System.Buffers.Binary;
using Parquet;
using Parquet.Meta;
using Parquet.Schema;
using Twin.Core;
using Twin.Scada.Files;

namespace Twin.Scada.Tables;

/// <summary>Pages of one column that follow one another in a group of rows, with the dictionary that they need.</summary>
internal sealed record PageRun(int RowGroup, ParquetPage? Dictionary, long Start, long End, int Rows);

/// <summary>
/// An open Parquet file. Parquet.Net decodes a column of a whole group of rows at once, and a group may be the whole
/// file. So the library is shown a few pages at a time, as if they were all of the group.
/// </summary>
internal sealed class ParquetFile : IDisposable
{
    /// <summary>The footer's length and the four letters that end the file.</summary>
    private const int TailBytes = 8;

    // The numbers of FileMetaData.schema and SchemaElement.num_children in the format's parquet.thrift.
    private const int SchemaField = 2;
    private const int ChildrenField = 5;

    /// <summary>The library recurses through groups of columns, which may each lie within the last.</summary>
    private const int MostColumnGroups = 1000;

    /// <summary>Pages are joined up to this size, so that their dictionary is not decoded again for each.</summary>
    private const int RunRows = 1 << 16;
    private const int RunBytes = 1 << 20;

    /// <summary>Decoded cells of all columns, at about 12 bytes each.</summary>
    private const int CellsInMemory = 4_000_000;

    private readonly Source source;
    private readonly UnpackBudget budget;
    private readonly Stream stream;
    private readonly JoinedRanges shown;
    private readonly ParquetReader reader;
    private readonly Dictionary<ColumnMetaData, long> starts = [];
    private readonly Dictionary<DataField, long> chargedUpTo = [];

    public ParquetFile(Source source, UnpackBudget budget)
    {
        this.source = source;
        this.budget = budget;
        stream = new BufferedStream(Source.Guard(source.Name, source.Open));
        try
        {
            shown = new JoinedRanges(stream);
            reader = Guard(Open);
            Columns = Guard(() => ParquetColumn.AllOf(this, reader));
            Rows = Guard(CountRows);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    public string Name => source.Name;

    /// <summary>Those with one number, time or text in each row. Lists and maps are left out.</summary>
    public List<ParquetColumn> Columns { get; }

    public long Rows { get; }

    /// <summary>The longest run of one column that stays in memory while its rows are read.</summary>
    public int RowsInMemory => CellsInMemory / Math.Max(1, Columns.Count);

    public void Dispose() => stream.Dispose();

    /// <summary>On a damaged file the library lets through whatever its decoders throw, and asks for arrays of any size.</summary>
    public T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not InputException)
        {
            throw Source.Refusal(
                source.Name,
                $"the Parquet file is damaged, cut short or written in a way that is not supported ({error.Message})",
                error
            );
        }
    }

    /// <summary>The column from its first row to its last. Only the pages' headers are read.</summary>
    public IEnumerable<PageRun> Runs(DataField field)
    {
        var enoughRows = Math.Min(RunRows, RowsInMemory / 2);
        for (var group = 0; group < reader.RowGroupCount; group++)
        {
            ParquetPage? dictionary = null;
            for (long rowsLeft = reader.RowGroups[group].RowCount, at = StartOf(Chunk(group, field)); rowsLeft > 0; )
            {
                var run = new PageRun(group, dictionary, at, at, 0);
                for (var bytes = 0L; run.Rows < Math.Min(rowsLeft, enoughRows) && bytes < RunBytes; at = run.End)
                {
                    var page = CheckedPage(field, at);
                    if (page.IsDictionary)
                    {
                        dictionary = page;
                        run = new PageRun(group, page, page.End, page.End, 0);
                    }
                    else
                    {
                        run = run with { End = page.End, Rows = run.Rows + page.Values };
                        bytes += page.UnpackedBytes;
                    }
                }

                rowsLeft -= run.Rows;
                yield return rowsLeft >= 0 ? run : throw new InvalidDataException("a column has more rows than the others");
            }
        }
    }

    /// <summary>Fills in the values that are not null, one after the other, and each row's level of definition.</summary>
    public void Decode<T>(DataField field, PageRun run, Memory<T> values, Memory<int> levels)
        where T : struct
    {
        var chunk = Chunk(run.RowGroup, field);
        chunk.NumValues = run.Rows;
        chunk.Statistics = null;
        chunk.DictionaryPageOffset = null;
        chunk.IndexPageOffset = null;

        // The library takes an offset of 0 for none, so one byte stands before the pages.
        shown.Show((0, 1), (run.Dictionary?.Start ?? 0, run.Dictionary?.End ?? 0), (run.Start, run.End));
        chunk.DataPageOffset = 1;
        reader.RowGroups[run.RowGroup].ReadRawAsync(field, values, levels, null).AsTask().GetAwaiter().GetResult();
    }

    private ParquetReader Open()
    {
        Span<byte> tail = stackalloc byte[TailBytes];
        stream.Seek(-TailBytes, SeekOrigin.End);
        stream.ReadExactly(tail);
        if (tail.EndsWith("PARE"u8))
        {
            throw Source.Refusal(source.Name, "the Parquet file is encrypted. Save it without encryption");
        }

        var footerBytes = BinaryPrimitives.ReadUInt32LittleEndian(tail);
        if (!tail.EndsWith("PAR1"u8) || footerBytes > stream.Length - TailBytes)
        {
            throw new InvalidDataException("its footer is missing");
        }

        if (footerBytes > Limits.ParquetFooterBytes)
        {
            throw Source.Refusal(
                source.Name,
                $"its footer is larger than the limit of {Limits.ParquetFooterBytes >> 20} MB. Save it with larger groups of rows"
            );
        }

        CheckFooter(footerBytes);
        return ParquetReader.CreateAsync(shown, new ParquetOptions { TreatByteArrayAsString = true }).GetAwaiter().GetResult();
    }

    private void CheckFooter(long footerBytes)
    {
        var groups = 0;
        var children = 0L;
        stream.Seek(-TailBytes - footerBytes, SeekOrigin.End);
        new ThriftWalk(stream, stream.Length - TailBytes, (owner, field, value) =>
        {
            if (owner == SchemaField && field == ChildrenField && value > 0)
            {
                groups++;
                children += Math.Min(value, int.MaxValue);
            }
        }).Run();
        if (children > Limits.Columns || groups > MostColumnGroups)
        {
            throw Source.Refusal(
                source.Name,
                $"has more than the limit of {Limits.Columns} columns, or of {MostColumnGroups} that hold others"
            );
        }
    }

    private long CountRows()
    {
        // A data set's _metadata file describes the rows of other files.
        if (reader.RowGroups.Any(group => group.RowGroup.Columns.Exists(chunk => !string.IsNullOrEmpty(chunk.FilePath))))
        {
            return 0;
        }

        // Rows that are all alike take no room, and each counts as a byte.
        foreach (var group in reader.RowGroups)
        {
            budget.Charge(group.RowCount);
        }

        return reader.RowGroups.Sum(group => group.RowCount);
    }

    private ColumnMetaData Chunk(int group, DataField field) =>
        reader.RowGroups[group].GetMetadata(field)?.MetaData ?? throw new InvalidDataException("a group of rows lacks a column");

    /// <summary>Remembered, since <see cref="Decode"/> overwrites the offsets.</summary>
    private long StartOf(ColumnMetaData chunk)
    {
        starts.TryAdd(
            chunk,
            chunk.DictionaryPageOffset is > 0 and var dictionary ? Math.Min(dictionary, chunk.DataPageOffset) : chunk.DataPageOffset
        );
        return starts[chunk];
    }

    private ParquetPage CheckedPage(DataField field, long start)
    {
        var page = ParquetPage.At(stream, start);
        if (page.UnpackedBytes > Limits.DocumentBytes || page.Values > Limits.ParquetPageRows)
        {
            throw Source.Refusal(
                source.Name,
                $"a page of {SafeText.Quote(field.Name)} is beyond the limit of {Limits.DocumentBytes >> 20} "
                    + $"MB or {Limits.ParquetPageRows / 1_000_000} million rows. Save it with smaller groups of rows"
            );
        }

        // A column is read more than once, and charged once.
        if (page.End > chargedUpTo.GetValueOrDefault(field))
        {
            budget.Charge(page.UnpackedBytes);
            chargedUpTo[field] = page.End;
        }

        return page;
    }
}
