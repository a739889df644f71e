using CsCheck;
using Twin.Core;
using Twin.Core.PowerCurves;
using Twin.Core.Telemetry;
using Twin.Scada.Files;
using Twin.Scada.Payloads;
using Twin.Scada.Reading;
using static Twin.Scada.Tests.Packing;

namespace Twin.Scada.Tests;

/// <summary>Damaged input gives samples that are fit for the engine, or a refusal. Any other exception fails the test.</summary>
[Trait("Kind", "Trial")]
public sealed class FuzzTests
{
    private const string Csv =
        "# Turbine: A\n# Time zone: Europe/Paris\nDate;Time;Wind speed;Power;\"Ambient temperature\"\n;;m/s;MW;K\n"
        + "25.10.2020;02:00;5,5;0,38;280\n25.10.2020;02:00;6;NaN;281\n";
    private const string Json =
        "{\"time\":\"2020-01-31T12:00:00+01:00\",\"turbine\":\"A\",\"power_kw\":1.5e2,\"wind\":{\"speed\":\"7,1\"},"
        + "\"list\":[{\"a\":null}]}";

    private static readonly Gen<byte[]> Splice = Gen.OneOf(
        Gen.Byte.Array[0, 3],
        Gen.OneOf(
                "\"",
                ",",
                ";",
                "\n",
                "\r",
                "\0",
                " ",
                "-",
                ":",
                ".",
                "#",
                "[",
                "{",
                "}",
                "\\",
                "\\ud800",
                "1e999",
                "99999999999999999999",
                "0001-01-01",
                "9999-12-31 24:00",
                "NaN",
                "PM",
                "\uFEFF",
                "(",
                "'",
                "+14:00",
                "1",
                "12"
            )
            .Select(Utf8)
    );

    [Fact]
    public void No_damage_to_a_file_crashes_the_reader()
    {
        byte[][] files =
        [
            Utf8(Csv),
            Utf8($"{Json}\n{Json}\n"),
            Utf8($"[\n{Json}]"),
            Gzip(Utf8(Csv)),
            Zip(("A.csv", Utf8(Csv))),
            Utf8(",T1,,T2,\ntime,power,wind,power,wind\n1/2/20 12:00,1,2,3,4\n1/2/20 1:00,1,2,3,4\n1/3/20 1:00,1,2,3,4\n"),
            Utf8("YEAR MO DY HR WS50M\n2020 1 1 0 5.5\n2020 1 1 1 -999\n"),
            Utf8("TurbID,Day,Tmstamp,Patv\n1,1,00:10,5\n1,2,00:20,6\n"),
            Utf8("cycle\tpower\n1\t5\n2\t6\n"),
            Utf8("time,power\n43861.5,1\n1580472000,2\n2020-01-31T12:00:00Z,3\n"),
            Workbook(
                (
                    "A",
                    [
                        ["time", "power"],
                        [new DateTime(2020, 1, 31), 1.5],
                    ]
                )
            ),
        ];

        Seeded.Check(Damaged(files), 2000, ReadsOrRefuses);
    }

    [Fact]
    public void No_damage_to_a_table_of_tags_or_a_code_page_crashes_the_reader()
    {
        byte[][] files =
        [
            Utf8(
                "tag,time,value,unit,quality\nN/WT01/Power,2020-01-31 12:00,0.5,MW,192\nN/WT01/WindSpeed,2020-01-31 12:00,7,m/s,0\n"
                    + "N/Met/AirTemp,2020-01-31 12:10,4,C,192\n"
            ),
            Utf8("farm;device;signal;stat;ts;val\nN;A;power %;avg;1580472000;5,5\nN;B;wind_speed;max;1580472000;7\n"),
            Utf8("name,time,value\nAlpha.Ws,1/2/20 12:00,1\nAlpha.P,1/2/20 1:00,2\nP.T2,1/3/20 1:00,3\n"),
            CodePages.Get(936).GetBytes("风机,时间,有功功率\n一号,2020-01-31 12:00,500\n"),
        ];

        Seeded.Check(Damaged(files), 1500, ReadsOrRefuses);
    }

    [Fact]
    public void No_damage_to_a_log_crashes_the_reader()
    {
        byte[][] logs =
        [
            Utf8(
                "# Turbine: A\n# Time zone: Europe/Paris\nTimestamp start,Timestamp end,Status,Code,Message,IEC category\n"
                    + "2020-10-25 02:30,2020-10-25 02:10,Stop,4,\"a,b\",Forced outage\n"
            ),
            Utf8(
                "WEA;Datum;Uhrzeit;Dauer;Hauptstatus;Zusatzstatus;Service\n1;31.01.2020;12:00:00;1:30:00;62;7;TRUE\n"
                    + "2;01.02.2020;13:00:00;0:01;0;0;FALSE\n"
            ),
            Utf8("turbine,time,code,state,duration h\nA,43861.5,5,On,1.5\nA,1580472000,5,Off,2\n"),
            Utf8("[{\"turbine\":\"A\",\"start\":\"2020-01-31T12:00Z\",\"text\":\"a\"}]"),
        ];

        Seeded.Check(Damaged(logs), 2000, log =>
            OrRefusal(() => LogOutcome.Of(Outcome.Plain, named: true, ("T1.csv", log)).Events.ForEach(AssertFit))
        );
    }

