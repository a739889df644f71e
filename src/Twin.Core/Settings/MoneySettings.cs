using System.ComponentModel.DataAnnotations;

namespace Twin.Core.Settings;

/// <summary>Per turbine. A price gives lost revenue; the other four together give the cost of energy.</summary>
internal sealed record MoneySettings
{
    /// <summary>A label, such as EUR. Nothing is converted.</summary>
    public string Currency { get; init; } = "";

    [Range(0.0, 1e12)]
    public double? PricePerMwh { get; init; }

    [Range(0.0, 1e15)]
    public double? Capex { get; init; }

    [Range(0.0, 1e15)]
    public double? OpexPerYear { get; init; }

    [Range(0.0, 100)]
    public double? DiscountRatePct { get; init; }

    [Range(1, 100)]
    public int? LifetimeYears { get; init; }

    /// <summary>NaN with no price.</summary>
    public double ValueOf(double energyKwh) => energyKwh / 1000 * (PricePerMwh ?? double.NaN);
}
