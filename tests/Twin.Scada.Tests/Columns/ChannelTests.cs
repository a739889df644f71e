using System.Buffers;
using CsCheck;
using Twin.Core;
using Twin.Core.Telemetry;
using Twin.Scada.Payloads;
using Twin.Scada.Reading;
using Twin.Scada.Sparkplug;
using Twin.Scada.Vocabulary;
using static System.FormattableString;

namespace Twin.Scada.Tests.Columns;

public sealed class ChannelTests
{
    [Theory]
    [InlineData(
        "gear_oil",
        "Gost_avg|Gear oil temperature (°C)|Gear_Oil_Temp_Avg|wtc_GeOilTmp_mean|"
            + "WTRM.TrmTmpGbxOil|WTRM1.GbxOilTmp.mag.f|Getriebeöltemperatur [°C]|Temp. Getriebeoel"
    )]
    [InlineData(
        "gear_oil",
        "Gearbox_oil_sump_temperature|GearOilTemp|Gear oil (°C)|齿轮箱油温|gear_oil_temperature_c|Gearbox Oil Temperature 10 min avg"
    )]
    [InlineData("gear_oil_inlet", "Gear oil inlet temperature (°C)")]
    [InlineData("gear_bearing_1", "Gb1t_avg|Gearbox_bearing_1_temperature|Temperatur Getriebelager 1")]
    [InlineData("gear_hss_bearing", "HSS bearing temp|Gearbox high speed bearing temperature")]
    [InlineData("generator_bearing_2", "Db2t_avg|Gen_Bear2_Temp_Avg|Generatorlager 2 Temperatur|Generator Bearing 2 Temp. Avg. (1234)")]
    [InlineData("generator_bearing_rear", "Generator bearing rear temperature (°C)")]
    [InlineData("generator_bearing_nde", "Generator NDE Bearing Temp|wtc_GenBeGTm_mean|Generator bearing non-drive end temperature")]
    [InlineData("stator", "Dst_avg|Generator_stator_temperature|WGEN.GnTmpSta|Statortemperatur|Wicklungstemperatur")]
    [InlineData("stator_1", "Stator temperature 1 (°C)|Gen_Phase1_Temp_Avg|Stator temp. 1")]
    [InlineData("stator_c", "Generator winding temp phase C")]
    [InlineData("main_bearing", "Rbt_avg|Rotor bearing temp (°C)|wtc_MainBTmp_mean|Hauptlagertemperatur|WTRM.TrmTmpShfBrg")]
    [InlineData("front_bearing", "Front bearing temperature (°C)|Front bearing temp.")]
    [InlineData(
        "nacelle",
        "Yt_avg|Nacelle temperature (°C)|Nac_Temp_Avg|Gondeltemperatur|wtc_NacelTmp_mean|WNAC.IntlTmp|nacelle_temperature_c"
    )]
    [InlineData("hydraulic_oil", "Hyd_Oil_Temp_Avg|Hydrauliköl Temperatur")]
    [InlineData("transformer_hv_phase_1", "HVTrafo_Phase1_Temp_Avg")]
    [InlineData("top_box", "Temp. top box (°C)")]
    [InlineData("my_own_thing_7", "my_own_thing_7_temperature_c|MY_OWN_THING_7_Temperature_C")]
    [InlineData(
        null,
        "Gost_min|Gost_max|Gost_std|Gear oil temperature, Max (°C)|Gear oil temperature, "
            + "StdDev (°C)|Gear_Oil_Temp_Min|wtc_GeOilTmp_stddev|gear_oil_max_temperature_c"
    )]
    [InlineData(
        null,
        "Ot_avg|Nacelle ambient temperature (°C)|Amb_Temp_Avg|Außentemperatur|ambient_temperature_c|"
            + "air_temperature_c|temperature_c|T01_temperature_c|dew_point_temperature_c"
    )]
    [InlineData(
        null,
        "Gear oil temperature setpoint|Getriebeöltemperatur Sollwert|Gear oil temperature alarm|"
            + "Gear oil pressure|Generator speed|DST|Temperature 1|Nacelle position (°)|Pitch C|Gear oil"
    )]
    public void Names_are_read_as_their_component(string? channel, string names) =>
        Assert.All(names.Split('|'), name => Assert.Equal((name, channel), (name, ChannelName.Read(name)?.Channel)));

