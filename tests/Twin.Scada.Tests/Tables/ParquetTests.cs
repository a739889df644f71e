using CsCheck;
using Parquet;
using Parquet.Schema;
using Twin.Core;
using Twin.Core.Telemetry;
using static Twin.Scada.Tests.Packing;
using static Twin.Scada.Tests.ParquetWriting;

namespace Twin.Scada.Tests.Tables;

public sealed class ParquetTests
{
    private static readonly DateTime Noon = new(2020, 1, 31, 12, 0, 0, DateTimeKind.Utc);
    private static readonly ParquetWriting Power = Of<double>("power", 1.234);
    private static readonly ParquetWriting Time = Of<DateTime>("time", Noon);

    [Fact]
    public void The_real_file_gives_its_rows_and_energy()
    {
        var outcome = Outcome.OfPath(Prerequisite.DataFile("layouts/res-two-turbines.parquet"));

        var powers = outcome.Values(Signal.PowerKw).Where(double.IsFinite).ToList();
        Assert.Equal(8928, outcome.Rows.Count);
        Assert.Equal(7037, powers.Count);
        Assert.Equal(456_580, powers.Sum() / 6, 0);
        Assert.Equal(["HMR_T01", "HMR_T02"], outcome.Turbines.Distinct());
        Assert.Contains("time=\"TimeStamp_StartFormat\"", outcome.Notes);
    }

    [Fact]
    public void Any_table_comes_back_whatever_its_groups_and_compression()
    {
        var cases =
            from powers in Gen.Double[0, 90].Nullable().Array[1, 5000]
            from groupRows in Gen.Int[50, 6000]
            from compression in Gen.OneOf(
                CompressionMethod.None,
                CompressionMethod.Snappy,
                CompressionMethod.Gzip,
                CompressionMethod.Zstd,
                CompressionMethod.Brotli
            )
            select (powers, groupRows, compression);

        Seeded.Check(cases, 30, one =>
        {
            var times = one.powers.Select((_, row) => (DateTime?)Noon.AddMinutes(row)).ToArray();
            var names = one.powers.Select((_, row) => $"Éole {row % 3}").ToArray();

            var outcome = Outcome.OfBytes(
                File([Of("time", times), OfText("turbine", names), Of("power", one.powers)], one.groupRows, one.compression)
            );

            Assert.Equal(one.powers.Select(power => power ?? double.NaN), outcome.Values(Signal.PowerKw));
            Assert.Equal(times, outcome.Rows.Select(row => (DateTime?)EventTime.ToUtc(row.Sample.TimeMs)));
            Assert.Equal(names, outcome.Turbines);
        });
    }

    [Fact]
    public void A_page_of_a_whole_long_column_is_read_to_its_end()
    {
        var rows = Enumerable.Range(0, 600_000).ToList();
        var powers = rows.Select(row => row % 7 == 0 ? null : (int?)(row % 90)).ToArray();
        var names = rows.Select(row => $"T{row % 3}").ToArray();

        var outcome = Outcome.OfBytes(
            File(Of("time", [.. rows.Select(row => (long?)1_580_472_000 + row)]), OfText("turbine", names), Of("power", powers))
        );

        Assert.Equal(powers.Select(power => power ?? double.NaN), outcome.Values(Signal.PowerKw));
        Assert.Equal(names, outcome.Turbines);
    }

    [Theory]
    [InlineData(true, DateTimeTimeUnit.Millis, "2020-01-31T12:00:00Z")]
    [InlineData(true, DateTimeTimeUnit.Nanos, "2020-01-31T12:00:00Z")]
    [InlineData(false, DateTimeTimeUnit.Micros, "2020-01-31T11:00:00Z")]
    public void A_zone_applies_only_to_stamps_that_are_not_in_utc(bool isUtc, DateTimeTimeUnit unit, string time)
    {
        var field = new DateTimeDataField("time", DateTimeFormat.Timestamp, isUtc, unit, isNullable: true);

        Assert.Equal(
            [time],
            Outcome.OfBytes(File(Of<DateTime>(field, Noon), Power), Outcome.Plain with { TimeZone = "Europe/Paris" }).Times
        );
    }

