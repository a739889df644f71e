using System.Globalization;

namespace Twin.EndToEnd.Tests.Studies;

/// <summary>The worked example of a 220 m rotor that gives 14.1 MW at 11 m/s, through <c>twin analyze</c>.</summary>
public sealed class RotorAndCostTests : IDisposable
{
    private const string Settings = """
        { "Defaults": {
            "RatedKw": 14100, "RotorDiameterM": 220, "Curve": { "RotorModel": true },
            "Money": { "Capex": 1000000, "OpexPerYear": 0, "DiscountRatePct": 7, "LifetimeYears": 20 } } }
        """;

    // Dry air at 15 °C and 996.69 hPa weighs 1.205 kg/m³.
    private const string Samples = """
        time,wind_speed_ms,power_kw,rotor_rpm,temperature_c,pressure_hpa
        2024-03-01T00:00Z,15,14100,7.8,15,996.69
        2024-03-01T00:10Z,9,7734,5.4,15,996.69
        2024-03-01T00:20Z,11,14100,7.8,15,996.69
        """;

    private readonly TempFolder folder = new();

    private string[] Analyze => ["analyze", folder.Write("rotor.csv", Samples), "--config", folder.Write("twin.json", Settings)];

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Each_interval_has_the_reference_power_coefficient_tip_speed_ratio_and_thrust()
    {
        (await HostedCommand.RunAsync([.. Analyze, "--intervals", folder.PathOf("intervals.csv")])).Succeeded();

        string[][] lines = [.. File.ReadLines(folder.PathOf("intervals.csv")).Select(line => line.Split(','))];
        double Figure(int row, string name) => double.Parse(lines[row][Array.IndexOf(lines[0], name)], CultureInfo.InvariantCulture);
        Assert.Equal(5.990, Figure(1, "tip_speed_ratio"), 0.0005);
        Assert.Equal(0.1881, Figure(1, "power_coefficient"), 0.00005);
        Assert.Equal(6.912, Figure(2, "tip_speed_ratio"), 0.0005);
        Assert.Equal(0.4768, Figure(3, "power_coefficient"), 0.00005);
        Assert.Equal(1602, Figure(3, "thrust_kn"), 0.5);

        // The model's curve is for standard air: 0.97 · Cp · ½ · 1.225 · π · 110² · 9³ W.
        Assert.Equal(0.4775, 1000 * Figure(2, "curve_kw") / (0.97 * 0.5 * 1.225 * Math.PI * 110 * 110 * 729), 0.00005);
    }

    [Fact]
    public async Task Capital_at_7_percent_over_20_years_costs_the_reference_fixed_charge_rate()
    {
        const double AnnualMwh = (14.1 + 7.734 + 14.1) / 3 * 8760;

        var money = (await Study.JsonAsync(Analyze)).List("turbines")[0]!["money"];

        Assert.Equal(0.094393, money.Number("cost_per_mwh") * AnnualMwh / 1_000_000, 6);
    }
}