    [Fact]
    public void Whatever_is_read_as_a_channel_reads_back_from_its_key_and_no_name_throws()
    {
        string[] words = [.. ChannelWords.All.Keys, "1", "02", "max", "°F", "(K)", "ambient", "T01", "\u0000", "İ", "_temperature_c"];
        var found = 0;
        Seeded.Check(
            Gen.Select(Gen.OneOf(words).Array[0, 4], Gen.OneOf(" ", "_", "", "."), Gen.OneOf("temp", "temperature_c", "°C")),
            3000,
            name =>
            {
                if (ChannelName.Read(string.Join(name.Item2, [.. name.Item1, name.Item3])) is { } meaning)
                {
                    found++;
                    Assert.Equal(meaning.Channel, ChannelName.Read(Channels.KeyOf(meaning.Channel))?.Channel);
                }
            }
        );
        Assert.InRange(found, 500, int.MaxValue);
    }

    [Fact]
    public void Units_are_converted_and_a_bad_cell_costs_only_itself()
    {
        var outcome = Outcome.Of(
            """
            time,power_kw,Gear oil temp [°F],Stator temperature (K),Main bearing temp,Nacelle temp
            2020-01-01 00:00,500,140,353.15,303.15,99
            2020-01-01 00:10,600,error,-999,304.15,850
            2020-01-01 00:20,,122,,,
            """
        );

        Assert.Equal(
            ["T1 0 gear_oil=60 stator=80 main_bearing=30 nacelle=99", "T1 10 main_bearing=31 nacelle=850", "T1 20 gear_oil=50"],
            Lines(outcome.Rows)
        );
        Assert.Equal(
            [500, 600, double.NaN],
            outcome.Rows.Where(row => !row.Sample.IsOnlyChannels).Select(row => row.Sample[Signal.PowerKw])
        );
        Assert.Empty(outcome.Rejections);
    }

    [Theory]
    [InlineData("time,WT01 Power,WT01 Wind speed,WT01 Gear oil temp,WT02 Power,WT02 Wind speed,WT02 Gear oil temp\n@,1,5,61,2,6,62")]
    [InlineData("time,WT01_gear_oil_temperature_c,WT02_gear_oil_temperature_c\n@,61,62")]
    [InlineData("time,turbine,Gost_avg,Gost_max\n@,WT01,61,70\n@,WT02,62,70")]
    [InlineData("time,tag,value\n@,North/WT01/GearOilTemp,61\n@,North/WT02/GearOilTemp,62")]
    [InlineData("time,tag,value,unit\n@,WT01.Power,1,kW\n@,WT01.GearOilTemp,141.8,°F\n@,WT02.Power,2,kW\n@,WT02.GearOilTemp,143.6,°F")]
    [InlineData("time,turbine,tag,value\n@,WT01,Gost_avg,61\n@,WT02,Gost_avg,62")]
    [InlineData("time,WT01,WT02\n@,61,62", "gear_oil_temperature_2020.csv")]
    public void Every_layout_gives_each_turbine_its_own(string table, string file = "export.csv") =>
        Assert.Equal(
            ["WT01 0 gear_oil=61", "WT02 0 gear_oil=62"],
            Lines(
                Outcome
                    .OfBytes(
                        System.Text.Encoding.UTF8.GetBytes(table.Replace("@", "2020-01-01 00:00", StringComparison.Ordinal)),
                        name: file
                    )
                    .Rows
            )
        );

