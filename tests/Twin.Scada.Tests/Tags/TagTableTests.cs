using CsCheck;
using Twin.Core.Telemetry;
using Twin.Scada.Reading;
using static System.FormattableString;

namespace Twin.Scada.Tests.Tags;

/// <summary>Historians' tables, with a row for each tag and time.</summary>
public sealed class TagTableTests
{
    private const string Noon = "2020-01-31T12:00:00Z";

    [Theory]
    [InlineData("{0}.wind_speed", "{0}.power", "WT01", "WT02")]
    [InlineData("North/{0}/WNAC/WdSpd", "North/{0}/WTUR/W", "WTG_1", "WTG_2")]
    [InlineData(@"\\PI\Plant1.{0}.WindSpeed.PV", @"\\PI\Plant1.{0}.ActivePower.PV", "HMR_T01", "HMR_T02")]
    [InlineData("{0}_Amb_WindSpeed_Avg", "{0}_Grd_Prod_Pwr_Avg", "R80711", "R80721")]
    [InlineData("[default]North/{0}/Wind Speed", "[default]North/{0}/Active Power", "Alpha", "Beta")]
    [InlineData("ns=2;s={0}.Ws", "ns=2;s={0}.P", "A1", "A2")]
    [InlineData("WindSpeed.{0}", "ActivePower.{0}", "T1", "T2")]
    public void A_tag_names_its_turbine_and_its_signal(string wind, string power, string first, string second)
    {
        string Tag(string form, string turbine) => form.Replace("{0}", turbine, StringComparison.Ordinal);

        var two = Outcome.Of(Table((Tag(wind, first), 7), (Tag(wind, second), 8), (Tag(power, first), 500), (Tag(power, second), 700)));
        var one = Outcome.Of(Table((Tag(wind, first), 7), (Tag(power, first), 500)));

        Assert.Equal([$"{first} {Noon} wind_speed_ms=7 power_kw=500", $"{second} {Noon} wind_speed_ms=8 power_kw=700"], two.Lines);
        Assert.Equal([two.Lines[0]], one.Lines);
    }

    [Theory]
    [InlineData("WT01", "WT02")]
    [InlineData("Alpha", "Beta")]
    public void Look_alikes_parts_and_the_site_are_no_turbines(string first, string second)
    {
        var outcome = Outcome.Of(
            Table(
                ("North.ActivePower", 1200),
                ("North.Meter.Power", 1190),
                ("North.Met.AmbientTemp", 4),
                ($"North.{first}.Reactive.Power", 30),
                ($"North.{first}.Pump.Power", 3),
                ($"North.{first}.Gearbox.T1.Pressure", 60),
                ($"North.{first}.WindSpeed", 7),
                ($"North.{first}.Power", 500),
                ($"North.{second}.WindSpeed", 8),
                ($"North.{second}.Power", 700)
            )
        );

        Assert.Equal(
            [$"{first} {Noon} wind_speed_ms=7 power_kw=500", $"{second} {Noon} wind_speed_ms=8 power_kw=700"],
            outcome.Lines.Order().Select(line => line.Replace(" temperature_c=4", ""))
        );
        Assert.Contains("these tags are not read: \"North.ActivePower\"", outcome.Notes);
    }

    [Fact]
    public void A_mast_serves_the_turbines_that_lack_a_wind() =>
        Assert.Equal([9, 9], Outcome.Of(Table(("Met.WindSpeed", 9), ("WT1.Power", 1), ("WT2.Power", 2))).Values(Signal.WindSpeedMs));

