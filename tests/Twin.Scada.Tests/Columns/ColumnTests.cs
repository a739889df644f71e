using Twin.Core.Telemetry;
using Twin.Scada.Reading;

namespace Twin.Scada.Tests.Columns;

public sealed class ColumnTests
{
    private const string Noon = "2020-01-31T12:00:00Z";

    [Theory]
    [InlineData( // Kaggle's T1
        "Date/Time,LV ActivePower (kW),Wind Speed (m/s),Theoretical_Power_Curve (KWh),Wind Direction (°)\n"
            + "31 01 2020 12:00,380.5,5.3,416.3,260",
        "T1 2020-01-31T12:00:00Z wind_speed_ms=5.3 power_kw=380.5 wind_direction_deg=260"
    )]
    [InlineData( // Vestas, as EDP publishes it
        "Turbine_ID;Timestamp;Gen_RPM_Avg;Nac_Temp_Avg;Rtr_RPM_Avg;Amb_WindSpeed_Max;Amb_WindSpeed_Avg;"
            + "Amb_WindSpeed_Std;Amb_WindDir_Relative_Avg;Amb_WindDir_Abs_Avg;Amb_Temp_Avg;Prod_LatestAvg_TotActPwr;"
            + "Blds_PitchAngle_Avg;Grd_Prod_PsblePwr_Avg;Grd_Prod_Pwr_Avg;Amb_WindSpeed_Est_Avg;Nac_Direction_Avg\n"
            + "T07;2020-01-31T12:00:00+00:00;1249;28;11.1;9;5.3;0.9;-12.4;206;18;63416;-1.7;390;380.5;5.1;218",
        "T07 2020-01-31T12:00:00Z wind_speed_ms=5.3 power_kw=380.5 wind_speed_std_ms=0.9 wind_direction_deg=206 "
            + "nacelle_position_deg=218 vane_deg=-12.4 pitch_deg=-1.7 rotor_rpm=11.1 temperature_c=18"
    )]
    [InlineData( // Siemens
        "TimeStamp,StationId,wtc_AcWindSp_min,wtc_AcWindSp_mean,wtc_ActPower_endvalue,wtc_ActPower_mean,"
            + "wtc_PowerRef_endvalue,wtc_NacelTmp_mean,wtc_ScYawPos_mean,wtc_MainSRpm_mean\n2020-01-31 12:00:00,2304510,3,"
            + "5.3,12,380.5,2300,25,218,11.1",
        "2304510 2020-01-31T12:00:00Z wind_speed_ms=5.3 power_kw=380.5 nacelle_position_deg=218 rotor_rpm=11.1"
    )]
    [InlineData( // OpenOA
        "time,asset_id,WTUR_W,WMET_HorWdSpd,WMET_EnvTmp\n2020-01-31 12:00:00,R1,380.5,5.3,4",
        "R1 2020-01-31T12:00:00Z wind_speed_ms=5.3 power_kw=380.5 temperature_c=4"
    )]
    [InlineData( // SDWPF, whose Wdir is relative to the nacelle
        "TurbID,Day,Tmstamp,Wspd,Wdir,Etmp,Itmp,Ndir,Pab1,Pab2,Pab3,Prtv,Patv\n1,2,00:10,5.3,-3.99,30.7,41.8,125.9,1,2,3,-0.25,380.5",
        "1 2000-01-02T00:10:00Z wind_speed_ms=5.3 power_kw=380.5 nacelle_position_deg=125.9 vane_deg=-3.99 pitch_deg=1 temperature_c=30.7"
    )]
    [InlineData( // Aventa
        "Datetime,RotorSpeed,GeneratorSpeed,GeneratorTemperature,WindSpeed,PowerOutput,SpeiseSpannung,StatusAnlage,"
            + "MaxWindHeute,offsetWindDirection,PitchDeg\n2020-01-31 12:00:01.250,41,490,30,5.3,3.5,27,10,9,-4,14",
        "T1 2020-01-31T12:00:01.250Z wind_speed_ms=5.3 power_kw=3.5 vane_deg=-4 pitch_deg=14 rotor_rpm=41"
    )]
    [InlineData( // Campbell TOA5
        "\"TOA5\",\"Mast\",\"CR1000\",\"1234\",\"CR1000.Std.32\",\"CPU:mast.CR1\",\"5521\",\"Table10\"\n"
            + "\"TIMESTAMP\",\"RECORD\",\"WS_2\",\"WS_1\",\"WindDir_D1_WVT\",\"AirTC_Avg\",\"PTemp_C\",\"BP\"\n"
            + "\"TS\",\"RN\",\"meters/second\",\"knots\",\"Deg\",\"Deg C\",\"Deg C\",\"kPa\"\n"
            + "\"\",\"\",\"Max\",\"Avg\",\"WVc\",\"Avg\",\"Smp\",\"Smp\"\n\"2020-01-31 12:00:00\",0,12,9,260,\"NAN\",21,98.1",
        "T1 2020-01-31T12:00:00Z wind_speed_ms=4.63 wind_direction_deg=260 pressure_hpa=981"
    )]
    [InlineData( // A German portal
        "Anlage;Datum;Zeit;Wind Ø [m/s];Wind max. [m/s];Drehzahl Ø [1/min];Leistung Ø "
            + "[kW];Blindleistung Ø [kvar];Gondelposition [°]\nE82;31.01.2020;12:00;5,3;9,1;11,1;1.380;12;218",
        "E82 2020-01-31T12:00:00Z wind_speed_ms=5.3 power_kw=1380 nacelle_position_deg=218 rotor_rpm=11.1"
    )]
    [InlineData( // A mast, whose top anemometer is read
        "Timestamp,Spd40mN,Spd80mN,Spd80mNStd,Spd80mNMax,Dir78mS,T2m,RH2m,P2m\n2020-01-31 12:00,4,5.3,0.9,9,260,4,80,981",
        "T1 2020-01-31T12:00:00Z wind_speed_ms=5.3 wind_speed_std_ms=0.9 "
            + "wind_direction_deg=260 temperature_c=4 pressure_hpa=981 humidity_pct=80"
    )]
    [InlineData( // R, with row numbers that have no name
        "\"time\",\"power\"\n\"1\",2020-01-31 12:00:00,380.5\n\"2\",2020-01-31 12:10:00,1",
        "T1 2020-01-31T12:00:00Z power_kw=380.5"
    )]
    [InlineData( // pandas, with the time as its index
        ",power\n2020-01-31 12:00:00,380.5",
        "T1 2020-01-31T12:00:00Z power_kw=380.5"
    )]
    [InlineData( // Merged cells above statistics
        "Time,Wind speed,,,Power,,\n,Min,Avg,Max,Min,Avg,Max\n2020-01-31 12:00,1,5.3,9,2,380.5,900",
        "T1 2020-01-31T12:00:00Z wind_speed_ms=5.3 power_kw=380.5"
    )]
    public void A_vendors_layout_is_read_with_no_flags(string text, string firstRow)
    {
        var outcome = Outcome.Of(text);

        Assert.Empty(outcome.Rejections);
        Assert.Equal(firstRow, outcome.Lines[0]);
    }

