using CsCheck;
using Twin.Core;
using Twin.Scada.Files;
using Twin.Scada.Reading;
using Twin.Scada.Tables;

namespace Twin.Scada.Tests.Files;

public sealed class CodePageTests
{
    [Theory]
    [InlineData(936, "一号风机", "GBK")]
    [InlineData(936, "1号", "GBK")]
    [InlineData(950, "彰化一號風機", "Big5")]
    [InlineData(932, "風車1号機", "Shift_JIS")]
    [InlineData(949, "제주 한경 풍력발전기 일호", "EUC-KR")]
    [InlineData(1251, "Турбина первая", "Windows-1251")]
    [InlineData(1252, "Größe Süd", "Windows-1252")]
    [InlineData(1252, "ESTAÇÃO", "Windows-1252")]
    public void A_code_page_is_recognised_and_named(int codePage, string name, string title)
    {
        var outcome = Outcome.OfBytes(Saved(codePage, name));

        Assert.Equal([name], outcome.Turbines);
        Assert.Contains($"read as {title}", outcome.Notes);
    }

    [Fact]
    public void A_chinese_header_without_a_wind_is_read() =>
        Assert.Equal(
            ["T1 2020-01-31T12:00:00Z power_kw=500 temperature_c=4"],
            Outcome.OfBytes(CodePages.Get(936).GetBytes("时间,有功功率,环境温度(℃)\n2020-01-31 12:00,500,4\n")).Lines
        );

    [Theory]
    [InlineData(1253, "Ανεμογεννήτρια", "windows-1253")]
    [InlineData(874, "กังหันลม", "cp874")]
    public void Names_in_a_code_page_that_is_not_recognised_need_the_flag(int codePage, string name, string flag)
    {
        var content = Saved(codePage, name, rowsBefore: 5000);

        Assert.Contains("--encoding", Assert.Throws<InputException>(() => Outcome.OfBytes(content)).Message);
        Assert.Equal(name, Outcome.OfBytes(content, Outcome.Plain with { Encoding = flag }).Turbines[^1]);
    }

    [Fact]
    public void A_header_that_cannot_be_read_names_the_code_page_that_was_taken()
    {
        var content = CodePages.Get(1254).GetBytes("time,Rüzgar Hızı\n2020-01-31 12:00,7\n");

        Assert.Contains("was read as Windows-1252", Assert.Throws<InputException>(() => Outcome.OfBytes(content)).Message);
        Assert.Single(Outcome.OfBytes(content, Outcome.Plain with { Encoding = "1254" }).Rows);
    }

    [Fact]
    public void Remarks_in_any_code_page_do_not_matter() =>
        Assert.Single(Outcome.OfBytes(CodePages.Get(1253).GetBytes("time,power,remark\n2020-01-31 12:00,1,Ανεμογεννήτρια\n")).Rows);

    [Fact]
    public void An_encoding_that_is_not_known_is_refused() =>
        Assert.Contains("not a known encoding", Outcome.Refusal("", Outcome.Plain with { Encoding = "klingon" }));

    [Fact]
    public void Tables_curves_and_configurations_are_read_in_gbk_too()
    {
        using var folder = new TempFolder();
        string Save(string text)
        {
            File.WriteAllBytes(folder.PathOf("file"), CodePages.Get(936).GetBytes(text));
            return folder.PathOf("file");
        }

        var table = TableFile.Read(Save("型号,直径\n金风,82\n"));

        Assert.Equal(["型号", "直径"], table.Header);
        Assert.Contains("GBK", table.EncodingNote);
        Assert.Equal([(4, 64), (10, 1439)], PowerCurveFile.ReadPoints(Save("风速,功率\n4,64\n10,1439\n")));
        Assert.Equal("{\"Farms\":{\"张北\":{}}}", TextFile.ReadAll(Save("{\"Farms\":{\"张北\":{}}}")));
    }

    [Fact]
    public void Western_words_are_never_taken_for_another_script()
    {
        var syllable = Gen.Select(Gen.Char["bcdlnrstBCDLNRST"], Gen.String[Gen.Char["aeoéèüößçãñÉÖÇÃÅø"], 1, 2], (first, rest) =>
            first + rest
        );

        Seeded.Check(syllable.Array[1, 6].Select(string.Concat), 2000, word =>
            Assert.Null(CodePages.Guess(CodePages.Get(1252).GetBytes($"{word},1\n")))
        );
    }

    private static byte[] Saved(int codePage, string name, int rowsBefore = 0) =>
        CodePages
            .Get(codePage)
            .GetBytes(
                $"turbine,time,power\n{string.Concat(Enumerable.Repeat("A,2020-01-31 12:00,1\n", rowsBefore))}{name},2020-01-31 12:00,1\n"
            );
}
