using Twin.Core.Days;
using Twin.Core.Sums;
using Twin.Core.Yaw;

namespace Twin.Core.Windows;

/// <summary>A figure of a window that can be written to InfluxDB and alerted on.</summary>
/// <param name="NeedsWind">Whether the figure is meaningless in a window that is mostly calm or empty.</param>
internal sealed record WindowMetric(Func<WindowReport, double> Value, bool NeedsWind, bool NeedsPrice = false);

/// <summary>The figures of a rolling window, or of one day.</summary>
internal sealed record WindowReport
{
    public static IReadOnlyDictionary<string, WindowMetric> Metrics { get; } =
        new OrderedDictionary<string, WindowMetric>(StringComparer.OrdinalIgnoreCase)
        {
            ["energy_kwh"] = new(window => window.EnergyKwh, NeedsWind: true),
            ["expected_kwh"] = new(window => window.ExpectedKwh, NeedsWind: true),
            ["lost_kwh"] = new(window => window.LostKwh, NeedsWind: false),
            ["deviation_pct"] = new(window => window.DeviationPct, NeedsWind: true),
            ["slope_pct_per_year"] = new(window => window.SlopePctPerYear, NeedsWind: true),
            ["performance_pct"] = new(window => window.PerformancePct, NeedsWind: true),
            ["availability_time"] = new(window => window.AvailabilityTime, NeedsWind: true),
            ["availability_energy"] = new(window => window.AvailabilityEnergy, NeedsWind: true),
            ["capacity_factor"] = new(window => window.CapacityFactor, NeedsWind: true),
            ["coverage"] = new(window => window.Coverage, NeedsWind: false),
            ["wind_speed_ms"] = new(window => window.WindSpeedMs, NeedsWind: false),
            ["yaw_kwh"] = new(window => window.YawKwh, NeedsWind: false),
            ["yaw_moves"] = new(window => window.YawMoves, NeedsWind: false),
            ["yaw_travel_deg"] = new(window => window.YawTravelDeg, NeedsWind: false),
            ["yaw_share_pct"] = new(window => window.YawSharePct, NeedsWind: true),
            ["lost_revenue"] = new(window => window.LostRevenue, NeedsWind: false, NeedsPrice: true),
        };

    public required int Days { get; init; }

    public required double EnergyKwh { get; init; }

    public required double ExpectedKwh { get; init; }

    public required double LostKwh { get; init; }

    /// <summary>Against the plain curve, weighted by energy so that the noise near cut-in does not rule it.</summary>
    public required double DeviationPct { get; init; }

    /// <summary>The least-squares slope of each interval's deviation.</summary>
    public required double SlopePctPerYear { get; init; }

    /// <summary>Against the calibrated twin, in normal operation at partial load.</summary>
    public required double PerformancePct { get; init; }

    public required double AvailabilityTime { get; init; }

    public required double AvailabilityEnergy { get; init; }

    public required double CapacityFactor { get; init; }

    /// <summary>The share of the window for which there is a power value.</summary>
    public required double Coverage { get; init; }

    public required double WindSpeedMs { get; init; }

    public required double YawKwh { get; init; }

    public required double YawMoves { get; init; }

    public required double YawTravelDeg { get; init; }

    public required double YawSharePct { get; init; }

    public required double LostRevenue { get; init; }

    public static WindowReport Of(int days, in PeriodSums sums, TurbineTwin twin)
    {
        var energy = EnergyReport.Of(sums);
        var yawKnown = sums.YawSourceHours[(int)YawSource.None] < sums.Hours;
        var yawKwh = yawKnown ? twin.Drive.Energy(sums.YawMoves, sums.YawTravelDeg).TotalKwh : double.NaN;
        return new WindowReport
        {
            Days = days,
            EnergyKwh = energy.Actual,
            ExpectedKwh = energy.Expected,
            LostKwh = energy.Lost.Total(),
            DeviationPct = 100 * ((sums.DeviationActualKwh / sums.DeviationCurveKwh) - 1),
            SlopePctPerYear = sums.Deviation.SlopePerYear,
            PerformancePct = 100 * (sums.PartialRatio - 1),
            AvailabilityTime = sums.Uptime.TimeShare,
            AvailabilityEnergy = sums.Uptime.EnergyShare,
            CapacityFactor = twin.CapacityFactor(sums),
            Coverage = Math.Min(1, sums.PowerHours / (24 * days)),
            WindSpeedMs = sums.MeanWindMs,
            YawKwh = yawKwh,
            YawMoves = yawKnown ? sums.YawMoves : double.NaN,
            YawTravelDeg = yawKnown ? sums.YawTravelDeg : double.NaN,
            YawSharePct = energy.Actual > 0 ? 100 * yawKwh / energy.Actual : double.NaN,
            LostRevenue = twin.Settings.Money.ValueOf(energy.Lost.Total()),
        };
    }
}
