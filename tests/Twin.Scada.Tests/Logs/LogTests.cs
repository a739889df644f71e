using System.Buffers;
using CsCheck;
using Twin.Core;
using Twin.Core.Events;
using Twin.Core.Telemetry;
using Twin.Scada.Files;
using Twin.Scada.Options;
using Twin.Scada.Payloads;
using Twin.Scada.Sources;
using Twin.Scada.Topics;
using static Twin.Scada.Tests.Packing;

namespace Twin.Scada.Tests.Logs;

public sealed class LogTests
{
    private static readonly (string, byte[]) Scada = (
        "scada.csv",
        Utf8("turbine,time,power\nWT21,2020-01-31 12:00,5\nWT22,2020-01-31 12:00,6\n")
    );

    private static readonly Gen<string> Text = Gen.OneOf("a", "Z", "7", " ", ",", ";", "\"", "=", "é", "风", "<b>", "'", "\\")
        .Array[1, 12]
        .Select(parts => $"x{string.Concat(parts)}x");

    private static readonly Gen<TurbineEvent> Event = Gen.Select(
        Gen.Long[1_500_000_000, 1_600_000_000],
        Gen.Long[-20_000, 100_000],
        Gen.Int[0, 99_999],
        Text,
        Gen.Int[0, (int)EventCategory.ForceMajeure].Select(number => (EventCategory)number),
        (startS, lengthS, code, text, category) =>
            new TurbineEvent(1000 * startS, lengthS < 0 ? null : 1000 * (startS + lengthS), $"{code}", text, category)
    );

    [Theory]
    [InlineData(
        "turbine,start,end,code,text,category\nWT21,2020-01-31 12:00,2020-01-31 13:00,41,Converter,forced_outage",
        "WT21|31T12:00|31T13:00|41|Converter|forced_outage"
    )]
    [InlineData(
        "# Turbine: WT22\n# Time zone: UTC+1\n"
            + "Timestamp start,Timestamp end,Duration,Status,Code,Message,Comment,Service contract category,IEC category\n"
            + "2020-01-31 12:00:00,-,-,Stop,20,Grid loss,,Maintenance (4),Out of Electrical Specification",
        "WT22|31T11:00||20|Grid loss|out_of_electrical_specification|Stop"
    )]
    [InlineData(
        "turbine_num,code,time_on,time_off,stop_cat,description\n21,9,2020-01-31 12:00:00,2020-01-31 12:30:00,fault_pt,Pitch",
        "WT21|31T12:00|31T12:30|9|Pitch|forced_outage"
    )]
    [InlineData("TimeOn,TimeOff,StationNr,Alarmcode,Parameter\n2020-01-31 12:00:00,1899-12-30 00:00:00,22,3130,", "WT22|31T12:00||3130")]
    [InlineData(
        "Time_Detected,Time_Reset,Turbine_Identifier,Remark\n2020-01-31T12:00:00+00:00,,wt21,High temperature brake disc",
        "WT21|31T12:00|||High temperature brake disc"
    )]
    [InlineData(
        "WEA;Datum;Uhrzeit;Hauptstatus;Zusatzstatus;Beschreibung\nWT21;31.01.2020;12:00:00;62;7;Einspeisefehler",
        "WT21|31T12:00|>|62 : 7|Einspeisefehler"
    )]
    [InlineData(
        "Unit,Alarm start time,Duration (min),Alarm code,Alarm description,Type\nWT22,2020-01-31 12:00,90,A17,Yaw,Warning",
        "WT22|31T12:00|31T13:30|A17|Yaw||Warning"
    )]
    [InlineData(
        "Unit;Code;Description;Detected;Reset/Run;Event type;Severity\n"
            + "WT21;900.0;Pause;31.01.2020 12:00:00;31.01.2020 13:00:00;Alarm log (A);201",
        "WT21|31T12:00|31T13:00|900|Pause||Stop"
    )]
    [InlineData(
        "# Turbine: WT21\ntime,error code,error text,wind speed,group\n2020-01-31 12:00,17,Trip,7.5,A\n"
            + "2020-01-31 12:00,18,Open,7.5,B\n2020-01-31 18:00,0,No error,7.5,A\n2020-01-31 18:00,1,Reset,7.5,B",
        "WT21|31T12:00|>|17|Trip"
    )]
    [InlineData(
        "turbine,time,code,message,state\nWT21,2020-01-31 12:40,5,Brake,Off\nWT21,2020-01-31 12:00,5,Brake,On",
        "WT21|31T12:00|31T12:40|5|Brake"
    )]
    [InlineData(
        "turbine,time,code,description,wind speed,power\nWT21,2020-01-31 12:00,1,Brake,7.5,0\nWT21,2020-01-31 12:07,0,OK,7.1,3\n"
            + "WT21,2020-01-31 15:00,1,Brake,6.5,0",
        "WT21|31T12:00|>|1|Brake"
    )]
    [InlineData(
        "WTG,Start,Stop,Code,Description\nWT21,2020-01-31 12:00,2020-01-31 13:00,5010,Grid loss",
        "WT21|31T12:00|31T13:00|5010|Grid loss"
    )]
    public void A_log_beside_the_telemetry_is_read_with_no_flags(string log, string first)
    {
        var outcome = LogOutcome.Of(Outcome.Plain, named: false, Scada, ("log.csv", Utf8(log)));

        Assert.Equal(first, outcome.Lines.FirstOrDefault() ?? outcome.Notes);
        Assert.Equal(2, outcome.Samples);
    }

