using CsCheck;
using Twin.Core.Telemetry;
using Twin.Scada.Options;
using Twin.Scada.Vocabulary;
using static System.FormattableString;

namespace Twin.Scada.Tests.Columns;

/// <summary>Columns that are not what their names or values first suggest.</summary>
public sealed class SignalDoubtTests
{
    private static readonly DateTime Start = new(2022, 5, 1, 0, 0, 0, DateTimeKind.Utc);
    private static readonly ReadOptions Rated = Outcome.Plain with { RatedKwOf = id => id.Turbine == "big" ? 15_000 : 2000 };

    [Theory]
    [InlineData("WNACDirection", "nacelle_position_deg")]
    [InlineData("WNACDIRECTION", "nacelle_position_deg")]
    [InlineData("WNAC1.Dir", "nacelle_position_deg")]
    [InlineData("WYAWYwAng", "nacelle_position_deg")]
    [InlineData("WYAWPosition", "nacelle_position_deg")]
    [InlineData("WROTSpeed", "rotor_rpm")]
    [InlineData("WROTRotSpd", "rotor_rpm")]
    [InlineData("WROTBlade1Position", "pitch_deg")]
    [InlineData("WROTBlPthAngVal", "pitch_deg")]
    [InlineData("WNACWdSpd", "wind_speed_ms")]
    [InlineData("wnacwindspeed", "wind_speed_ms")]
    [InlineData("WMETHorWdDirRel", "vane_deg")]
    [InlineData("WNACWdDir", "wind_direction_deg")]
    [InlineData("WNACAmbTemp", "temperature_c")]
    [InlineData("WNACExTmp", "temperature_c")]
    [InlineData("WTURPower", "power_kw")]
    [InlineData("WTUR1.W", "power_kw")]
    [InlineData("WGENSpeed", null)]
    [InlineData("WTURReactivePower", null)]
    [InlineData("WNACTemperature", null)]
    public void Names_of_iec_61400_25_are_known_when_run_together(string name, string? signal) =>
        Assert.Equal(
            signal,
            ColumnName
                .Read(name)
                .Where(meaning => meaning.Tag.Length == 0)
                .Select(meaning => ((Signal)meaning.Role).Name())
                .FirstOrDefault()
        );

    [Theory]
    [InlineData(-6, 6, true)]
    [InlineData(354, 6, true)]
    [InlineData(200, 212, false)]
    public void A_direction_that_stays_about_zero_is_doubted_without_a_nacelle(int even, int odd, bool isDoubted)
    {
        var outcome = Outcome.Of(Table("time,power,wind direction", row => $"100,{(row % 2 == 0 ? even : odd)}"));

        Assert.Equal(isDoubted, outcome.Notes.Contains("use --map vane_deg=\"wind direction\"", StringComparison.Ordinal));
    }

    [Fact]
    public void A_north_wind_that_the_nacelle_faces_is_not_doubted() =>
        Assert.DoesNotContain("vane", Outcome.Of(Table("time,power,wind direction,nacelle position", _ => "100,3,358")).Notes);

    [Theory]
    [InlineData("2.05", "MW")]
    [InlineData("100", "%")]
    [InlineData("1", "pu")]
    [InlineData("2050000", "W")]
    public void A_limit_in_another_unit_is_named_with_the_map_that_reads_it(string limit, string unit)
    {
        var text = Table("time,power_kw,power_limit_kw", row => $"{row * 14},{limit}");

        var mended = Outcome.Of(text, Outcome.Mapping($"power_limit_kw=power_limit_kw [{unit}]") with { RatedKwOf = _ => 2050 });

        Assert.Contains($"--map \"power_limit_kw=power_limit_kw [{unit}]\"", Outcome.Of(text).Notes);
        Assert.Equal(2050, mended.Values(Signal.PowerLimitKw)[0], 6);
        Assert.DoesNotContain("seems to be", mended.Notes);
    }

