using Twin.Core.Telemetry;
using Twin.Scada.Options;
using Twin.Scada.Reading;
using static Twin.Scada.Tests.Packing;

namespace Twin.Scada.Tests.Paths;

/// <summary>How files that are read together get their turbines.</summary>
public sealed class FolderTests
{
    private const string Noon = "2020-01-31T12:00:00Z";
    private const string Whole = $"time,wind_speed,power\n{Noon},7,500\n";

    [Theory]
    [InlineData("wt11/export.csv wt12/export.csv", "wt11 wt12")]
    [InlineData("Alpha/messwerte.csv Beta/messwerte.csv", "Alpha Beta")]
    [InlineData("01/data.csv 02/data.csv", "01 02")]
    [InlineData("A01/log600.csv A02/log600.csv", "A01 A02")]
    [InlineData("wt11/export_2020.csv wt11/export_2021.csv wt12/export_2020.csv", "wt11 wt11 wt12")]
    [InlineData("wt11/scada/export.csv wt12/scada/export.csv", "wt11 wt12")]
    [InlineData("A/2020/01/export.csv A/2020/02/export.csv B/2020/01/export.csv", "A A B")]
    [InlineData("2020/A/export.csv 2021/A/export.csv 2021/B/export.csv", "A A B")]
    [InlineData("A/2020/2020-01.csv B/2020/2020-01.csv", "A B")]
    [InlineData("wt11_2020/data.csv wt11_2021/data.csv wt12_2020/data.csv", "wt11 wt11 wt12")]
    public void Folders_name_the_turbines_of_files_that_are_named_alike(string files, string turbines) =>
        Assert.Equal(turbines.Split(' '), Read(files).Turbines);

    [Theory]
    [InlineData("2020/T01.csv 2021/T01.csv", "T01 T01")]
    [InlineData("feb/export.csv jan/export.csv", "export export")]
    [InlineData("Q1/Alpha.csv Q2/Alpha.csv", "Alpha Alpha")]
    [InlineData("first/R80711.csv second/R80711.csv", "R80711 R80711")]
    [InlineData("first/Alpha.csv first/Beta.csv second/Alpha.csv second/Beta.csv", "Alpha Beta Alpha Beta")]
    [InlineData("north/T01.csv north/T02.csv", "T01 T02")]
    [InlineData("wt11/export.csv", "export")]
    [InlineData("a/data.csv b/export.csv", "data export")]
    [InlineData("T1.csv T1_power.csv", "T1 T1_power")]
    public void Files_keep_their_own_names_where_folders_say_less(string files, string turbines) =>
        Assert.Equal(turbines.Split(' '), Read(files).Turbines);

    [Theory]
    [InlineData("WT01_power.csv", "WT01_wind_speed.csv", "WT01")]
    [InlineData("power_R80711_2020.csv", "wind_R80711_2020.csv", "R80711")]
    [InlineData("Alpha/ActivePower.csv", "Alpha/WindSpeed.csv", "Alpha")]
    [InlineData("power/WT01.csv", "wind_speed/WT01.csv", "WT01")]
    public void Signals_in_separate_files_are_one_turbine(string powerFile, string windFile, string turbine)
    {
        foreach (var (power, wind) in new[] { ("power", "wind_speed"), ("value", "value") })
        {
            var outcome = Outcome.OfBytes(Zip((powerFile, Series(power, 500)), (windFile, Series(wind, 7))));

            Assert.Equal([turbine], outcome.Turbines.Distinct());
            Assert.Equal([500, 500, double.NaN, double.NaN], outcome.Values(Signal.PowerKw));
            Assert.Equal([double.NaN, double.NaN, 7, 7], outcome.Values(Signal.WindSpeedMs));
            Assert.DoesNotContain("covers the same times", outcome.Notes);
            Assert.DoesNotContain("no column holds power", outcome.Notes);
        }
    }

    [Fact]
    public void Files_of_one_label_are_joined_whatever_else_their_names_say() =>
        Assert.Equal(
            ["T1"],
            Outcome.OfBytes(Zip(("T1_grid.csv", Series("power", 500)), ("T1_ambient.csv", Series("wind_speed", 7)))).Turbines.Distinct()
        );

    [Fact]
    public void A_file_of_one_signal_may_have_a_column_for_each_turbine()
    {
        var outcome = Outcome.OfBytes(
            Zip(("power_MW.csv", Utf8($"time,A1,A2\n{Noon},0.5,0.7\n")), ("wind_speed.csv", Utf8($"time,A1,A2\n{Noon},7,8\n")))
        );

        Assert.Equal(
            [$"A1 {Noon} power_kw=500", $"A2 {Noon} power_kw=700", $"A1 {Noon} wind_speed_ms=7", $"A2 {Noon} wind_speed_ms=8"],
            outcome.Lines
        );
    }

    [Theory]
    [InlineData("T1_reactive_power.csv")]
    [InlineData("T1_gearbox_temperature_max.csv")]
    [InlineData("T1_generator_speed.csv")]
    [InlineData("T1_production.csv")]
    public void A_look_alike_in_the_name_of_a_file_gives_no_signal(string name) =>
        Assert.Contains(
            $"{name}: no column is a known signal",
            Outcome.OfBytes(Zip((name, Series("value", 5)), ("T1.csv", Utf8(Whole)))).Notes
        );

    [Fact]
    public void A_map_may_name_the_column_of_each_separate_file()
    {
        var outcome = Outcome.OfBytes(
            Zip(("T1_power.csv", Series("x", 500)), ("T1_wind.csv", Series("y", 7))),
            Outcome.Mapping("power_kw=x", "wind_speed_ms=y")
        );

        Assert.Equal(["T1", "T1", "T1", "T1"], outcome.Turbines);
    }

    [Fact]
    public void Sheets_of_one_signal_each_are_one_turbine()
    {
        static object[][] Rows(string name) =>
            [
                ["time", name],
                [new DateTime(2020, 1, 31, 12, 0, 0), 7],
            ];

        Assert.Equal(
            ["T1", "T1"],
            Outcome.OfBytes(Workbook(("Power", Rows("power")), ("Wind speed", Rows("value"))), name: "T1.xlsx").Turbines
        );
    }

    [Fact]
    public void Paths_of_one_command_are_named_as_a_folder_is()
    {
        using var folder = new TempFolder();
        Directory.CreateDirectory(folder.PathOf("wt11"));
        Directory.CreateDirectory(folder.PathOf("wt12"));
        string[] paths = [folder.Write("wt11/export.csv", Whole), folder.Write("wt12/export.csv", Whole)];

        var options = Outcome.Plain with { Files = FileNameSearch.Of(paths, Outcome.Plain) };

        Assert.Equal(["wt11", "wt12"], paths.SelectMany(path => Outcome.OfPath(path, options).Turbines));
    }

    [Fact]
    public void The_turbine_flag_picks_a_folder() =>
        Assert.Equal(["wt12"], Read("wt11/export.csv wt12/export.csv", Outcome.Plain with { Turbine = "wt12" }).Turbines);

    private static byte[] Series(string column, int value) => Utf8($"time,{column}\n{Noon},{value}\n2020-01-31T12:10:00Z,{value}\n");

    private static Outcome Read(string files, ReadOptions? options = null) =>
        Outcome.OfBytes(Zip([.. files.Split(' ').Select(name => (name, Utf8(Whole)))]), options, "farm.zip");
}
