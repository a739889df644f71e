using CsCheck;
using Twin.Core.Telemetry;
using Twin.Scada.Payloads;
using Twin.Scada.Sources;
using Twin.Scada.Topics;

namespace Twin.Scada.Tests;

public sealed class NameTests
{
    private static readonly Gen<string> Name = Gen.String[Gen.Char["aZ09 ,;|\"'=+-@#/$%2F\\<é风"], 1, 12];

    [Fact]
    public void Any_name_comes_back_from_its_topic()
    {
        Assert.True(TopicTemplate.TryParse("{farm}/wtg-{turbine}/+", out var template, out _));
        Assert.Equal("+/+/+", template.Filter);

        Seeded.Check(Gen.Select(Name, Name, (farm, turbine) => new TurbineId(farm, turbine)), 2000, id =>
        {
            var topic = template.Format(id);

            Assert.DoesNotMatch(@"[+#]|^\$", topic);
            Assert.Equal(new NameParts(id.Farm, id.Turbine, null), template.Match(topic));
        });
    }

    [Fact]
    public void Any_name_comes_back_from_a_csv_cell_that_is_no_formula() =>
        Seeded.Check(Name.Where(name => name.Trim().Length > 0), 200, name =>
        {
            var cell = SafeText.ForCsv(name);

            Assert.DoesNotMatch("^\"?[=+@-]", cell);
            Assert.Equal([name.Trim()], Outcome.Of($"turbine,time,power_kw\n{cell},2020-01-31T12:00:00Z,1\n").Turbines);
        });

    [Theory]
    [InlineData(" T1\u00A0", "T1")]
    [InlineData("\uFEFFwt 1\0\0", "wt 1")]
    [InlineData("E\u0301ole", "\u00C9ole")]
    [InlineData("Vie\u0323\u0302t", "Vi\u1EC7t")]
    [InlineData("\u30AB\u3099", "\u30AC")]
    [InlineData("\u1112\u1161\u11AB", "\uD55C")]
    [InlineData("WT\u00A01", "WT 1")]
    [InlineData(" ", "")]
    public void A_name_loses_its_padding_and_joins_its_accents(string written, string name) => Assert.Equal(name, Names.Normalize(written));

    [Fact]
    public void Normalising_a_name_again_changes_nothing() =>
        Seeded.Check(
            Gen.String[Gen.Char["aeU \0\u200B\u0301\u0302\u0308\u0323\u1112\u1161\u11AB"], 0, 8].Select(Names.Normalize),
            2000,
            name => Assert.Equal(name, Names.Normalize(name))
        );

    [Fact]
    public void Spellings_of_one_name_are_one_turbine_in_a_file_and_in_the_flag()
    {
        const string text = "turbine,time,power\n\u00C9ole,2020-01-31 12:00,1\nE\u0301ole\u200B,2020-01-31 12:10,2\nB,2020-01-31 12:10,3\n";

        Assert.Equal(["\u00C9ole", "\u00C9ole"], Outcome.Of(text, Outcome.Plain with { Turbine = " E\u0301ole" }).Turbines);
    }

    [Theory]
    [InlineData("wind/{farm}/telemetry")]
    [InlineData("wind/#/{turbine}")]
    [InlineData("wind/{site}/{turbine}")]
    public void A_template_that_cannot_work_is_refused(string text) => Assert.False(TopicTemplate.TryParse(text, out _, out _));

    [Theory]
    [InlineData("wind/north/T1", "does not fit")]
    [InlineData("wind//T1/telemetry", "the farm's name is empty")]
    [InlineData("wind/north/T\u001b[2J/telemetry", "has a control character")]
    public void A_topic_without_good_names_is_refused(string topic, string reason)
    {
        Assert.True(TopicTemplate.TryParse(TopicTemplate.Default, out var template, out _));

        var sources = new SourceSet([new SourceOptions(null, template, Outcome.Plain)], new Dictionary<string, string>());
        var result = sources.Read(new Message(topic, """{"time":"2026-03-02T00:00:00Z","power_kw":1}"""u8.ToArray(), Feed.NowMs));

        Assert.Empty(result.Samples);
        Assert.Contains(reason, Assert.Single(result.Problems));
    }

    [Fact]
    public void Control_characters_in_a_file_are_spelt_out_in_messages() =>
        Assert.Contains(@"""\u001b[2J""", Outcome.Refusal("time,\u001b[2J\n2020-01-31 12:00,1"));
}