    [Theory]
    [InlineData("turbine,signal,time,value\nA,wind_speed,@,7\nA,power,@,500", "A")]
    [InlineData("variable;timestamp;val\nwind speed;@;7,0\npower;@;500,0", "T1")]
    [InlineData("id,name,time,value\n1,wind_speed,@,7\n2,power,@,500", "T1")]
    [InlineData("_time,_value,_field,_measurement,device\n@,7,wind_speed,scada,A\n@,500,power,scada,A", "A")]
    [InlineData("ts,asset,what,unit,quality,value\n@,A,wind_speed,km/h,Good,25.2\n@,A,power,MW,Good,0.5\n@,A,energy,kWh,Good,83", "A")]
    [InlineData("time,tag,stat,value\n@,WT1.WindSpeed,max,12\n@,WT1.WindSpeed,avg,7\n@,WT1.Power,min,3\n@,WT1.Power,avg,500", "WT1")]
    [InlineData(
        "tagpath,intvalue,floatvalue,dataintegrity,t_stamp\nwt1/windspeed,,7,192,1580472000000\nwt1/power,,500,192,1580472000000",
        "wt1"
    )]
    [InlineData("DateTime,TagName,Value,vValue,Quality,QualityDetail\n@,WT1_WindSpeed,7,7,0,192\n@,WT1_Power,500,500,0,192", "WT1")]
    [InlineData("time,tag,value\n@,WT1.State,Running\n@,WT1.WindSpeed,7\n@,WT1.Power,500", "WT1")]
    [InlineData("{'time':'@','tag':'WT1.WindSpeed','value':7}\n{'time':'@','tag':'WT1.Power','value':500}\n", "WT1")]
    public void The_usual_columns_of_historians_need_no_flag(string text, string turbine) =>
        Assert.Equal([$"{turbine} {Noon} wind_speed_ms=7 power_kw=500"], Outcome.Of(text.Replace("@", Noon).Replace('\'', '"')).Lines);

    [Theory]
    [InlineData("Good", "Bad_CommFailure")]
    [InlineData("192", "0")]
    [InlineData("0", "2147483648")]
    [InlineData("0x00000000", "0x40000000")]
    [InlineData("true", "false")]
    public void A_value_of_bad_quality_is_missing(string good, string bad)
    {
        var outcome = Outcome.Of($"tag,time,value,quality\nT1.Power,2020-01-31 12:00,0,{bad}\nT1.Power,2020-01-31 12:10,500,{good}\n");

        Assert.Equal([double.NaN, 500], outcome.Values(Signal.PowerKw));
        Assert.Contains("left out: 1", outcome.Notes);
    }

    [Theory]
    [InlineData("X2")]
    [InlineData("*.X2")]
    [InlineData("WT01.X2")]
    public void A_map_names_a_tag_with_or_without_its_turbine(string tag)
    {
        var text = Table(("WT01.X1", 7), ("WT01.X2", 0.5), ("WT02.X2", 0.7));

        Assert.Equal(
            [$"WT01 {Noon} power_kw=500", $"WT02 {Noon} power_kw=700"],
            Outcome.Of(text, Outcome.Mapping($"power_kw={tag} [MW]")).Lines
        );
        Assert.Contains("no tag is a known signal. Its tags are \"WT01.X1\"", Outcome.Refusal(text));
        Assert.Contains("has no tag \"X9\" for power_kw", Outcome.Refusal(text, Outcome.Mapping("power_kw=X9")));
    }

    [Fact]
    public void Flags_name_columns_whose_titles_say_nothing() =>
        Assert.Equal(
            [500],
            Outcome
                .Of($"time,a,b\n{Noon},17,500\n{Noon},18,7\n", Outcome.Mapping("power_kw=17") with { TagColumn = "a", ValueColumn = "b" })
                .Values(Signal.PowerKw)
        );

    [Fact]
    public void A_column_of_values_that_the_map_names_is_a_signal() =>
        Assert.Equal(["A", "B"], Outcome.Of($"time,name,value\n{Noon},A,1\n{Noon},B,2\n", Outcome.Mapping("power_kw=value")).Turbines);

    [Fact]
    public void The_turbine_flag_picks_among_the_tags() =>
        Assert.Equal(
            [2],
            Outcome.Of(Table(("WT1.Power", 1), ("WT2.Power", 2)), Outcome.Plain with { Turbine = "WT2" }).Values(Signal.PowerKw)
        );

    [Fact]
    public void Each_tag_passes_through_the_repeated_hour_on_its_own()
    {
        string[] clocks = ["02:00", "02:30", "02:00", "02:30"];
        var rows = clocks.SelectMany(
            (clock, row) => new[] { $"T1.Power,2020-10-25 {clock},{row}", $"T1.WindSpeed,2020-10-25 {clock},{row}" }
        );

        var outcome = Outcome.Of(string.Join('\n', rows.Prepend("tag,time,value")), Outcome.Plain with { TimeZone = "Europe/Paris" });

        Assert.Equal([0, 1, 2, 3], outcome.Values(Signal.PowerKw));
        Assert.Equal([0, 1, 2, 3], outcome.Values(Signal.WindSpeedMs));
    }

