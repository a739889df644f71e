using System.Text;
using Twin.Core;
using Twin.Core.Telemetry;
using Twin.Scada.Files;
using static Twin.Scada.Tests.Packing;

namespace Twin.Scada.Tests.Tables;

public sealed class FileFormTests
{
    private const string Csv = "time,power\n2020-01-31 12:00,100\n";
    private const string Two = "farm,turbine,time,power\nN,A,2020-01-31 12:00,1\nN,B,2020-01-31 12:00,2\n";

    [Fact]
    public void A_zip_gives_its_data_files_and_names_those_that_it_skips()
    {
        var zip = Zip(
            ("Status_1.csv", Utf8("Timestamp start,Timestamp end,Status,Code,Message\n2020-01-31 12:00,-,Stop,20,Low wind")),
            ("static.csv", Utf8("Title,Rated power (kW),Hub Height (m)\nA,2050,80")),
            ("data/A.csv", Utf8(Csv)),
            ("data/B.csv.gz", Gzip(Utf8(Csv))),
            ("inner.zip", Zip(("C.csv", Utf8(Csv)))),
            ("__MACOSX/data/A.csv", Utf8(Csv)),
            ("map.png", [0x89, 1, 2, 3, 4, 5])
        );

        var outcome = Outcome.OfBytes(zip, name: "export.zip");

        Assert.Equal(["A", "B", "C"], outcome.Turbines);
        Assert.All(["Status_1.csv", "static.csv", "map.png"], name => Assert.Matches($"Skipped .*export.zip/{name}", outcome.Notes));
    }

    [Fact]
    public void Files_that_are_named_by_date_take_the_name_of_their_subfolder() =>
        Assert.Equal(["A", "B"], Outcome.OfBytes(Zip(("A/2020-01.csv", Utf8(Csv)), ("B/2020-01.csv", Utf8(Csv)))).Turbines);

    [Fact]
    public void Two_files_of_one_name_and_time_get_a_warning()
    {
        var content = Utf8(Csv + "2020-01-31 12:10,100\n");

        Assert.Contains("covers the same times", Outcome.OfBytes(Zip(("north/T1.csv", content), ("south/T1.csv", content))).Notes);
    }

    [Theory]
    [InlineData("WTG1", "WTG2", "WTG1", "WTG2")]
    [InlineData("Jan 2020", "Feb 2020", "T1", "T1")]
    public void Sheets_name_turbines_unless_they_are_months(string firstSheet, string secondSheet, string first, string second)
    {
        object[][] rows =
        [
            ["Report"],
            [],
            ["Time", "Wind speed", "Power"],
            [new DateTime(2020, 1, 31, 12, 10, 0), "5,5", 1.234],
        ];

        var outcome = Outcome.OfBytes(
            Workbook(
                (
                    "Notes",
                    [
                        ["Exported by", "the portal"],
                    ]
                ),
                (firstSheet, rows),
                (secondSheet, rows)
            ),
            name: "T1.xlsx"
        );

        Assert.Equal(
            new[] { first, second }.Select(name => $"{name} 2020-01-31T12:10:00Z wind_speed_ms=5.5 power_kw=1.234"),
            outcome.Lines
        );
    }

    [Theory]
    [InlineData("// log\n{'turbine':'A','time':1580472000,'power':1}\n{'turbine':'A','time':1580472600,'wind':{'speed':5},'power':NaN}\n")]
    [InlineData("[\n {'turbine':'A','time':1580472000,'power':1},\n {'turbine':'A','time':1580472600,'wind':{'speed':5}}\n]")]
    [InlineData("{'turbine':'A','data':[{'time':1580472000,'power':1},{'time':1580472600,'wind':{'speed':'5'}}]}")]
    public void Json_records_are_rows(string json) =>
        Assert.Equal(
            ["A 2020-01-31T12:00:00Z power_kw=1", "A 2020-01-31T12:10:00Z wind_speed_ms=5"],
            Outcome.Of(json.Replace('\'', '"')).Lines
        );

