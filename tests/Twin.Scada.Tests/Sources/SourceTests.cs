using Twin.Scada.Options;
using Twin.Scada.Payloads;
using Twin.Scada.Sources;
using Twin.Scada.Topics;

namespace Twin.Scada.Tests.Sources;

public sealed class SourceTests
{
    private const string Topic = "wind/north/T1";
    private static readonly SourceOptions Usual = Feed.Source("wind/{farm}/{turbine}");

    [Theory]
    [InlineData("'q':true", false)]
    [InlineData("'q':false", true)]
    [InlineData("'quality':192", false)]
    [InlineData("'quality':216", false)]
    [InlineData("'quality':0", true)]
    [InlineData("'quality':68", true)]
    [InlineData("'quality':500", true)]
    [InlineData("'quality':'Good_LocalOverride'", false)]
    [InlineData("'quality':'Comm_Failure'", true)]
    [InlineData("'Quality':'The operation succeeded. StatusGood (0x0)'", false)]
    [InlineData("'Quality':'OK but (0x40900000)'", true)]
    [InlineData("'qc':3", false)]
    [InlineData("'qc':1", true)]
    [InlineData("'StatusCode':0", false)]
    [InlineData("'StatusCode':9830400", false)]
    [InlineData("'Status':2147483648", true)]
    [InlineData("'StatusCode':{'Symbol':'UncertainLastUsableValue'}", true)]
    [InlineData("'StatusCode':{'Code':2150694912,'Symbol':'BadNoCommunication'}", true)]
    public void A_quality_is_read_on_its_own_scale_and_costs_only_its_own_value(string quality, bool bad)
    {
        var feed = new Feed(Usual).Send(
            Topic,
            $"[{{'name':'ActivePower','value':490,'ts':@,{quality}}},{{'name':'WindSpeed','value':7.1,'ts':@}}]"
        );

        Assert.Equal([bad ? "north/T1 0 wind_speed_ms=7.1" : "north/T1 0 wind_speed_ms=7.1 power_kw=490"], feed.Lines);
        Assert.Equal(bad ? 1 : 0, feed.Reader.Watch.Report(Feed.NowMs).BadValues);
    }

    [Theory]
    [InlineData("'q':0")]
    [InlineData("'status':'Bad weather'")]
    [InlineData("'statusCode':2147483648")]
    [InlineData("'quality':0.97")]
    [InlineData("'name':'x','value':3")]
    [InlineData("'alarms':[{'name':'power','value':1}]")]
    [InlineData("'id':17,'device':'gw1'")]
    public void Keys_beside_a_samples_signals_are_not_taken_for_a_gateways(string others) =>
        Assert.Equal(["north/T1 0 power_kw=490"], new Feed(Usual).Send(Topic, $"{{'time':@,{others},'power_kw':490}}").Lines);

    [Fact]
    public void An_OPC_UA_status_with_no_value_ends_a_hold_and_other_messages_carry_nothing()
    {
        var feed = new Feed(Feed.Source("#") with { OnChange = true, Farm = "north" })
            .Send("ua", "{'MessageType':'ua-metadata','DataSetWriterName':'T1','MetaData':{'Fields':[{'Name':'ActivePower'}]}}")
            .Send(
                "ua",
                "{'MessageType':'ua-deltaframe','DataSetWriterName':'T1','Timestamp':@,'Status':1073741824,"
                    + "'Payload':{'WindSpeed':7.1,'ActivePower':{'Status':{'Code':2147483648}}}}"
            )
            .Send(
                "ua",
                "{'MessageType':'ua-data','Messages':[{'MessageType':'ua-keepalive','DataSetWriterName':'T1',"
                    + "'Timestamp':'2026-03-02T00:24:00Z'}]}"
            );

        Assert.Empty(feed.Problems);
        Assert.Equal(["north/T1 0 wind_speed_ms=7.1 !power_kw", "north/T1 20"], feed.Lines);
    }

