namespace Twin.Scada.Tests.Columns;

public sealed class ColumnGroupTests
{
    private const string Noon = "2020-01-31T12:00:00Z";
    private const string InWatts =
        $"time,A01_WindSpeed Avg. (1),A02_WindSpeed Avg. (2),A01_Power Avg. (3) [W],A02_Power Avg. (4) [W]\n{Noon},5,6,100,200";

    [Theory]
    [InlineData(
        "PCTimeStamp,TB01_Ambient WindSpeed Avg. (1),TB02_Ambient WindSpeed Avg. (2),TB01_Grid Production Power Avg. "
            + "(3),TB02_Grid Production Power Avg. (4)",
        "TB01",
        "TB02"
    )]
    [InlineData(
        "PCTimeStamp,\"WTG01_Wind speed, Average (1)\",\"WTG02_Wind speed, Average (2)\",\"WTG01_Power, "
            + "Average (3)\",\"WTG02_Power, Average (4)\"",
        "WTG01",
        "WTG02"
    )]
    [InlineData("time,Wind speed (1),Wind speed (2),Power (1),Power (2)", "1", "2")]
    [InlineData(
        "time,Hill Farm T01 Wind speed,Hill Farm T02 Wind speed,Hill Farm T01 Power,Hill Farm T02 Power",
        "Hill Farm T01",
        "Hill Farm T02"
    )]
    [InlineData("time,K1_WindSpeed,L1_WindSpeed,K1_Power,L1_Power", "K1", "L1")]
    [InlineData("time,ws_000,ws_001,pow_000,pow_001", "000", "001")]
    [InlineData("时间,1#风机风速,2#风机风速,1#风机有功功率,2#风机有功功率", "1", "2")]
    [InlineData("time,Wind speed,Wind speed.1,Power,Power.1\n,T01,T02,T01,T02", "T01", "T02")]
    public void A_vendors_groups_are_turbines(string header, string first, string second) =>
        Assert.Equal(
            [$"{first} {Noon} wind_speed_ms=5 power_kw=100", $"{second} {Noon} wind_speed_ms=6 power_kw=200"],
            Outcome.Of($"{header}\n{Noon},5,6,100,200").Lines
        );

    [Fact]
    public void Electrical_phases_are_neither_turbines_nor_the_power() =>
        Assert.Equal([$"T1 {Noon} wind_speed_ms=5"], Outcome.Of($"time,Wind speed,Power L1,Power L2,Power L3\n{Noon},5,33,33,33").Lines);

    [Fact]
    public void A_phase_in_the_row_of_units_is_not_the_power() =>
        Assert.Equal([$"T1 {Noon} wind_speed_ms=5"], Outcome.Of($"time,Wind speed,Power\n,,L1\n{Noon},5,33").Lines);

    [Fact]
    public void A_star_passes_over_phases_but_not_turbines_in_row_L() =>
        Assert.Equal(["K1", "L1"], Outcome.Of($"time,K1_X,K1_L1_X,L1_X\n{Noon},100,33,200", Outcome.Mapping("power_kw=*_X")).Turbines);

    [Fact]
    public void The_letter_of_a_label_is_no_unit() =>
        Assert.Equal(
            [$"W01 {Noon} power_kw=100 temperature_c=4", $"F-2 {Noon} power_kw=200 temperature_c=5"],
            Outcome.Of($"time,W01_Power,W01_AmbientTemp,F-2 Power,F-2 AmbientTemp\n{Noon},100,4,200,5").Lines
        );

    [Theory]
    [InlineData("WTG01_WindSpeed,WTG02_WindSpeed", "WTG01,WTG02")]
    [InlineData("HD01_Ambient WindSpeed Avg. (1),HD02_Ambient WindSpeed Avg. (2)", "HD01,HD02")]
    [InlineData("Kelmarsh 1 Power (kW),Kelmarsh 2 Power (kW)", "Kelmarsh 1,Kelmarsh 2")]
    [InlineData("Avg_Windspeed1,Avg_Windspeed2", "T1")]
    public void One_signal_makes_turbines_where_its_labels_are_no_sensors(string names, string turbines) =>
        Assert.Equal(turbines.Split(','), Outcome.Of($"time,{names}\n{Noon},5,6").Turbines);

    [Fact]
    public void A_turbine_without_a_power_keeps_its_wind() =>
        Assert.Equal(
            $"T3 {Noon} wind_speed_ms=7",
            Outcome.Of($"time,T1_Power,T1_WindSpeed,T2_Power,T2_WindSpeed,T3_WindSpeed\n{Noon},100,5,200,6,7").Lines[^1]
        );

    [Fact]
    public void A_masts_air_serves_every_turbine() =>
        Assert.Equal(
            [$"T1 {Noon} power_kw=100 pressure_hpa=981", $"T2 {Noon} power_kw=200 pressure_hpa=981"],
            Outcome.Of($"time,T1_Power,T2_Power,Farm 1 Power,MET01_AirPressure\n{Noon},100,200,300,981").Lines
        );

    [Fact]
    public void A_header_of_thousands_of_names_with_spaces_is_cut_at_its_commas()
    {
        var counters = Enumerable.Range(3, 4000).ToList();
        var header =
            "PCTimeStamp,WTG01_Power Avg. (1),WTG02_Power Avg. (2)"
            + string.Concat(counters.Select(number => $",WTG01_Hours of counter {number} Avg. ({number})"));

        Assert.Equal(
            [$"WTG01 {Noon} power_kw=100", $"WTG02 {Noon} power_kw=200"],
            Outcome.Of($"{header}\n{Noon},100,200,{string.Join(',', counters)}").Lines
        );
    }

    [Fact]
    public void A_star_in_the_map_stands_for_each_turbines_label() =>
        Assert.Equal(
            [$"A01 {Noon} wind_speed_ms=5 power_kw=100", $"A02 {Noon} wind_speed_ms=6 power_kw=200"],
            Outcome.Of(InWatts, Outcome.Mapping("power_kw=*_Power Avg. [kW]")).Lines
        );

    [Fact]
    public void A_star_passes_over_look_alikes() =>
        Assert.Equal(
            [$"North {Noon} power_kw=100", $"South {Noon} power_kw=200"],
            Outcome.Of($"time,North_X,North_Reactive_X,South_X\n{Noon},100,7,200", Outcome.Mapping("power_kw=*_X")).Lines
        );

    [Fact]
    public void One_turbines_mapped_power_comes_with_its_own_wind()
    {
        var outcome = Outcome.Of(InWatts, Outcome.Mapping("power_kw=A02_Power Avg. [kW]"));

        Assert.Equal([$"T1 {Noon} wind_speed_ms=6 power_kw=200"], outcome.Lines);
        Assert.Contains("only the columns of \"A02\"", outcome.Notes);
    }
}