    [Theory]
    [InlineData("Power (%)", "50")]
    [InlineData("Active power [% of rated]", "50")]
    [InlineData("power_pct", "50")]
    [InlineData("PowerPercent", "50")]
    [InlineData("Power (p.u.)", "0.5")]
    [InlineData("Power", "50 %")]
    public void A_share_of_the_rating_is_scaled_or_refused(string name, string cell)
    {
        var text = $"time,wind,{name}\n2020-01-31 12:00,8,{cell}\n";

        Assert.Equal([1000], Outcome.Of(text, Rated).Values(Signal.PowerKw));
        Assert.Contains("RatedKw, and the turbine \"default/T1\" has none", Outcome.Refusal(text));
        Assert.Equal([8], Outcome.Of(text, Outcome.Plain with { NeedsPower = false }).Values(Signal.WindSpeedMs));
    }

    [Fact]
    public void Each_turbine_scales_per_cent_by_its_own_rating() =>
        Seeded.Check(Gen.Int[-200, 10_500].Select(hundredths => hundredths / 100.0), 50, percent =>
        {
            var outcome = Outcome.Of(
                Invariant($"turbine,time,power (%)\nsmall,2020-01-31 12:00,{percent}\nbig,2020-01-31 12:00,{percent}\n"),
                Rated
            );

            Assert.Equal([percent * 20, percent * 150], outcome.Values(Signal.PowerKw), (expected, actual) =>
                Math.Abs(expected - actual) < 1e-9
            );
        });

    [Fact]
    public void Ninety_nine_per_cent_is_a_reading_and_a_sentinel_is_none() =>
        Assert.Equal(
            [14_850, double.NaN, double.NaN],
            Outcome
                .Of("turbine,time,power %\nbig,2020-01-31 12:00,99\nsmall,2020-01-31 12:10,-99\nsmall,2020-01-31 12:20,999\n", Rated)
                .Values(Signal.PowerKw)
        );

    [Fact]
    public void Power_in_kw_comes_before_a_share() =>
        Assert.Equal([700], Outcome.Of("time,Power (%),Power\n2020-01-31 12:00,35,700\n").Values(Signal.PowerKw));

    [Theory]
    [InlineData("power_pct", null)]
    [InlineData("y", "power_kw=y [%]")]
    [InlineData("y (% of rated)", "power_kw=y (% of rated)")]
    public void A_payload_never_takes_per_cent_for_kw(string key, string? entry)
    {
        var samples = new List<Sample>();
        var problems = new List<string>();

        new PayloadParser(entry is null ? Outcome.Plain : Outcome.Mapping(entry)).Parse(
            Packing.Utf8($"{{\"time\":1580472000,\"{key}\":50}}"),
            samples,
            problems
        );

        Assert.Empty(samples);
        Assert.NotEmpty(problems);
    }

    [Fact]
    public void A_time_column_that_goes_blank_far_into_the_file_gives_way_to_a_whole_one()
    {
        var outcome = Outcome.Of(
            Table("start,power,timestamp", row => row < 1500 ? $"1,{Start.AddMinutes(10 * row):s}" : "1,", rows: 2000)
        );

        Assert.Equal(2000, outcome.Rows.Count);
        Assert.Contains("\"timestamp\" is blank in 500 more rows", outcome.Notes);
    }

    [Fact]
    public void A_fuller_time_column_of_another_zone_is_only_named()
    {
        var outcome = Outcome.Of(Table("local time,power,time utc", row => row < 100 ? $"1,{Start.AddMinutes((10 * row) - 120):s}" : "1,"));

        Assert.Equal("2022-04-30T22:00:00Z", outcome.Times[0]);
        Assert.Contains("their clocks differ", outcome.Notes);
    }

    private static string Table(string header, Func<int, string> cells, int rows = 144) =>
        string.Join('\n', Enumerable.Range(0, rows).Select(row => $"{Start.AddMinutes(10 * row):s},{cells(row)}").Prepend(header)) + "\n";
}
