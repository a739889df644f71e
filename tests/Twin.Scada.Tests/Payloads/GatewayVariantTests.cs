using System.Text;
using Twin.Scada.Options;
using Twin.Scada.Payloads;
using Twin.Scada.Sources;
using Twin.Scada.Sparkplug;
using Twin.Scada.Survey;
using Twin.Scada.Topics;

namespace Twin.Scada.Tests.Payloads;

/// <summary>The ways in which real products depart from their usual forms.</summary>
public sealed class GatewayVariantTests
{
    private static readonly SourceOptions ByName = Feed.Source("#", "{turbine}.{signal}");

    [Theory]
    [InlineData("{'time':@,'T1.ActivePower':1,'T2.ActivePower':2}")]
    [InlineData("{'time':@,'T1':{'ActivePower':1},'T2':{'ActivePower':2}}")]
    [InlineData("{'time':@,'values':{'T1.ActivePower':1,'T2.ActivePower':2}}")]
    [InlineData(
        "{'MessageType':'ua-data','Messages':{'Timestamp':@,'Payload':{'ns=2;s=T1.ActivePower':{'Value':1},"
            + "'nsu=http://a.example/UA/;s=T2.ActivePower':{'Value':2}}}}"
    )]
    [InlineData(
        "[{'NodeId':'http://a.example/#s=T1.ActivePower','Value':1,'ts':@},"
            + "{'NodeId':'http://a.example/#s=T2.ActivePower','DisplayName':'ActivePower','Value':2,'ts':@}]"
    )]
    [InlineData("[{'tagName':'T1.ActivePower','dataValue':1,'ts':@,'dataType':'float'},{'tagName':'T2.ActivePower','dataValue':2,'ts':@}]")]
    [InlineData("{'T1':[{'ts':@,'ActivePower':1}],'T2':[{'ts':@,'ActivePower':2}]}")]
    [InlineData("{'time':@,'T1.ActivePower':{'value':1000,'unit':'W'},'T2.ActivePower':{'value':0.002,'unit':'MW'}}")]
    [InlineData("{'time':@,'T1.ActivePower':1,'Substation.ActivePower':3,'MetMast1.WindSpeed':7,'Farm.ActivePower':3,'T2.ActivePower':2}")]
    public void Each_turbine_of_a_message_gets_its_own_power(string payload)
    {
        var feed = new Feed(ByName).Send("x", payload);

        Assert.Empty(feed.Problems);
        Assert.Equal(["default/T1 0 power_kw=1", "default/T2 0 power_kw=2"], feed.Lines);
    }

    [Theory]
    [InlineData("'v':690,'q':35")]
    [InlineData("'quality':'measured'")]
    [InlineData("'quality':0")]
    [InlineData("'value':1,'status':-1,'unit':'MW'")]
    public void Twins_own_form_ignores_keys_that_only_look_like_a_value_and_its_quality(string keys) =>
        Assert.Equal(
            ["default/T1 0 power_kw=490"],
            new Feed(Feed.Source("{turbine}") with { Name = null }).Send("T1", $"{{'time':@,'ActivePower':490,{keys}}}").Lines
        );

    [Theory]
    [InlineData("opcua,Quality=StatusBadNoCommunication T1.ActivePower=0 @000000")]
    [InlineData("{'fields':{'T1.ActivePower':0},'name':'opcua','tags':{'Quality':'Bad (0x80000000)'},'timestamp':@}")]
    [InlineData("{'name':'T1.ActivePower','value':{'dataType':'Double','value':0},'statusCode':{'value':2150694912},'sourceTimestamp':@}")]
    [InlineData("{'name':'T1.ActivePower','value':0,'quality':{'name':'Bad_Stale','isGood':false},'timestamp':@}")]
    [InlineData("{'timestamp':@,'T1.ActivePower':0,'quality':0}")]
    [InlineData(
        "{'MessageType':'ua-data','Payload':{'T1.ActivePower':{'UaType':11,'Status':{'Code':2147811328},"
            + "'SourceTimestamp':@,'SourcePicoseconds':0}}}"
    )]
    public void A_zero_that_is_marked_bad_ends_the_power(string payload) =>
        Assert.Equal(["default/T1 0 !power_kw"], new Feed(ByName with { OnChange = true }).Send("x", payload).Lines);

    [Fact]
    public void A_source_whose_every_value_is_bad_is_told_of_the_setting()
    {
        var feed = new Feed(ByName).Send(
            "x",
            $"[{string.Join(',', Enumerable.Repeat("{'name':'T1.WindSpeed','value':7,'quality':0,'ts':@}", 3))}]"
        );

        Assert.Contains("Sources:plant:Paths:Good", Assert.Single(feed.Reader.Watch.Report(Feed.NowMs).Problems), StringComparison.Ordinal);
    }

    [Fact]
    public void A_heartbeat_with_the_values_old_stamp_shows_that_the_turbine_is_not_silent()
    {
        var feed = new Feed(ByName with { OnChange = true }).Send(
            "x",
            $"[{{'NodeId':'ns=2;s=T1.ActivePower','Timestamp':{Feed.StartMs + 1_500_000},'Value':{{'Value':5,'SourceTimestamp':@}}}}]"
        );

        Assert.Equal(["default/T1 0 power_kw=5", "default/T1 20"], feed.Lines);
    }