    [Fact]
    public void Numbers_of_every_type_keep_their_value_whatever_the_decimal_mark()
    {
        ParquetWriting[] powers =
        [
            Power,
            Of<float>("power", 1.234f),
            Of<decimal>("power", 1.234m),
            Of<decimal>(new DecimalDataField("power", 8, 3, isNullable: true), 1.234m),
            OfText("power", "1,234"),
        ];

        Assert.All(powers, power =>
            Assert.Equal([1.234], Outcome.OfBytes(File(Time, power), Outcome.Plain with { DecimalMark = "comma" }).Values(Signal.PowerKw))
        );
    }

    [Fact]
    public void A_date_and_a_time_of_day_are_joined()
    {
        var date = Of<DateTime>(new DateTimeDataField("date", DateTimeFormat.Date, isNullable: true), Noon.Date);
        var clock = Of<int>(new TimeDataField("time", TimeUnitPrecision.Millis, isNullable: true), 43_800_000);

        Assert.Equal(["2020-01-31T12:10:00Z"], Outcome.OfBytes(File(date, clock, Power)).Times);
    }

    [Fact]
    public void Parquet_is_read_within_archives_and_partitions()
    {
        var file = File(Time, Power);

        var outcome = Outcome.OfBytes(
            Zip(("A.parquet", file), ("B.parquet.gz", Gzip(file)), ("set/turbine=C%201/year=2020/part-0.parquet", file))
        );

        Assert.Equal(["A", "B", "C 1"], outcome.Turbines);
    }

    [Fact]
    public void Parquet_may_have_a_row_per_tag() =>
        Assert.Equal(
            ["WT01 2020-01-31T12:00:00Z wind_speed_ms=7.5 power_kw=600"],
            Outcome
                .OfBytes(
                    File(Of<DateTime>("time", Noon, Noon), OfText("tag", "WT01.Power", "WT01.WindSpeed"), Of<double>("value", 600, 7.5))
                )
                .Lines
        );

    [Fact]
    public void A_bad_row_is_rejected_by_its_number() =>
        Assert.EndsWith(
            "row 2: the time is missing",
            Assert.Single(Outcome.OfBytes(File(Of<DateTime>("time", Noon, null), Of<double>("power", 1, 2))).Rejections)
        );

    [Fact]
    public void Text_that_begins_like_parquet_is_text() =>
        Assert.Equal([5], Outcome.Of("PAR1,time,power\n1,2020-01-31 12:00,5\n").Values(Signal.PowerKw));

    [Fact]
    public void A_file_that_was_cut_off_is_refused() => Assert.Contains("damaged, cut short", Refusal(File(Time, Power)[..^20]));

    [Fact]
    public void Parquet_has_the_limits_of_other_files()
    {
        var names = Enumerable.Range(0, Limits.Turbines + 1).Select(number => $"T{number}").ToArray();
        var padding = Enumerable.Range(0, 4000).Select(row => $"{row, 10000}").ToArray();

        Assert.Contains(
            "limit of 10000 turbines",
            Refusal(File(OfText("turbine", names), Repeated(Noon, "time", names.Length), Repeated(1.0, "power", names.Length)))
        );
        Assert.Contains(
            "limit of 16384 columns",
            Refusal(
                File([.. Enumerable.Range(0, Limits.Columns + 1).Select(number => Of<int>($"c{number}", 1))], 1, CompressionMethod.None)
            )
        );
        Assert.Contains(
            "limit of 1048576 characters",
            Refusal(File(Time, Power, OfText("remark", new string('x', Limits.LineLength + 1))))
        );
        Assert.Contains(
            "400 times its size",
            Refusal(File([Repeated(Noon, "time", padding.Length), OfText("power", padding)], padding.Length, CompressionMethod.Zstd))
        );
    }

    private static ParquetWriting Repeated<T>(T value, string name, int rows)
        where T : struct => Of(name, [.. Enumerable.Repeat<T?>(value, rows)]);

    private static string Refusal(byte[] content) => Assert.Throws<InputException>(() => Outcome.OfBytes(content)).Message;
}
