namespace Twin.Scada.Tests.Vocabulary;

public sealed class VendorNameTests
{
    private const string Noon = "2020-01-31T12:00:00Z";

    [Theory]
    [InlineData( // Vestas Online
        "PCTimeStamp,WTG01_Nacelle Temp. Avg. (1),WTG01_Ambient WindSpeed Avg. (2),WTG01_Ambient Temp. Avg. "
            + "(3),WTG01_Total Active power (4),WTG01_Grid Production PossiblePower Avg. (5),WTG01_Grid Production Power Avg. (6)",
        "30,5,4,812345,390,380",
        "T1 @ wind_speed_ms=5 power_kw=380 temperature_c=4"
    )]
    [InlineData( // Fuhrländer
        "date_time,wtur_avg_PwrRedNoi,wgdc_sdv_TriGri_PwrAt,wgdc_avg_TriGri_PwrAt,wgen_avg_Spd,wnac_avg_WSpd1,"
            + "wnac_sdv_WSpd1,wnac_avg_Dir,wnac_avg_WVaneDir1,wgen_avg_RtrSpd_IGR,wnac_avg_NacTmp,wnac_avg_ExlTmp",
        "0,40,380,1200,5,0.9,218,-3,11,30,4",
        "T1 @ wind_speed_ms=5 power_kw=380 wind_speed_std_ms=0.9 nacelle_position_deg=218 vane_deg=-3 rotor_rpm=11 temperature_c=4"
    )]
    [InlineData( // IEC 61400-25
        "time,WTUR.W,WNAC.WdSpd,WNAC.Dir,WNAC.IntlTmp,WNAC.ExTmp",
        "380,5,218,30,4",
        "T1 @ wind_speed_ms=5 power_kw=380 nacelle_position_deg=218 temperature_c=4"
    )]
    [InlineData( // Goldwind
        "rectime,wtid,WTUR.PwrAt.Ra.F32.Theory,WTUR.PwrAt.Ra.F32,WTUR.WSpd.Ra.F32,WNAC.Temp.Ra.F32,WTUR.Temp.Ra.F32,"
            + "WROT.Spd.Ra.F32,WYAW.Posi.Ra.F32,WYAW.Wdir.Ra.F32,WTPS.Ang.Ra.F32.blade1",
        "7,390,380,5,30,4,11,218,-3,1",
        "7 @ wind_speed_ms=5 power_kw=380 nacelle_position_deg=218 vane_deg=-3 pitch_deg=1 rotor_rpm=11 temperature_c=4"
    )]
    [InlineData( // A Chinese report of means
        "统计时间,风机编号,最大风速(m/s),平均风速(m/s),平均网侧无功功率(kVar),理论功率,平均变流器有功功率(kW),平均网侧有功功率(kW),平均环境温度(℃),平均1#变桨桨距角(deg),平均对风角度(deg)",
        "F7,9,5,12,400,390,380,4,1,-3",
        "F7 @ wind_speed_ms=5 power_kw=380 vane_deg=-3 pitch_deg=1 temperature_c=4"
    )]
    [InlineData( // A controller's variables
        "rectime,turbid,igenspeed_avg,igenpower_avg,iwindspeed_avg,ipitchangle1_avg",
        "7,1200,380,5,1",
        "7 @ wind_speed_ms=5 power_kw=380 pitch_deg=1"
    )]
    [InlineData( // GE
        "Timestamp,Power(kW),Blade-1 Set Value_Degree,Blade-1 Actual Value_Angle-A,Wind Deviation 1 seconds,External Power Limit",
        "380,2,1,-3,2750",
        "T1 @ power_kw=380 vane_deg=-3 pitch_deg=1 power_limit_kw=2750"
    )]
    [InlineData( // NRG SymphoniePRO
        "Timestamp,Ch3_Anem_60.00m_N_Avg_m/s,Ch1_Anem_80.00m_S_Avg_m/s,Ch13_Vane_78.00m_WSW_Avg_Deg,"
            + "Ch15_Analog_3.00m_N_Avg_V,Ch16_Analog_3.00m_N_Avg_C,Ch17_Analog_3.00m_N_Avg_kPa",
        "4,5,260,12,4,98.1",
        "T1 @ wind_speed_ms=5 wind_direction_deg=260 temperature_c=4 pressure_hpa=981"
    )]
    [InlineData(
        "time,WindNumber,Power,Hub_Speed,EnvirTemp,Pressure | (atm)",
        "7,380,11,4,1",
        "7 @ power_kw=380 rotor_rpm=11 temperature_c=4 pressure_hpa=1013.25"
    )]
    [InlineData("time,atmospheric_temperature(°C),Blade 1 Actual Value", "4,1", "T1 @ pitch_deg=1 temperature_c=4")]
    [InlineData(
        "Fecha,Velocidad de viento media,Potencia máxima,Potencia media,Posición de la góndola",
        "5,900,380,218",
        "T1 @ wind_speed_ms=5 power_kw=380 nacelle_position_deg=218"
    )]
    [InlineData("Tarih,Türbin,Rüzgar Hızı (m/s),Reaktif Güç,Aktif Güç (kW)", "7,5,12,380", "7 @ wind_speed_ms=5 power_kw=380")]
    public void A_vendors_names_give_their_signals(string header, string cells, string row) =>
        Assert.Equal([row.Replace("@", Noon)], Outcome.Of($"{header}\n{Noon},{cells}").Lines);