    [Fact]
    public void Telemetry_with_a_status_text_and_wandering_stamps_is_no_log()
    {
        var rows = Enumerable.Range(0, 6).Select(row => $"WT23,2020-01-31 12:{row}0:0{row * row % 7},7.{row},50{row}.5,0,Run\n");

        var outcome = LogOutcome.Of(
            Outcome.Plain,
            named: false,
            Scada,
            ("more.csv", Utf8("turbine,time,wind_speed_ms,power_kw,status_code,status_text\n" + string.Concat(rows)))
        );

        Assert.Equal(8, outcome.Samples);
    }

    [Theory]
    [InlineData("Ready Standby", "ready_standby")]
    [InlineData("IAOSRS", "ready_standby")]
    [InlineData("IAOOSRS", "requested_shutdown")]
    [InlineData("IAOOSEL", "out_of_electrical_specification")]
    [InlineData("IAONGENC", "out_of_environmental_specification")]
    [InlineData("IANOSM", "scheduled_maintenance")]
    [InlineData("IANOS", "suspended")]
    [InlineData("IANOFO - Converter", "forced_outage")]
    [InlineData("IAFM", "force_majeure")]
    public void The_standards_names_and_abbreviations_are_categories(string cell, string category) =>
        Assert.Equal(category, Events.EventWords.CategoryOf(cell).Name());

    [Fact]
    public void An_override_comes_from_a_column_or_a_key_and_needs_a_category()
    {
        var log = Utf8(
            "turbine,start,text,category,override\nWT21,2020-01-31 12:00,Grid,IAOOSEL,true\nWT21,2020-01-31 13:00,Trip,IANOFO,\n"
                + "WT21,2020-01-31 14:00,Unsure,,true\n"
        );

        var outcome = LogOutcome.Of(Outcome.Plain, named: true, Scada, ("log.csv", log));

        var events = outcome.Events.ConvertAll(one => one.Event);
        Assert.Equal([(true, false), (false, true)], events.Select(one => (one.Override, one.UntilNext)));
        Assert.Contains("an override needs a category", Assert.Single(outcome.Rejections), StringComparison.Ordinal);

        var payload = new ArrayBufferWriter<byte>();
        EventJson.Write(payload, events);
        var (read, _) = new EventJson(Outcome.Plain, []).Read(payload.WrittenSpan, new NameParts("n", "A", null), Feed.NowMs);
        Assert.Equal(events, read.Select(one => one.Event));
    }