    [Fact]
    public void The_map_names_a_column_switches_one_off_and_must_be_met()
    {
        const string table = "time,power_kw,TT_4711,Gear oil temp,Stator temp\n2020-01-01 00:00,1,1400,55,70";

        Assert.Equal(
            ["T1 0 gear_oil=60"],
            Lines(Outcome.Of(table, Outcome.Mapping("gear_oil_temperature_c=TT_4711 [0.1 F]", "stator_temperature_c=")).Rows)
        );
        Assert.Contains(
            "has no column \"TT_1\" for gear_oil_temperature_c",
            Outcome.Refusal(table, Outcome.Mapping("gear_oil_temperature_c=TT_1")),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("site/Alpha.csv", "site-heat/Alpha.csv", "Alpha")]
    [InlineData("Alpha.csv", "Alpha_temperatures.csv", "Alpha")]
    [InlineData("WT01/scada.csv", "WT01/temperatures.csv", "WT01")]
    public void A_file_of_temperatures_joins_its_turbine_and_needs_none_of_the_mapped_signals(
        string signals,
        string temperatures,
        string turbine
    )
    {
        using var folder = new TempFolder();
        Directory.CreateDirectory(Path.GetDirectoryName(folder.PathOf(signals))!);
        Directory.CreateDirectory(Path.GetDirectoryName(folder.PathOf(temperatures))!);
        folder.Write(signals, "time,X1,wind speed\n2020-01-01 00:00,500,7");
        folder.Write(temperatures, "time,X2\n2020-01-01 00:00,61");

        var outcome = Outcome.OfPath(folder.Path, Outcome.Mapping("power_kw=X1", "gear_oil_temperature_c=X2"));

        Assert.Equal([$"{turbine} 0 gear_oil=61"], Lines(outcome.Rows));
        Assert.Equal([turbine], outcome.Rows.Where(row => !row.Sample.IsOnlyChannels).Select(row => row.Id.Turbine));
    }

    [Fact]
    public void A_mapped_column_that_no_file_has_is_refused()
    {
        using var folder = new TempFolder();
        string[] paths =
        [
            folder.Write("a.csv", "time,power_kw\n2020-01-01 00:00,5"),
            folder.Write("b.csv", "time,power_kw\n2020-01-01 00:00,5"),
        ];
        var options = Outcome.Mapping("gear_oil_temperature_c=X2");

        var error = Assert.Throws<InputException>(() =>
            new RecordFiles(options with { Files = FileNameSearch.Of(paths, options) }, new LogOutcome(), _ => { }).Read(paths, [])
        );

        Assert.Equal("No file has a column \"X2\" for gear_oil_temperature_c.", error.Message);
    }

    [Theory]
    [InlineData("wind/{farm}/{turbine}", null, "wind/n/T1", "{'time':@,'power_kw':5,'gear_oil_temperature_c':61}")]
    [InlineData("wind/{farm}/{turbine}", null, "wind/n/T1", "{'time':@,'gearbox':{'oil_temp_f':141.8},'stator_temperature_c':'n/a'}")]
    [InlineData("wind/{farm}/{turbine}", null, "wind/n/T1", "{'time':@,'GearOilTemp':{'value':334.15,'unit':'K'}}")]
    [InlineData("site/{farm}/{turbine}/{signal}", null, "site/n/T1/GearOilTemp", "{'ts':@,'value':61}")]
    [InlineData(
        "gw",
        "{farm}.{turbine}.{signal}",
        "gw",
        "{'timestamp':@,'values':[{'id':'n.T1.Gost_avg','v':61,'q':true,'t':@},{'id':'n.T1.Dst_avg','v':0,'q':false,'t':@}]}"
    )]
    [InlineData("telegraf/{farm}", null, "telegraf/n", "scada,turbine=T1 GearOilTemp=61 @000000")]
    [InlineData(
        "opc/{farm}",
        null,
        "opc/n",
        "{'MessageType':'ua-data','Messages':[{'DataSetWriterName':'T1','Timestamp':@,'Payload':{'GearOilTemp':{'Value':61}}}]}"
    )]
    public void Every_payload_form_carries_them(string filter, string? names, string topic, string payload)
    {
        var feed = new Feed(Feed.Source(filter, names)).Send(topic, payload);

        Assert.Equal(["T1 0 gear_oil=61"], Lines(feed.Samples));
        Assert.Empty(feed.Problems);
        Assert.Contains(feed.Reader.Watch.Report(Feed.NowMs).TagsTaken, tag => tag.Signal == "gear_oil_temperature_c");
    }

    [Fact]
    public void Sparkplug_names_them_in_a_birth_and_a_null_ends_one()
    {
        const ulong later = Feed.StartMs + 600_000;
        Metric[] born =
        [
            new()
            {
                Name = "ActivePower",
                Alias = 1,
                Type = MetricType.Double,
                DoubleValue = 5,
                Timestamp = Feed.StartMs,
            },
            new()
            {
                Name = "Gearbox/OilTemp",
                Alias = 2,
                Type = MetricType.Double,
                DoubleValue = 61,
                Timestamp = Feed.StartMs - 7_200_000,
            },
        ];
        var birth = new SparkplugPayload { Timestamp = Feed.StartMs, Seq = 1 };
        birth.Metrics.AddRange(born);
        var data = new SparkplugPayload
        {
            Timestamp = later,
            Seq = 2,
            Metrics =
            {
                new Metric
                {
                    Alias = 2,
                    IsNull = true,
                    Timestamp = later,
                },
            },
        };

        var feed = new Feed(Feed.Source("spBv1.0/#"))
            .Send("spBv1.0/n/DBIRTH/edge/T1", birth.ToBytes())
            .Send("spBv1.0/n/DDATA/edge/T1", data.ToBytes());

        Assert.Equal(["T1 0 gear_oil=61", "T1 0 gear_oil=61", "T1 10 gear_oil=NaN"], Lines(feed.Samples));
        Assert.Equal(Feed.StartMs, feed.Samples.Where(one => one.Sample.Channels is not null).ElementAt(1).Sample.TimeMs);
        Assert.All(feed.Samples, one => Assert.True(one.Sample.Hold.OnChange));
    }

    [Fact]
    public void Two_tags_of_one_channel_do_not_take_turns_and_the_map_comes_first()
    {
        var feed = new Feed(Feed.Source("s/{turbine}/{signal}", read: Outcome.Mapping("stator_temperature_c=TT9 [x0.1]")));
        foreach (var (tag, value) in new[] { ("gear_oil_temperature_c", 61), ("GearOilTemp", 99), ("TT9", 700), ("StatorTemp", 99) })
        {
            feed.Send($"s/T1/{tag}", Invariant($"{{'ts':@,'value':{value}}}"));
        }

        Assert.Equal(["T1 0 gear_oil=61", "T1 0 stator=70"], Lines(feed.Samples));
    }

    [Fact]
    public void A_row_of_temperatures_is_written_and_read_back_as_no_sample()
    {
        var payload = new ArrayBufferWriter<byte>();
        PayloadWriter.Write(payload, [new Sample(Feed.StartMs) { Channels = [new("gear_oil", 61.25), new("überlager_2", -3)] }]);

        var feed = new Feed(Feed.Source("w/{turbine}")).Send("w/T1", payload.WrittenSpan.ToArray());

        Assert.Equal(["T1 0 gear_oil=61.25 überlager_2=-3"], Lines(feed.Samples));
        Assert.True(Assert.Single(feed.Samples).Sample.IsOnlyChannels);
    }

    // Each sample with temperatures as its turbine, its minute of the hour, and those.
    private static IEnumerable<string> Lines(IEnumerable<(TurbineId Id, Sample Sample)> rows) =>
        rows.Where(row => row.Sample.Channels is not null)
            .Select(row =>
                Invariant($"{row.Id.Turbine} {row.Sample.TimeMs / EventTime.MinuteMs % 60} ")
                + string.Join(' ', row.Sample.Channels!.Select(value => Invariant($"{value.Channel}={value.Celsius}")))
            );
}