    [Fact]
    public void A_key_frame_says_that_a_value_which_changed_long_ago_still_holds()
    {
        var feed = new Feed(Usual with { OnChange = true }).Send(
            Topic,
            """
            {'MessageType':'ua-keyframe',
              'Payload':{'WindSpeed':{'Value':7.1,'SourceTimestamp':@},'ActivePower':{'Value':0,'SourceTimestamp':'2026-03-01T20:00:00Z'}}}
            """
        );

        Assert.Equal(["north/T1 0 wind_speed_ms=7.1 power_kw=0", "north/T1 -240 power_kw=0"], feed.Lines);
    }

    [Fact]
    public void Tags_pass_the_same_guards_as_columns_and_make_no_turbine_of_other_devices()
    {
        string[] ids =
        [
            "N.T1.Grid.ActivePower_MW",
            "N.T1.ReactivePower",
            "N.T1.Pump.Power",
            "N.T1.NacelleTemperatureMax",
            "N.T1.PowerPct",
            "N.Substation.Voltage",
            "_System._Time",
        ];

        var feed = new Feed(Feed.Source("#", "{farm}.{turbine}.{signal}") with { OnChange = true }).Send(
            "k",
            $"{{'values':[{string.Join(',', ids.Select(id => $"{{'id':'{id}','v':1.5,'q':true,'t':@}}"))}]}}"
        );

        Assert.Empty(feed.Problems);
        Assert.Equal(["N/T1 0 power_kw=1500"], feed.Lines);
        Assert.Equal(
            ["NacelleTemperatureMax", "PowerPct", "Pump.Power", "ReactivePower", "Substation (no turbine)", "Voltage", "_System._Time"],
            feed.Reader.Watch.Report(Feed.NowMs).TagsIgnored
        );
    }

    [Fact]
    public void Paths_reach_tags_in_any_shape()
    {
        var paths = new JsonPaths
        {
            Tags = "body.*.points",
            Name = "meta.label",
            Value = "reading",
            Quality = "flag",
            Good = ["G"],
        };

        var feed = new Feed(Feed.Source("#", read: Outcome.Mapping("time=at")) with { Paths = paths })
            .Send(
                "x",
                """
                {'at':@,'body':{'T1':{'points':[{'meta':{'label':'WindSpeed'},'reading':7.1,'flag':'G'},
                  {'meta':{'label':'Power'},'reading':3,'flag':'S'}]},
                 'T2':{'points':[{'meta':{'label':'Power'},'reading':9,'flag':'g','value':1}]}}}
                """
            )
            .Send("x", "{'other':1}");

        Assert.Equal(["default/T1 0 wind_speed_ms=7.1", "default/T2 0 power_kw=9"], feed.Lines);
        Assert.Contains("nothing stands at the path", Assert.Single(feed.Problems), StringComparison.Ordinal);
    }

    [Fact]
    public void Paths_and_the_map_reach_into_arrays()
    {
        var read = Outcome.Mapping(
            "wind_speed_ms=regs[1] [0.1 m/s]",
            "power_kw=regs.2.w [W]",
            "temperature_c=regs[3] [0.1 K]",
            "turbine=unit"
        );

        var feed = new Feed(Feed.Source("#", read: read) with { Paths = new() { Samples = "blocks[1].rows" } }).Send(
            "x",
            "{'blocks':[{'rows':[{'unit':'no'}]},{'rows':[{'unit':7,'time':@,'regs':[0,71,{'w':490000},2731.5]}]}]}"
        );

        Assert.Equal(["default/7 0 wind_speed_ms=7.1 power_kw=490 temperature_c=0"], feed.Lines);
    }