    [Theory]
    [InlineData("Theoretical power (kW)")]
    [InlineData("Potential power default PC (kW)")]
    [InlineData("reactivepower")]
    [InlineData("Potencia reactiva")]
    [InlineData("Power (kWh)")]
    [InlineData("P_max")]
    [InlineData("ActivePowerSD")]
    [InlineData("Turbine Power setpoint (kW)")]
    [InlineData("Nacelle temperature (°C)")]
    [InlineData("Gear oil pump pressure (bar)")]
    [InlineData("Generator speed")]
    public void A_look_alike_is_not_taken_even_where_the_real_column_is_absent(string name) =>
        Assert.Equal([$"T1 {Noon} wind_speed_ms=5"], Outcome.Of($"time,{name},wind_speed_ms\n{Noon},77,5").Lines);

    [Theory]
    [InlineData("Power (W)", "380500", "power_kw=380.5")]
    [InlineData("active_power_mw", "1.5", "power_kw=1500")]
    [InlineData("Wind speed [km/h]", "36", "wind_speed_ms=10")]
    [InlineData("WindSpeedKnots", "36", "wind_speed_ms=18.52")]
    [InlineData("Ambient temperature (K)", "283.15", "temperature_c=10")]
    [InlineData("Ambient temperature (°F)", "50", "temperature_c=10")]
    [InlineData("Ambient temperature", "283.15", "temperature_c=10")]
    [InlineData("Ambient temperature", "50 °F", "temperature_c=10")]
    [InlineData("Power", "1.5 MW", "power_kw=1500")]
    [InlineData("Air pressure (Pa)", "98100", "pressure_hpa=981")]
    [InlineData("Air pressure (kPa)", "98.1", "pressure_hpa=981")]
    public void A_unit_is_converted(string name, string cell, string reading) =>
        Assert.Equal([$"T1 {Noon} {reading}"], Outcome.Of($"time,{name}\n{Noon},{cell}").Lines);

