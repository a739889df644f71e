using Twin.Core.Analyses.Ageing;
using Twin.Core.Days;
using Twin.Core.Farm;
using Twin.Core.Performance;
using Twin.Core.Sums;
using Twin.Core.Telemetry;
using Twin.Core.Windows;
using Twin.Core.Yaw;

namespace Twin.Core.Reports;

/// <summary>The numbers that are given for each day, in charts and in InfluxDB alike.</summary>
internal static class DailyFigures
{
    // Wind is given per 2 m/s up to 26, and the last class is open.
    private const int WindClasses = 13;
    private const int BinsPerWindClass = 4;

    // The cost of energy waits for a whole year, so that it carries no season's wind.
    private const int CostDays = 365;

    private static readonly (string Name, Func<Day, double> Value)[] Figures =
    [
        .. WindowReport
            .Metrics.Where(metric => metric.Key != "slope_pct_per_year")
            .Select(metric => Figure(metric.Key, day => metric.Value.Value(day.Window))),
        Figure("lost_stopped_kwh", day => day.Lost.Stopped),
        Figure("lost_curtailed_kwh", day => day.Lost.Curtailed),
        Figure("lost_icing_kwh", day => day.Lost.Icing),
        Figure("lost_performance_kwh", day => day.Lost.Performance),
        Figure("lost_stopped_revenue", day => day.Twin.Settings.Money.ValueOf(day.Lost.Stopped)),
        Figure("lost_curtailed_revenue", day => day.Twin.Settings.Money.ValueOf(day.Lost.Curtailed)),
        Figure("lost_icing_revenue", day => day.Twin.Settings.Money.ValueOf(day.Lost.Icing)),
        Figure("lost_performance_revenue", day => day.Twin.Settings.Money.ValueOf(day.Lost.Performance)),
        .. Enum.GetValues<TurbineState>().Select(state => Figure($"{state.Name()}_hours", day => day.Sums.StateHours[(int)state])),
        Figure("partial_load_hours", day => day.Sums.PartialHours),
        Figure("availability_hours", day => day.Sums.Uptime.Hours),
        Figure("availability_actual_kwh", day => day.Sums.Uptime.ActualKwh),
        Figure("availability_stopped_kwh", day => day.Sums.Uptime.StoppedKwh),
        Figure("yaw_start_kwh", day => day.IfYaw(day.Drive.StartKwh)),
        Figure("yaw_run_kwh", day => day.IfYaw(day.Drive.RunKwh)),
        Figure("yaw_brake_kwh", day => day.IfYaw(day.Drive.BrakeKwh)),
        Figure("yaw_error_loss_kwh", day => day.Sums.YawErrorLossKwh),
        Figure("yaw_kinetic_j", day => day.IfYaw(day.Kinetics.EnergyJ)),
        Figure("yaw_kinetic_w", day => day.IfYaw(day.Kinetics.PowerW)),
        Figure("power_coefficient", day => day.Sums.PowerCoefficient.Value),
        Figure("tip_speed_ratio", day => day.Sums.TipSpeedRatio.Value),
        .. Enumerable
            .Range(0, Angle.Sectors)
            .Select(sector =>
                Figure($"sector_{sector:00}_hours", day => day.UtcDay is null ? double.NaN : day.IfYaw(day.Spread.SectorHours[sector]))
            ),
        .. Enumerable.Range(0, WindClasses).Select(index => Figure($"wind_{2 * index:00}_hours", day => WindHours(day, index))),
        Figure("cost_per_mwh_365d", day => day.YearsMoney?.CostPerMwh ?? double.NaN),
        Figure("cost_per_mwh_365d_with_degradation", day => day.YearsMoney?.CostPerMwhWithDegradation ?? double.NaN),
    ];

    /// <summary>The figures of the day's own sums, and then those of the analyses.</summary>
    public static IReadOnlyList<string> NamesFor(TurbineFindings findings) =>
        [.. Figures.Select(figure => figure.Name), .. findings.DailyFields];

    /// <summary>
    /// Fills in a value for each of <see cref="NamesFor"/>, or NaN, for a day of the site that has an interval. The histograms, the
    /// cost of energy and the analyses' figures are statistics, and are those of the UTC day with the same date.
    /// </summary>
    public static void Fill(TurbineTwin twin, TurbineFindings findings, int date, Span<double> values)
    {
        var period = Period.AtSiteOf(twin, new DayRange(date, date));
        var day = new Day(twin, period.Hours, twin.Stops.SumsIn(period), twin.SummaryOn(date));
        if (twin.Settings.Money.Capex is not null && day.UtcDay is not null && date - twin.Span.FirstDay >= CostDays)
        {
            var ageing = AgeingRate.Unknown with { PctPerYear = findings.Daily(AgeingAnalysis.RateField, date) };
            day = day with { YearsMoney = MoneyReport.Of(twin, twin.WindowSums(twin.IndexAtOrAfter(date), CostDays), ageing) };
        }

        for (var i = 0; i < Figures.Length; i++)
        {
            values[i] = Figures[i].Value(day);
        }

        findings.FillDaily(date, values[Figures.Length..]);
    }

    private static (string, Func<Day, double>) Figure(string name, Func<Day, double> value) => (name, value);

    private static double WindHours(Day day, int windClass)
    {
        double hours = 0;
        for (
            var bin = windClass * BinsPerWindClass;
            bin < (windClass == WindClasses - 1 ? Distributions.WindBins : (windClass + 1) * BinsPerWindClass);
            bin++
        )
        {
            hours += day.Spread.WindHours[bin];
        }

        return day.UtcDay?.Sums.WindHours > 0 ? hours : double.NaN;
    }

    private sealed record Day(TurbineTwin Twin, double Hours, PeriodSums Sums, DaySummary? UtcDay)
    {
        public readonly Distributions Spread = UtcDay?.Spread ?? default;

        public WindowReport Window { get; } = WindowReport.Of(1, Sums, Twin) with { Coverage = Math.Min(1, Sums.PowerHours / Hours) };

        public Losses Lost { get; } = Losses.Of(Sums);

        public DriveEnergy Drive { get; } = Twin.Drive.Energy(Sums.YawMoves, Sums.YawTravelDeg);

        public KineticDay Kinetics { get; } = Twin.Drive.Kinetics(Sums.YawTurningIntervals, Sums.YawTravelDeg);

        public MoneyReport? YearsMoney { get; init; }

        public double IfYaw(double value) => double.IsNaN(Window.YawMoves) ? double.NaN : value;
    }
}