    [Theory]
    [InlineData("{'time':@,'power_kw':1}\n{'time':1772410200,'power_kw':2}\n")]
    [InlineData("m,a=b\\ c Power\\ (kW)=1i,note='x y=1' @000000\r\n# remark\nm Power\\ (kW)=2,on=true 1772410200000000000")]
    public void A_message_may_hold_a_line_for_each_sample(string payload)
    {
        var feed = new Feed(Usual with { Read = Outcome.Mapping("power_kw=power") }).Send(Topic, payload);

        Assert.Empty(feed.Problems);
        Assert.Equal(["north/T1 0 power_kw=1", "north/T1 10 power_kw=2"], feed.Lines);
    }

    [Theory]
    [InlineData("m,turbine power_kw=1 @", "the tag \"turbine\" has no value")]
    [InlineData("m power_kw=1,note='open", "has no closing quote")]
    [InlineData("m power_kw=1", "set Sources:plant:TimeOfArrival")]
    [InlineData("m power_kw=1 @", "nothing names the turbine of \"power_kw\"")]
    [InlineData(
        "{'values':[{'id':'N.T1.ActivePower','v':1,'q':true,'t':@}]}",
        "If they begin with the turbine's name, set Sources:plant:Names"
    )]
    [InlineData("7.1", "a bare value needs {signal}")]
    public void A_message_that_cannot_be_used_says_what_to_change(string payload, string reason) =>
        Assert.Contains(
            reason,
            Assert.Single(
                new Feed(Feed.Source(payload.EndsWith('1') && payload[0] == 'm' ? "{turbine}" : "#")).Send("x", payload).Problems
            ),
            StringComparison.Ordinal
        );

    [Fact]
    public void A_retained_message_never_takes_the_time_of_arrival()
    {
        var feed = new Feed(Feed.Source("site/{turbine}/{signal}") with { TimeOfArrival = true })
            .Send("site/T1/Grid/Power", "1", retained: true)
            .Send("site/T1/Grid/Power", "2");

        Assert.Equal(["default/T1 60 power_kw=2"], feed.Lines);
        Assert.Contains("retained", Assert.Single(feed.Problems), StringComparison.Ordinal);
    }

    [Fact]
    public void Each_message_goes_to_the_narrowest_named_source_and_no_filter_lies_within_another()
    {
        SourceOptions Source(string? name, string topic, string zone) =>
            new(name, PayloadParser.Topic(topic), new ReadOptions { TimeZone = zone });
        var sources = new SourceSet(
            [
                Source(null, TopicTemplate.Default, "UTC"),
                Source("wide", "wind/{farm}/{turbine}/#", "+01:00"),
                Source("narrow", "wind/east/{turbine}/+", "+02:00"),
                Source("other", "x/{turbine}", "UTC"),
            ],
            new Dictionary<string, string>()
        );
        long HoursEarlier(string topic) =>
            (
                Feed.StartMs
                - sources
                    .Read(new Message(topic, """{"time":"2026-03-02 00:00","power_kw":1}"""u8.ToArray(), Feed.NowMs))
                    .Samples[0]
                    .Sample.TimeMs
            ) / 3_600_000;

        Assert.Equal([2, 1], [HoursEarlier("wind/east/T1/telemetry"), HoursEarlier("wind/west/T1/telemetry")]);
        Assert.Equal(["wind/+/+/#", "x/+"], sources.Filters().Order(StringComparer.Ordinal));
    }

    [Fact]
    public void A_sender_that_invents_tags_without_end_is_still_read()
    {
        var feed = new Feed(Feed.Source("#", "{turbine}.{signal}"));
        for (var message = 0; message < 5; message++)
        {
            var tags = Enumerable
                .Range(message * 50_000, 50_000)
                .Select(number => $"{{'id':'T{number}.x','v':1,'t':@}}")
                .Append("{'id':'T1.power_kw','v':5,'t':@}");
            feed.Send("k", $"{{'values':[{string.Join(',', tags)}]}}");
        }

        Assert.Equal(Enumerable.Repeat("default/T1 0 power_kw=5", 5), feed.Lines);
    }
}
