using System.Buffers.Binary;
using System.Globalization;
using Parquet;
using Parquet.Meta;
using Parquet.Schema;
using Twin.Scada.Values;
using Storage = Parquet.Meta.Type;

namespace Twin.Scada.Tables;

/// <summary>Writes a value as the text of a cell. It may use the buffer, which has room for any number or time.</summary>
internal delegate ReadOnlySpan<char> CellText<in T>(T value, Span<char> buffer);

/// <summary>A column of a Parquet file, whose values are shown as text so that every format is read by the same rules.</summary>
/// <param name="Name">With dots for a column within another.</param>
/// <param name="Open">Starts at the first row, to read at most so many.</param>
internal sealed record ParquetColumn(string Name, Func<long, IParquetCells> Open)
{
    private const long NanosPerSecond = 1_000_000_000;

    public static List<ParquetColumn> AllOf(ParquetFile file, ParquetReader reader)
    {
        // The library decodes bare integers in every encoding, dates only in some, and half precision in none. So these
        // lose their annotations before the schema is built, and are given their meaning here.
        var halves = reader.Metadata!.Schema.FindAll(element => element.LogicalType?.FLOAT16 is not null);
        var integers = reader
            .Metadata.Schema.Where(element => element.Type is Storage.INT32 or Storage.INT64)
            .ToDictionary(element => element, TextOfInteger);
        foreach (var element in integers.Keys.Concat(halves))
        {
            element.LogicalType = null;
            element.ConvertedType = null;
        }

        var fields = reader.Schema.GetDataFields().Where(field => field.MaxRepetitionLevel == 0 && !field.IsArray);
        return
        [
            .. fields
                .Select(field => Of(file, field, integers.GetValueOrDefault(field.SchemaElement!), halves.Contains(field.SchemaElement!)))
                .OfType<ParquetColumn>(),
        ];
    }

    private static ParquetColumn? Of(ParquetFile file, DataField field, CellText<long>? integer, bool isHalf)
    {
        ParquetColumn As<T>(CellText<T> text)
            where T : struct => new(string.Join('.', field.Path.ToList()), rows => new ParquetCells<T>(file, field, text, rows));

        return field.SchemaElement!.Type switch
        {
            Storage.INT32 => As<int>((value, buffer) => integer!(value, buffer)),
            Storage.INT64 => As(integer!),
            Storage.DOUBLE => As<double>(Number),
            Storage.FLOAT => As<float>(Number),
            Storage.BOOLEAN => As<bool>((value, _) => value ? "true" : "false"),
            Storage.INT96 => As<DateTime>((value, buffer) => Stamp(value.Ticks, isUtc: false, buffer)),
            _ when field.ClrType == typeof(decimal) => As<decimal>(Number),
            _ when isHalf => As<ReadOnlyMemory<byte>>(
                (value, buffer) => value.Length == 2 ? Number(BinaryPrimitives.ReadHalfLittleEndian(value.Span), buffer) : default
            ),
            _ when field.ClrType == typeof(Guid) => As<Guid>((value, _) => value.ToString()),
            Storage.BYTE_ARRAY => As<ReadOnlyMemory<char>>((value, _) => value.Span),
            _ => null,
        };
    }

    private static CellText<long> TextOfInteger(SchemaElement element)
    {
        var logical = element.LogicalType;
        var converted = element.ConvertedType;
        if (logical?.TIMESTAMP is not null || converted is ConvertedType.TIMESTAMP_MILLIS or ConvertedType.TIMESTAMP_MICROS)
        {
            var perSecond = PerSecond(logical?.TIMESTAMP?.Unit, converted);
            var isUtc = logical?.TIMESTAMP?.IsAdjustedToUTC ?? true;
            return (value, buffer) => Stamp(DateTime.UnixEpoch.Ticks + Ticks(value, perSecond), isUtc, buffer);
        }

        if (logical?.TIME is not null || converted is ConvertedType.TIME_MILLIS or ConvertedType.TIME_MICROS)
        {
            var perSecond = PerSecond(logical?.TIME?.Unit, converted);
            return (value, buffer) => Time(Ticks(value, perSecond), "HH:mm:ss.FFF", buffer);
        }

        if (logical?.DATE is not null || converted is ConvertedType.DATE)
        {
            return (days, buffer) => Time(DateTime.UnixEpoch.Ticks + ((Int128)days * TimeSpan.TicksPerDay), "yyyy-MM-dd", buffer);
        }

        if (logical?.DECIMAL is not null || converted is ConvertedType.DECIMAL)
        {
            var step = new decimal(1, 0, 0, isNegative: false, checked((byte)(logical?.DECIMAL?.Scale ?? element.Scale ?? 0)));
            return (value, buffer) => Number(value * step, buffer);
        }

        if (logical?.INTEGER?.IsSigned == false || converted is ConvertedType.UINT_32 or ConvertedType.UINT_64)
        {
            var mask = element.Type == Storage.INT32 ? uint.MaxValue : ulong.MaxValue;
            return (value, buffer) => Number((ulong)value & mask, buffer);
        }

        return Number;
    }

    private static long PerSecond(TimeUnit? unit, ConvertedType? converted)
    {
        if (unit?.NANOS is not null)
        {
            return NanosPerSecond;
        }

        return unit?.MICROS is not null || converted is ConvertedType.TIMESTAMP_MICROS or ConvertedType.TIME_MICROS
            ? TimeSpan.MicrosecondsPerSecond
            : TimeSpan.MillisecondsPerSecond;
    }

    private static Int128 Ticks(long count, long perSecond) => (Int128)count * TimeSpan.TicksPerSecond / perSecond;

    private static ReadOnlySpan<char> Stamp(Int128 ticks, bool isUtc, Span<char> buffer)
    {
        var length = Time(ticks, ticks % TimeSpan.TicksPerSecond == 0 ? "s" : "yyyy-MM-ddTHH:mm:ss.fff", buffer).Length;
        buffer[length] = 'Z';
        return buffer[..(isUtc ? length + 1 : length)];
    }

    /// <summary>A time beyond the calendar is shown as its first or last, which is then rejected with its row.</summary>
    private static ReadOnlySpan<char> Time(Int128 ticks, string format, Span<char> buffer)
    {
        var time = new DateTime((long)Int128.Clamp(ticks, 0, DateTime.MaxValue.Ticks));
        return time.TryFormat(buffer, out var length, format, CultureInfo.InvariantCulture) ? buffer[..length] : default;
    }

    private static ReadOnlySpan<char> Number<T>(T value, Span<char> buffer)
        where T : ISpanFormattable
    {
        value.TryFormat(buffer, out var length, default, CultureInfo.InvariantCulture);
        buffer[length] = '0';
        return buffer[..(NumberText.MayBeThousands(buffer[..length]) ? length + 1 : length)];
    }
}