    [Fact]
    public void No_damage_to_an_event_message_crashes_the_reader()
    {
        var message = Utf8(
            "[{\"turbine\":\"A\",\"start\":\"2020-01-31T12:00\",\"end\":1580475600,\"code\":41,\"text\":\"a\","
                + "\"category\":\"exclude\",\"until_next\":true}]"
        );
        var json = new EventJson(Outcome.Plain with { TimeZone = "Europe/Paris" }, []);

        Seeded.Check(Damaged([message]), 5000, payload => json.Read(payload, default, Feed.NowMs).Events.ForEach(AssertFit));
    }

    [Fact]
    public void No_damage_to_a_parquet_file_crashes_or_hangs_the_reader()
    {
        ParquetWriting[] columns =
        [
            ParquetWriting.Of<DateTime>("time", new DateTime(2020, 1, 31), new DateTime(2020, 2, 1), null),
            ParquetWriting.OfText("turbine", "A", "A", null),
            ParquetWriting.Of<double>("power", 1.5, null, 3),
            ParquetWriting.Of<int>("wind", 5, 6, 7),
            ParquetWriting.Of<decimal>("pitch", 1, 2, 3),
        ];
        Parquet.CompressionMethod[] methods =
        [
            Parquet.CompressionMethod.None,
            Parquet.CompressionMethod.Snappy,
            Parquet.CompressionMethod.Zstd,
        ];

        Seeded.Check(Damaged([.. methods.Select(method => ParquetWriting.File(columns, 2, method))]), 3000, ReadsOrRefuses);
    }

    [Fact]
    public void No_names_of_files_and_folders_crash_the_reader()
    {
        var part = Gen.OneOf(
            "wt1",
            "A",
            "2020",
            "01",
            "power",
            "wind",
            "export",
            "turbine=",
            "=",
            "%",
            "é",
            " ",
            "_",
            "-",
            ".",
            "/",
            "/",
            ".zip",
            "jan",
            "\u001b"
        );
        var name = part.Array[1, 6].Select(parts => string.Concat(parts) + ".csv");
        var content = Gen.OneOf("power", "wind", "value", "A1").Select(column => Utf8($"time,{column}\n2020-01-31 12:00,5\n"));

        Seeded.Check(Gen.Select(name, content).Array[1, 4].Select(Zip), 500, ReadsOrRefuses);
    }

    [Fact]
    public void No_damage_to_a_curve_crashes_the_reader() =>
        Seeded.Check(Damaged([Utf8("MM82\nwind;power\nm/s;kW\n4;64\n10;1439,5\n"), Utf8("4,64\n10,1439\n")]), 500, content =>
        {
            using var folder = new TempFolder();
            File.WriteAllBytes(folder.PathOf("curve.csv"), content);
            OrRefusal(() => Assert.True(double.IsFinite(new TableCurve(PowerCurveFile.ReadPoints(folder.PathOf("curve.csv"))).PowerKw(7))));
        });

    [Fact]
    public void No_damage_to_a_payload_crashes_the_parser_or_passes_without_a_word()
    {
        var parser = new PayloadParser(Outcome.Plain with { TimeZone = "Europe/Paris" });

        Seeded.Check(
            Damaged([Utf8(Json), Utf8($"[{Json},{{\"date\":\"2020-10-25\",\"time\":\"02:30\",\"power\":NaN}}]")]),
            20_000,
            payload =>
            {
                var (samples, problems) = (new List<Sample>(), new List<string>());
                parser.Parse(payload, samples, problems);

                samples.ForEach(AssertFit);
                Assert.NotEqual(0, samples.Count + problems.Count);
                Assert.DoesNotContain(problems, problem => problem.Any(char.IsControl));
            }
        );
    }

    private static Gen<byte[]> Damaged(byte[][] originals) =>
        Gen.Select(Gen.OneOf(originals), Gen.Select(Gen.Int[0, 9999], Gen.Int[0, 4], Splice).Array[1, 4], (original, edits) =>
            edits.Aggregate(original, (bytes, edit) =>
            {
                // Every other edit keeps the length, so that the offsets within an archive still hold.
                var (place, cut, splice) = edit;
                var at = place * bytes.Length / 10_000;
                return [.. bytes[..at], .. splice, .. bytes[Math.Min(bytes.Length, at + (place % 2 == 0 ? cut : splice.Length))..]];
            })
        );

    private static void ReadsOrRefuses(byte[] content) =>
        OrRefusal(() =>
            Outcome
                .OfBytes(content)
                .Rows.ForEach(row =>
                {
                    Assert.Null(Names.Problem(row.Id));
                    AssertFit(row.Sample);
                })
        );

    private static void AssertFit(Sample sample)
    {
        Assert.InRange(EventTime.ToUtc(sample.TimeMs).Year, 1981, 2026);
        Assert.DoesNotContain(Signals.All, signal => Math.Abs(sample[signal]) > 1e9);
    }

    private static void AssertFit((TurbineId Turbine, Core.Events.TurbineEvent Event) read)
    {
        Assert.Null(Names.Problem(read.Turbine));
        Assert.InRange(EventTime.ToUtc(read.Event.StartMs).Year, 1981, 2027);
        Assert.InRange(read.Event.EndMs ?? read.Event.StartMs, read.Event.StartMs, EventTime.FromUtc(new DateTime(2200, 1, 1)));
    }

    private static void OrRefusal(Action read)
    {
        try
        {
            read();
        }
        catch (InputException refusal)
        {
            Assert.DoesNotContain(refusal.Message, character => character != '\n' && char.IsControl(character));
        }
    }
}
