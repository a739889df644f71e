using Twin.Core;
using Twin.Core.PowerCurves;
using Twin.Scada.Reading;
using Twin.Scada.Tables;

namespace Twin.Scada.Tests.Reading;

public sealed class PowerCurveFileTests
{
    [Theory]
    [InlineData("Wind Speed [m/s],Power [kW],Cp [-],,\n4,64,0.3,,\n10,1439,0.4,,\n")]
    [InlineData("MM82, standard mode, 1.225 kg/m3\n\nv;P\nm/s;kW\n4,0;64,0\n10,0;1.439,0\n")]
    [InlineData("Power (MW)\tWind speed (km/h)\r\n1.439\t36\r\n0.064\t14.4\r\nSource: data sheet\r\n")]
    [InlineData("Bin centre wind speed,Guaranteed power (W),Thrust [kN]\n4,64000,9\n10,1439000,200\n")]
    [InlineData("wind_speed,value\n4,64\n10,1439\n")]
    [InlineData("4,64\n10,1439\n")]
    [InlineData("# MM82\n4 64\n10 1439\n")]
    public void A_curve_is_read_as_people_save_it(string text)
    {
        using var folder = new TempFolder();

        var points = PowerCurveFile.ReadPoints(folder.Write("curve.csv", text));

        Assert.Equal(
            [(4.0, 64.0), (10.0, 1439.0)],
            points.Select(point => (Math.Round(point.WindSpeedMs, 9), Math.Round(point.PowerKw, 9))).Order()
        );
    }

    [Theory]
    [InlineData("wind,power\n4,64000\n10,1439000\n", "may not be in kW")]
    [InlineData("wind,power\n4,64\n10,high\n", "line 3: \"high\"")]
    [InlineData("wind,cp\n4,0.3\n10,0.4\n", "needs a column such as \"Power (kW)\"")]
    [InlineData("wind,power 1.225,power 1.1\n4,64,60\n10,1439,1300\n", "more than one column")]
    [InlineData("wind,power\n4,64\n", "A power curve needs points at two or more")]
    public void A_doubtful_curve_is_refused_with_the_cause(string text, string cause)
    {
        using var folder = new TempFolder();

        Assert.Contains(
            cause,
            Assert.Throws<InputException>(() => new TableCurve(PowerCurveFile.ReadPoints(folder.Write("curve.csv", text)))).Message
        );
    }

    [Fact]
    public void A_table_gives_numbers_with_decimal_commas_and_missing_values()
    {
        using var folder = new TempFolder();

        var table = TableFile.Read(folder.Write("types.csv", "Turbine types\nType;Diameter;Mass\n;m;t\nA;82,5;1.200\nB;n/a;-999\n"));

        Assert.Equal(
            [82.5, 1200, double.NaN, double.NaN],
            [table.Number(0, 1), table.Number(0, 2), table.Number(1, 1), table.Number(1, 2)]
        );
        Assert.Equal(5, table.LineOf(1));
    }
}