    [Fact]
    public void Chinese_headers_are_read_in_GBK()
    {
        var log = CodePages
            .Get(936)
            .GetBytes("风机名,状态码,状态码描述,激活时间,复位时间\n21#,290060,变频器故障,2020/1/31 12:00:00,2020/1/31 12:30:00\n");

        Assert.Equal(
            ["WT21|31T12:00|31T12:30|290060|变频器故障"],
            LogOutcome.Of(Outcome.Plain, named: true, Scada, ("log.csv", log)).Lines
        );
    }

    [Fact]
    public void A_log_that_names_no_turbine_takes_the_one_in_its_name_or_is_refused()
    {
        var log = Utf8(
            "Time,Main Status,Sub Status,Full Status,Status Text,Service,FaultMsg\n31/01/2020 12:00:00,8,0,8 : 0,Key,TRUE,FALSE\n"
        );

        Assert.Equal(
            ["WT22|31T12:00|>|8 : 0|Key|scheduled_maintenance"],
            LogOutcome.Of(Outcome.Plain, named: true, Scada, ("status_wt22_2020.csv", log)).Lines
        );
        Assert.Equal(
            "WT21",
            LogOutcome.Of(Outcome.Plain with { Turbine = "WT21" }, named: true, Scada, ("status.csv", log)).Events.Single().Turbine.Turbine
        );
        Assert.Contains(
            "--events TURBINE=FILE",
            Assert.Throws<InputException>(() => LogOutcome.Of(Outcome.Plain, named: true, Scada, ("status.csv", log))).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Picking_one_turbine_leaves_out_the_logs_of_the_others() =>
        Assert.Empty(
            LogOutcome
                .Of(
                    Outcome.Plain with
                    {
                        Turbine = "WT21",
                    },
                    named: true,
                    Scada,
                    ("log.csv", Utf8("# Turbine: WT22\nstart,end,code\n2020-01-31 12:00,2020-01-31 13:00,4\n"))
                )
                .Events
        );

    [Fact]
    public void A_bad_line_is_rejected_with_its_reason_and_the_rest_is_read()
    {
        var log =
            "turbine,start,end,code,text\nWT21,2020-01-31 12:00,2020-01-31 11:00,1,a\nWT21,soon,,2,b\n"
            + $"WT21,2020-01-31 12:00,,3,{new string('c', 2001)}\nWT21,2020-01-31 12:00,,4,d\n";

        var outcome = LogOutcome.Of(Outcome.Plain, named: true, ("log.csv", Utf8(log)));

        Assert.Equal(["WT21|31T12:00||4|d"], outcome.Lines);
        Assert.Collection(
            outcome.Rejections,
            reason => Assert.Contains("line 2: the end 2020-01-31T11:00:00Z is before the start", reason, StringComparison.Ordinal),
            reason => Assert.Contains("line 3: the start \"soon\" is not a time", reason, StringComparison.Ordinal),
            reason => Assert.Contains("line 4: the text is longer than the limit of 2000", reason, StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_status_column_gives_an_event_for_each_change_and_stays_telemetry()
    {
        var scada =
            "time,power,status code,status text\n2020-01-31 12:00,5,0,OK\n2020-01-31 12:10,5,0,OK\n2020-01-31 12:20,0,41.0,Trip\n"
            + "2020-01-31 12:30,0,41,Trip\n2020-01-31 12:40,5,20.5,OK\n";

        var outcome = LogOutcome.Of(Outcome.Plain, named: false, ("A.csv", Utf8(scada)));

        Assert.Equal(5, outcome.Samples);
        Assert.Equal(["A|31T12:00|>|0", "A|31T12:20|>|41"], outcome.Lines);
    }

    [Theory]
    [InlineData("wind/n/A/telemetry", "{'time':'2020-01-31T12:00Z','power_kw':0,'status_code':41}", "A|31T12:00|>|41")]
    [InlineData("wind/n/A/telemetry", "{'time':'2020-01-31T12:00Z','power_kw':0,'state':1,'fault_code':'E7'}", "A|31T12:00|>|E7")]
    [InlineData("kep", "{'values':[{'id':'n.A.StatusCode','v':41,'q':true,'t':1580472000000}]}", "A|31T12:00|>|41")]
    [InlineData(
        "kep",
        "{'values':[{'id':'n.A.StatusCode','v':41,'q':false,'t':1580472000000},{'id':'n.A.Power','v':5,'q':true,'t':1580472000000}]}",
        null
    )]
    [InlineData(
        "wind/n/A/event",
        "{'start':1580472000,'end':'2020-01-31T14:00+01:00','code':41,'category':'Forced outage','turbine':'B'}",
        "A|31T12:00|31T13:00|41||forced_outage"
    )]
    public void Messages_give_events(string topic, string payload, string? expected)
    {
        var result = Read(topic, payload);

        Assert.Empty(result.Problems);
        Assert.Equal(expected, result.Events.Select(one => LogOutcome.Show(one.Turbine, one.Event)).SingleOrDefault());
    }

    [Theory]
    [InlineData("{'code':1}", "\"start\" is missing")]
    [InlineData("{'start':1580472000}", "no code, text or category")]
    [InlineData("{'start':1580472000,'category':'exclude'}", "needs an end")]
    [InlineData("{'start':1580472000,'category':'exclude','end':'9999-01-01'}", "needs an end")]
    [InlineData("{'start':1580472000,'category':'forced'}", "is not one of full_performance,")]
    [InlineData("{'start':1580472000,'text':'\\ud800'}", "not valid Unicode")]
    [InlineData("[{'start':1580472000,'code':1},7]", "event 2: an event is a JSON object")]
    [InlineData("{'start':'2090-01-01','code':1}", "more than a year in the future")]
    public void A_bad_event_is_refused_with_its_reason(string payload, string reason) =>
        Assert.Contains(reason, Assert.Single(Read("wind/n/A/event", payload).Problems), StringComparison.Ordinal);

    [Theory]
    [InlineData("wind/{farm}/{turbine}/telemetry", "wind/+/+/event")]
    [InlineData("site/{turbine}", "site/+/event")]
    [InlineData("site/{turbine}/event", "site/+/event/event")]
    public void Events_have_a_topic_beside_that_of_the_telemetry(string telemetry, string filter) =>
        Assert.Equal(filter, PayloadParser.Topic(telemetry).ForEvents().Filter);

    [Fact]
    public void Any_events_come_back_from_a_file_and_from_JSON_as_they_were_written() => Seeded.Check(Event.Array[1, 20], 150, events =>
        {
            static string Cell(long? timeMs) => timeMs is { } known ? EventTime.Format(known) : "";
            var rows = events.Select(one =>
                $"A,{Cell(one.StartMs)},{Cell(one.EndMs)},{one.Code},{SafeText.ForCsv(one.Text)},"
                + $"{(one.Category == EventCategory.None ? "" : one.Category.Name())}"
            );
            var payload = new ArrayBufferWriter<byte>();
            EventJson.Write(payload, events);

            var fromFile = LogOutcome.Of(
                Outcome.Plain,
                named: true,
                ("log.csv", Utf8($"turbine,start,end,code,text,category\n{string.Join('\n', rows)}\n"))
            );

            Assert.Equal(events, fromFile.Events.Select(one => one.Event));
            Assert.Equal(
                events,
                new EventJson(Outcome.Plain, [])
                    .Read(payload.WrittenSpan, new NameParts("n", "A", null), Feed.NowMs)
                    .Events.Select(one => one.Event)
            );
        });

    private static MessageResult Read(string topic, string payload)
    {
        SourceOptions[] sources =
        [
            new(null, PayloadParser.Topic(TopicTemplate.Default), new ReadOptions()),
            Feed.Source("kep", "{farm}.{turbine}.{signal}"),
        ];
        return new SourceSet(sources, new Dictionary<string, string>()).Read(
            new Message(topic, Utf8(payload.Replace('\'', '"')), Feed.NowMs)
        );
    }
}