    [Fact]
    public void The_unit_in_a_Sparkplug_birth_serves_the_later_data()
    {
        static byte[] One(long timeMs, Metric metric) => new SparkplugPayload { Timestamp = (ulong)timeMs, Metrics = { metric } }.ToBytes();
        var unit = new PropertySet { Keys = { "engUnit" }, Values = { new PropertyValue { StringValue = "MW" } } };

        var feed = new Feed(Feed.Source("#"))
            .Send(
                "spBv1.0/north/DBIRTH/edge/T1",
                One(
                    Feed.StartMs,
                    new Metric
                    {
                        Name = "ActivePower",
                        Alias = 1,
                        DoubleValue = 0.5,
                        Properties = unit,
                    }
                )
            )
            .Send("spBv1.0/north/DDATA/edge/T1", One(Feed.StartMs + 60_000, new Metric { Alias = 1, DoubleValue = 1.5 }));

        Assert.Equal(["north/T1 0 power_kw=500", "north/T1 1 power_kw=1500"], feed.Lines);
    }

    /// <summary>Each case is heard for two turbines, with % as their number, and for wind and power, with $ as their name.</summary>
    [Theory]
    [InlineData("k", "{'values':[{'id':'North.T%.PLC1.$','v':7,'q':true,'t':@}]}", "North/T1 North/T2")]
    [InlineData("k", "{'values':[{'id':'T%.DB10.$','v':7,'q':true,'t':@}]}", "default/T1 default/T2")]
    [InlineData("k", "{'values':[{'id':'Modbus.Park1.T%_$','v':7,'q':true,'t':@}]}", "Park1/T1 Park1/T2")]
    [InlineData("k", "{'values':[{'id':'WTG_0%_$','v':7,'q':true,'t':@}]}", "default/01 default/02")]
    [InlineData(
        "p/messages/Group1",
        "[{'NodeId':'nsu=urn:x;i=%','DisplayName':'T%.$','Value':{'Value':7,'SourceTimestamp':@}}]",
        "default/T1 default/T2"
    )]
    [InlineData("p/plant/data", "[{'name':'T%.$','value':7,'timestamp':@}]", "default/T1 default/T2")]
    [InlineData(
        "u/json/data/pub1",
        "{'MessageType':'ua-data','Messages':[{'Timestamp':@,'Payload':{'nsu=http://n.example/UA/;s=T%.$':{'Value':7}}}]}",
        "default/T1 default/T2"
    )]
    [InlineData(
        "u/json/data/pub1",
        "{'MessageType':'ua-data','Messages':[{'DataSetWriterId':%,'Timestamp':@,'Payload':{'$':{'Value':7}}}]}",
        "default/1 default/2"
    )]
    [InlineData(
        "u/json/north/T%",
        "{'MessageType':'ua-data','Messages':[{'DataSetWriterId':%,'Timestamp':@,'Payload':{'$':{'Value':7}}}]}",
        "north/T1 north/T2"
    )]
    [InlineData("ie/d/j/simatic/v1/s7c1/dp/r/T%/default", "{'seq':1,'vals':[{'id':'$','qc':3,'ts':@,'val':7}]}", "default/T1 default/T2")]
    [InlineData("telegraf/edge1/modbus", "modbus,host=edge1,name=T%,slave_id=1 $=7 @000000", "default/T1 default/T2")]
    [InlineData("site/North/T%/$/value", "{'value':7,'timestamp':@}", "North/T1 North/T2")]
    [InlineData("site/North/T%/PLC1/$", "{'value':7,'timestamp':@}", "North/T1 North/T2")]
    public void A_survey_finds_the_turbines_whatever_names_them(string topic, string payload, string turbines)
    {
        var messages =
            from number in new[] { "1", "2" }
            from signal in new[] { "WindSpeed", "ActivePower" }
            let fill = (Func<string, string>)(
                text => text.Replace("%", number, StringComparison.Ordinal).Replace("$", signal, StringComparison.Ordinal)
            )
            select Heard(fill(topic), fill(payload));

        var source = Assert.Single(BrokerSurvey.Of(messages, PayloadParser.Topic(TopicTemplate.Default), new ReadOptions(), Feed.NowMs));

        Assert.Equal((turbines, 2), (string.Join(' ', source.Turbines), source.WholeTurbines));
    }

    [Fact]
    public void A_survey_lets_a_signals_name_span_levels_so_that_the_rotors_speed_is_no_wind()
    {
        var messages = new[] { ("wind/speed", 8), ("rotor/speed", 12), ("power/active", 600) }.Select(tag =>
            Heard($"site/North/T01/{tag.Item1}", $"{{'value':{tag.Item2},'timestamp':@}}")
        );

        var source = Assert.Single(BrokerSurvey.Of(messages, PayloadParser.Topic(TopicTemplate.Default), new ReadOptions(), Feed.NowMs));

        Assert.Equal(
            ("site/{farm}/{turbine}/{signal}", 8, 12, 600),
            (
                source.Guess.Topic,
                source.BySignal["wind_speed_ms"].Latest,
                source.BySignal["rotor_rpm"].Latest,
                source.BySignal["power_kw"].Latest
            )
        );
    }

    private static Message Heard(string topic, string payload) =>
        new(
            topic,
            Encoding.UTF8.GetBytes(payload.Replace('\'', '"').Replace("@", $"{Feed.StartMs}", StringComparison.Ordinal)),
            Feed.NowMs
        );
}