    [Theory]
    [InlineData(
        "time,active_power_1_avg,active_power_1_max,wind_speed_1_avg,active_power_2_avg,active_power_2_max,wind_speed_2_avg\n"
            + "@,100,999,5,200,999,6",
        "1",
        "2"
    )]
    [InlineData("time,WTG01.Power,WTG01.WindSpeed,WTG02.Power,WTG02.WindSpeed,Total power\n@,100,5,200,6,300", "WTG01", "WTG02")]
    [InlineData("time,North Power (kW),South Power (kW),North Wind speed,South Wind speed\n@,100,200,5,6", "North", "South")]
    [InlineData(",T01,,T02,\ntime,Power,Wind speed,Power,Wind speed\n@,100,5,200,6", "T01", "T02")]
    [InlineData(",Power,,Wind speed,\n,T01,T02,T01,T02\n@,100,200,5,6", "T01", "T02")]
    [InlineData("signal,Power,Power,Wind speed,Wind speed\nturbine,T01,T02,T01,T02\ntime,,,,\n@,100,200,5,6", "T01", "T02")]
    public void Each_group_of_columns_is_a_turbine(string text, string first, string second) =>
        Assert.Equal(
            [$"{first} {Noon} wind_speed_ms=5 power_kw=100", $"{second} {Noon} wind_speed_ms=6 power_kw=200"],
            Outcome.Of(text.Replace("@", Noon)).Lines
        );

    [Fact]
    public void The_chosen_mapping_is_printed() =>
        Assert.Contains("time=\"Zeit\", power_kw=\"P (MW)\" (from MW)", Outcome.Of($"Zeit,P (MW)\n{Noon},1.5").Notes);

    [Fact]
    public void A_map_overrides_names_gives_a_unit_and_switches_a_signal_off()
    {
        var options = Outcome.Mapping("power_kw=ch7 [W]", "wind_speed_ms=#5", "temperature_c=", "time=d+c");

        Assert.Equal(
            [$"T1 {Noon} wind_speed_ms=5 power_kw=2"],
            Outcome.Of("d,c,power,CH7,,temperature_c\n2020-01-31,12:00,1,2000,5,9", options).Lines
        );
    }

    [Fact]
    public void A_mapped_column_that_is_absent_is_refused_unless_it_came_from_the_configuration()
    {
        const string text = $"time,power\n{Noon},100";
        var options = Outcome.Mapping("power_kw=P1");

        Assert.Contains("no column \"P1\" for power_kw", Outcome.Refusal(text, options));
        Assert.Equal([100], Outcome.Of(text, options with { OptionalMapKeys = ["power_kw"] }).Values(Signal.PowerKw));
    }

    [Theory]
    [InlineData("time,a,b\n@,1,2", "--map wind_speed_ms=")]
    [InlineData("wind,power\n1,2", "--map time=")]
    [InlineData("time,Power,Power\n@,1,2", "power_kw=#3")]
    [InlineData("time,rig,power\n@,A,1\n@,B,2\n2020-01-31T12:10:00Z,A,3\n2020-01-31T12:10:00Z,B,4", "--map turbine=\"rig\"")]
    [InlineData("@,5,100\n@,6,200", "no row of column names")]
    public void What_cannot_be_decided_is_refused_with_its_remedy(string text, string remedy) =>
        Assert.Contains(remedy, Outcome.Refusal(text.Replace("@", Noon)));

    [Theory]
    [InlineData("Power (0.1 kW)", "100", "\"0.1\" is not understood")]
    [InlineData("Production", "100", "If it holds energy")]
    [InlineData("Energy (kWh)", "100", "looks like energy")]
    [InlineData("Power", "", "holds no value")]
    public void A_doubtful_power_gets_a_warning(string name, string cell, string warning) =>
        Assert.Contains(warning, Outcome.Of($"time,wind,{name}\n{Noon},5,{cell}").Notes);

    [Fact]
    public void Two_generators_are_one_turbine() =>
        Assert.Equal([$"T1 {Noon} power_kw=600"], Outcome.Of($"time,Power gen 1,Power gen 2,Power total\n{Noon},200,400,600").Lines);

    [Theory]
    [InlineData(1500, 2)]
    [InlineData(4500, 1)]
    public void A_vague_column_names_turbines_only_where_they_share_times(int distinctTimes, int turbines)
    {
        var rows = Enumerable.Range(0, 4500).Select(row => $"{1580472000 + (600 * (row % distinctTimes))},{"ABA"[row / 1500]},1\n");

        Assert.Equal(turbines, Outcome.Of("time,system,power\n" + string.Concat(rows)).Turbines.Distinct().Count());
    }

    [Fact]
    public void A_row_number_called_id_is_no_turbine() =>
        Assert.Equal(["T1", "T1"], Outcome.Of($"id,time,power\n1,{Noon},1\n2,2020-01-31T12:10:00Z,2").Turbines);

    [Fact]
    public void The_wind_columns_of_a_mast_come_with_their_heights()
    {
        using var folder = new TempFolder();
        var path = folder.Write("mast.csv", $"time,Speed 40 m [m/s],Speed 80.5 m [m/s],Speed 80.5 m max [m/s]\n{Noon},4,5,9");

        Assert.Equal([new("Speed 80.5 m [m/s]", 80.5), new WindColumn("Speed 40 m [m/s]", 40)], Outcome.WindColumns(path));
    }
}