    [Theory]
    [InlineData("无功功率")]
    [InlineData("理论_功率")]
    [InlineData("有功功率设定值")]
    [InlineData("变桨功率")]
    [InlineData("机舱温度")]
    [InlineData("WNAC.Temp")]
    [InlineData("Hub speed (m/s)")]
    [InlineData("Analog")]
    public void A_vendors_look_alike_is_not_taken(string name) =>
        Assert.Equal([$"T1 {Noon} wind_speed_ms=5"], Outcome.Of($"time,{name},wind_speed_ms\n{Noon},77,5").Lines);

    [Fact]
    public void The_deviation_at_another_height_is_not_the_winds() =>
        Assert.Equal([$"T1 {Noon} wind_speed_ms=5"], Outcome.Of($"time,WS80m_Avg,WS40m_Avg,WS40m_Std\n{Noon},5,4,0.9").Lines);

    [Theory]
    [InlineData(1, 0)]
    [InlineData(-1, 0)]
    [InlineData(0, 12)]
    public void A_total_that_runs_one_way_is_energy(int direction, int powers)
    {
        var outcome = Outcome.Of(
            "time,wind,Total Active power\n"
                + string.Concat(
                    Enumerable.Range(0, 12).Select(row => $"{1580472000 + (600 * row)},5,{3000 + (direction * 100 * row) + (row % 2)}\n")
                )
        );

        Assert.Equal(powers, outcome.Lines.Count(line => line.Contains("power_kw")));
        Assert.Equal(powers == 0, outcome.Notes.Contains("looks like energy"));
    }

    [Fact]
    public void The_farms_meter_is_no_turbine_unless_it_is_given_alone()
    {
        using var folder = new TempFolder();
        folder.Write("tblSCTurGrid_2020_01.csv", $"TimeStamp,StationId,wtc_ActPower_mean\n{Noon},10,380");
        var meter = folder.Write("tblGridScientific_2020_01.csv", $"TimeStamp,Station,ActivePowerMean\n{Noon},91,7000");
        var outcome = Outcome.OfPath(Path.GetDirectoryName(meter)!);

        Assert.Equal([$"10 {Noon} power_kw=380"], outcome.Lines);
        Assert.Contains("the whole farm's meter", outcome.Notes);
        Assert.Equal([$"91 {Noon} power_kw=7000"], Outcome.OfPath(meter).Lines);
    }
}