    [Fact]
    public void Doubtful_tables_are_named()
    {
        Assert.Contains("replace another of the same tag and time: 1", Outcome.Of(Table(("power", 1), ("power", 2))).Notes);
        Assert.Contains(
            "changes from \"kW\" to \"MW\"",
            Outcome.Refusal("tag,time,value,units\npower,2020-01-31 12:00,500,kW\npower,2020-01-31 12:10,0.5,MW\n")
        );
        Assert.Contains("no rows of data", Outcome.Refusal(Table()));
        Assert.Contains("column of tags, \"tag\", is empty", Outcome.Refusal(Table(("", 1))));
        Assert.Contains(
            "not those of OPC",
            Outcome.Of("tag,time,value,quality\npower,2020-01-31 12:00,5,1\npower,2020-01-31 12:10,0,3\n").Notes
        );
    }

    [Fact]
    public void Too_many_tags_or_turbines_are_refused()
    {
        Assert.Contains(
            "limit of 100000 tags",
            Outcome.Refusal(Table([.. Enumerable.Range(0, Limits.Tags + 1).Select(number => ($"x{number}", 1.0))]))
        );
        Assert.Contains(
            "limit of 10000 turbines",
            Outcome.Refusal(Table([.. Enumerable.Range(0, Limits.Turbines + 1).Select(number => ($"T{number}.Power", 1.0))]))
        );
    }

    [Fact]
    public void Rows_in_any_order_give_the_samples_of_the_table_with_columns()
    {
        var cases =
            from values in Gen.Select(Gen.Int[0, 25], Gen.Int[0, 2000]).Array[2, 60]
            from order in Gen.Shuffle(Enumerable.Range(0, 2 * values.Length).ToArray())
            select (values, order);

        Seeded.Check(cases, 100, one =>
        {
            var rows = one
                .values.Select(
                    (value, row) => (Turbine: $"WT{row % 3}", Time: 1_580_472_000 + (600 * row), Wind: value.Item1, Power: value.Item2)
                )
                .ToList();
            var wide = rows.Select(row => $"{row.Turbine},{row.Time},{row.Wind},{row.Power}").Prepend("turbine,time,wind_speed,power");
            var tagged = rows.SelectMany(row =>
                    new[] { $"{row.Turbine}.wind_speed,{row.Time},{row.Wind}", $"{row.Turbine}.power,{row.Time},{row.Power}" }
                )
                .ToList();

            var outcome = Outcome.Of(string.Join('\n', one.order.Select(at => tagged[at]).Prepend("tag,time,value")));

            Assert.Equal(Outcome.Of(string.Join('\n', wide)).Lines.Order(), outcome.Lines.Order());
        });
    }

    [Fact]
    public void The_last_value_of_each_signal_and_time_wins_however_the_runs_are_cut()
    {
        var value = Gen.Select(Gen.OneOf("A", "B"), Gen.Long[0, 9], Gen.OneOf(Signal.PowerKw, Signal.WindSpeedMs), Gen.Double[0, 9]);

        Seeded.Check(Gen.Select(value.Array[0, 80], Gen.Int[1, 30]), 200, one =>
        {
            var expected = new Dictionary<(string, long, Signal), double>();
            var joined = new Dictionary<(string, long, Signal), double>();
            using var joiner = new SampleJoiner(one.Item2);
            foreach (var (turbine, timeMs, signal, reading) in one.Item1)
            {
                expected[(turbine, timeMs, signal)] = reading;
                joiner.Add(new TurbineId("north", turbine), timeMs, signal, reading);
            }

            joiner.Finish(
                (TurbineId id, in Sample sample) =>
                {
                    foreach (var signal in Signals.All)
                    {
                        if (!double.IsNaN(sample[signal]))
                        {
                            joined[(id.Turbine, sample.TimeMs, signal)] = sample[signal];
                        }
                    }
                }
            );

            Assert.Equal(expected, joined);
        });
    }

    private static string Table(params (string Tag, double Value)[] rows) =>
        string.Join('\n', rows.Select(row => Invariant($"{row.Tag},{Noon},{row.Value}")).Prepend("tag,time,value"));
}