    [Fact]
    public void A_broken_json_line_is_rejected_alone()
    {
        var outcome = Outcome.Of("{\"time\":1580472000,\"power\":1}\n{\"time\":15804\n{\"time\":1580473200,\"power\":3}\n");

        Assert.Equal([1, 3], outcome.Values(Signal.PowerKw));
        Assert.Contains("line 2: not valid JSON", Assert.Single(outcome.Rejections));
    }

    [Theory]
    [InlineData("Date       Time   Wind  Power\n2020-01-31 12:00   5.5    100\n")]
    [InlineData("sep=^\ntime^wind^power\n2020-01-31 12:00^5.5^100\n")]
    [InlineData("\"time,wind,power\"\n\"2020-01-31 12:00,5.5,100\"\n")]
    [InlineData("time,\"Wind speed\n(m/s)\",\"Power\n(kW)\"\n2020-01-31 12:00,\"5,5\",=\"100\"\n")]
    public void Rarer_separators_and_quotes_are_read(string text) =>
        Assert.Equal(["T1 2020-01-31T12:00:00Z wind_speed_ms=5.5 power_kw=100"], Outcome.Of(text).Lines);

    [Fact]
    public void A_windows_1252_letter_far_into_a_file_is_kept()
    {
        var text =
            "turbine,time,power\n" + string.Concat(Enumerable.Repeat("A,2020-01-31 12:00,1\n", 20_000)) + "Éole,2020-01-31 12:00,1\n";

        var outcome = Outcome.OfBytes(Encoding.Latin1.GetBytes(text));

        Assert.Equal("Éole", outcome.Turbines[^1]);
        Assert.Contains("read as Windows-1252", outcome.Notes);
        Assert.DoesNotContain("Windows-1252", Outcome.Of(text).Notes);
    }

    [Fact]
    public void The_turbine_flag_picks_among_several_and_names_a_single_one()
    {
        Assert.Equal([2], Outcome.Of(Two, Outcome.Plain with { Turbine = "B" }).Values(Signal.PowerKw));
        Assert.Equal(new TurbineId("S", "X"), Outcome.Of(Csv, Outcome.Plain with { Farm = "S", Turbine = "X" }).Rows[0].Id);
        Assert.Equal(["S", "S"], Outcome.Of(Two, Outcome.Plain with { Farm = "S" }).Rows.Select(row => row.Id.Farm));
        Assert.Contains("has no turbine \"X\". It has \"A\", \"B\"", Outcome.Refusal(Two, Outcome.Plain with { Turbine = "X" }));
    }

    [Theory]
    [InlineData("B", 1)]
    [InlineData("X", 2)]
    public void The_turbine_flag_picks_a_file_of_its_name_or_else_names_them_all(string turbine, int rows) =>
        Assert.Equal(
            Enumerable.Repeat(turbine, rows),
            Outcome.OfBytes(Zip(("A.csv", Utf8(Csv)), ("B.csv", Utf8(Csv))), Outcome.Plain with { Turbine = turbine }).Turbines
        );

    [Fact]
    public void An_archive_that_was_cut_off_is_refused()
    {
        var content = Utf8("time,power\n" + string.Concat(Enumerable.Range(0, 50_000).Select(row => $"{1580472000 + row},{row % 977}\n")));

        Assert.All([Gzip(content), Zip(("A.csv", content))], packed =>
            Assert.Contains("cut short", Assert.Throws<InputException>(() => Outcome.OfBytes(packed[..(packed.Length * 9 / 10)])).Message)
        );
    }

    [Fact]
    public void A_path_that_does_not_exist_is_named() =>
        Assert.Equal("nowhere.csv: no such file or folder.", Assert.Throws<InputException>(() => Outcome.OfPath("nowhere.csv")).Message);

    [Theory]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(28591, false)]
    public void A_configuration_reads_as_windows_editors_save_it(int codePage, bool withMark)
    {
        const string text = "{\r\n  \"Farms\": { \"Côte d'Or\": {} }\r\n}";
        using var folder = new TempFolder();
        File.WriteAllBytes(folder.PathOf("twin.json"), Encoding.GetEncoding(codePage).GetBytes(withMark ? "\uFEFF" + text : text));

        Assert.Equal(text, TextFile.ReadAll(folder.PathOf("twin.json")));
    }
}
