using Twin.Core.PowerCurves;
using Twin.Core.Telemetry;
using Twin.Scada.Reading;
using Twin.Scada.Tables;

namespace Twin.Scada.Tests.Reading;

public sealed class RealFileTests
{
    [Theory]
    [InlineData("layouts/engie-wide-semicolon.csv", 500, 21_634.9)]
    [InlineData("layouts/greenbyte-layout.csv", 432, 20_479.5)]
    [InlineData("layouts/pcwg.dat", 10_652, 1_223_511.6)]
    [InlineData("layouts/res-nine-turbines.csv", 3_883, 909_471.7)]
    public void An_export_gives_its_rows_and_energy_with_no_flags(string file, int rows, double energyKwh)
    {
        var outcome = Read(file);

        Assert.Equal(rows, outcome.Rows.Count);
        Assert.Equal(energyKwh, EnergyKwh(outcome.Rows), 0.05);
    }

    [Fact]
    public void Interleaved_turbines_keep_their_own_energy()
    {
        var rows = Read("la-haute-borne/four-turbines-2014-01.csv").Rows;

        Assert.Equal(9_999, rows.Count);
        Assert.Equal(
            [("R80711", 253_809), ("R80721", 192_968), ("R80736", 222_170), ("R80790", 215_046)],
            rows.GroupBy(row => row.Id.Turbine).Select(turbine => (turbine.Key, (int)Math.Round(EnergyKwh(turbine)))).Order()
        );
    }

    [Fact]
    public void A_workbook_whose_clock_lost_its_afternoons_gives_each_turbine_a_whole_day()
    {
        var turbines = Read("layouts/kelmarsh-one-day.xlsx").Rows.GroupBy(row => row.Id).ToList();

        var day = Enumerable.Range(0, 144).Select(slot => new DateTime(2021, 1, 1).AddMinutes(10 * slot));
        Assert.Equal(6, turbines.Count);
        Assert.All(turbines, turbine => Assert.Equal(day, turbine.Select(row => EventTime.ToUtc(row.Sample.TimeMs))));
    }

    [Fact]
    public void The_power_curve_working_groups_sentinel_is_missing() =>
        Assert.Equal(3_519, Read("layouts/pcwg.dat").Values(Signal.PowerKw).Count(double.IsNaN));

    [Fact]
    public void Cycle_numbers_begin_at_the_default_start_and_say_so()
    {
        var outcome = Read("book/wind_turbine.csv");

        Assert.Equal(52_560, outcome.Rows.Count);
        Assert.Equal("wind_turbine 2000-01-01T00:00:00Z wind_speed_ms=6.07 power_kw=16.9726", outcome.Lines[0]);
        Assert.Contains("--start", outcome.Notes);
    }

    [Fact]
    public void A_bare_kw_is_the_power() =>
        Assert.Equal(
            "2010-2013 2010-02-17T19:30:00Z wind_speed_ms=0.63 power_kw=-2.07 nacelle_position_deg=0",
            Read("ge-1.5mw/2010-2013.csv").Lines[0]
        );

    [Fact]
    public void A_nasa_power_download_gives_its_hours_and_its_height()
    {
        const string file = "nasa-power/zabol-2020-2024.csv";
        var speeds = Read(file)
            .Rows.Where(row => EventTime.ToUtc(row.Sample.TimeMs).Year == 2024)
            .Select(row => row.Sample[Signal.WindSpeedMs])
            .ToList();

        Assert.Equal(8_784, speeds.Count);
        Assert.Equal(7.451, speeds.Average(), 0.0005);
        Assert.Equal([new WindColumn("WS50M", 50)], Outcome.WindColumns(Prerequisite.DataFile(file)));
    }

    [Theory]
    [InlineData("Senvion_MM82.csv", 8, 767)]
    [InlineData("IEA_10MW_198_RWT.csv", 4, 440.49)]
    [InlineData("IEA_15MW_240_RWT.csv", 3.499999916, 301.9937)]
    [InlineData("DOE_GE_1.5MW_77.csv", 5.01, 162.89)]
    public void A_reference_curve_passes_through_its_points(string file, double windSpeedMs, double powerKw) =>
        Assert.Equal(
            powerKw,
            new TableCurve(PowerCurveFile.ReadPoints(Prerequisite.DataFile("power-curves/" + file))).PowerKw(windSpeedMs),
            1e-6
        );

    [Fact]
    public void The_table_of_turbine_types_keeps_every_row()
    {
        var table = TableFile.Read(Prerequisite.DataFile("turbine-table/turbine_data.csv"));

        Assert.Equal(140, table.Rows.Count);
        Assert.Equal(116, table.Number(0, table.IndexOf("Rotor diameter")));
        Assert.False(table.TryNumber(0, table.IndexOf("hub_height"), out _));
    }

    private static Outcome Read(string file)
    {
        var outcome = Outcome.OfPath(Prerequisite.DataFile(file));
        Assert.Empty(outcome.Rejections);
        return outcome;
    }

    private static double EnergyKwh(IEnumerable<(TurbineId Id, Sample Sample)> rows) =>
        rows.Select(row => row.Sample[Signal.PowerKw]).Where(double.IsFinite).Sum() / 6;
}
