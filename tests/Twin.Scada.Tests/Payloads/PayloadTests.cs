using System.Buffers;
using CsCheck;
using Twin.Core.Telemetry;
using Twin.Scada.Options;
using Twin.Scada.Payloads;

namespace Twin.Scada.Tests.Payloads;

public sealed class PayloadTests
{
    [Theory]
    [InlineData("{'time':'2020-01-31T13:00:00+01:00','wind_speed_ms':7.1,'power_kw':642.8}")]
    [InlineData("[{'time':1580472000,'wind_speed_ms':'7,1','power_kw':642.8,'pitch_deg':null,'vane_deg':NaN,'temperature_c':-999}]")]
    [InlineData("{'ts':1580472000000,'WindSpeed':7.1,'ActivePower_W':642800,'ReactivePower':5,'pump':{'power':3}}")]
    [InlineData("{'timestamp':'2020-01-31 12:10','stamp':'end','data':{'wind':{'speed':7.1},'power':642.8}}")]
    public void A_payload_is_read_in_its_usual_forms(string json)
    {
        var (samples, problems) = Parse(json);

        Assert.Empty(problems);
        Assert.Equal(["2020-01-31T12:00:00Z wind_speed_ms=7.1 power_kw=642.8"], samples.Select(Outcome.Show));
    }

    [Fact]
    public void The_map_reaches_nested_keys() =>
        Assert.Equal(
            ["2020-01-31T12:00:00Z power_kw=2"],
            Parse("{'h':{'at':1580472000},'m':{'ch7':2000},'power':1}", Outcome.Mapping("time=h.at", "power_kw=m.ch7 [W]"))
                .Samples.Select(Outcome.Show)
        );

    [Theory]
    [InlineData("", "empty")]
    [InlineData("hello", "not valid JSON")]
    [InlineData("[{'time':1580472000,'power_kw':1},{'time':", "not valid JSON")]
    [InlineData("7", "not a JSON object")]
    [InlineData("{'power_kw':1}", "\"time\" is missing")]
    [InlineData("{'time':'03/04/2020 12:00','power_kw':1}", "Input:TimeFormat")]
    [InlineData("{'time':'2999-01-01T00:00:00Z','power_kw':1}", "in the future")]
    [InlineData("{'time':12,'power_kw':1}", "before 1981")]
    [InlineData("{'time':1580472000,'power_kw':'high'}", "is not a number")]
    [InlineData("{'time':1580472000,'foo':1}", "no key is a known signal")]
    [InlineData("[[[[[[[[[[[[[[[[[[1]]]]]]]]]]]]]]]]]]", "limit of 16 levels")]
    public void A_bad_payload_gives_one_reason_and_no_sample(string json, string reason)
    {
        var (samples, problems) = Parse(json);

        Assert.Empty(samples);
        Assert.Contains(reason, Assert.Single(problems));
    }

    [Fact]
    public void A_bad_sample_leaves_the_others_in_its_message()
    {
        var (samples, problems) = Parse("[{'time':1580472000,'power_kw':1},{'power_kw':2},{'time':1580473200,'power_kw':3}]");

        Assert.Equal([1, 3], samples.Select(sample => sample[Signal.PowerKw]));
        Assert.StartsWith("sample 2:", Assert.Single(problems));
    }

    [Fact]
    public void A_payload_past_a_limit_is_refused_whole()
    {
        Assert.Contains("limit of 16777216", Assert.Single(Parse(new string(' ', Limits.PayloadBytes + 1)).Problems));
        Assert.Contains(
            "limit of 100000 samples",
            Assert.Single(Parse($"[{string.Join(',', Enumerable.Repeat("{}", 100_001))}]").Problems)
        );
    }

    [Fact]
    public void Written_samples_read_back_to_the_same_bits()
    {
        var sample = Gen.Select(Gen.Long[400_000_000_000, 1_700_000_000_000], Gen.Double[-50, 50].Array[Signals.Count], (timeMs, values) =>
        {
            var one = new Sample(timeMs);
            values.Select(value => value < -25 ? double.NaN : value).ToArray().CopyTo(one.Values);
            return one;
        });

        Seeded.Check(sample.Array[1, 5], 300, samples =>
        {
            var (written, read, problems) = (new ArrayBufferWriter<byte>(), new List<Sample>(), new List<string>());
            PayloadWriter.Write(written, samples, markStart: true);
            new PayloadParser(Outcome.Plain with { StampsAtEnd = true }).Parse(written.WrittenSpan, read, problems);

            Assert.Equal(samples.Select(one => one.TimeMs), read.Select(one => one.TimeMs));
            Assert.Equal(
                samples.SelectMany(one => Signals.All.Select(signal => one[signal])),
                read.SelectMany(one => Signals.All.Select(signal => one[signal]))
            );
        });
    }

    private static (List<Sample> Samples, List<string> Problems) Parse(string json, ReadOptions? options = null)
    {
        var (samples, problems) = (new List<Sample>(), new List<string>());
        new PayloadParser(options ?? Outcome.Plain).Parse(Packing.Utf8(json.Replace('\'', '"')), samples, problems);
        return (samples, problems);
    }
}
