using System.Text.Json.Serialization;
using Twin.Core.Alerts;
using Twin.Core.Analyses.Ageing;
using Twin.Core.Days;
using Twin.Core.Farm;
using Twin.Core.Performance;
using Twin.Core.Resource;
using Twin.Core.Sums;
using Twin.Core.Telemetry;
using Twin.Core.Windows;

namespace Twin.Core.Reports;

/// <summary>All results for one turbine. <c>twin analyze</c> and the service both give exactly this.</summary>
internal sealed record TurbineReport
{
    public required string Farm { get; init; }

    public required string Turbine { get; init; }

    public required int Intervals { get; init; }

    public required DateTime First { get; init; }

    /// <summary>The start of the last interval.</summary>
    public required DateTime Last { get; init; }

    /// <summary>From first to last, without stray stamps.</summary>
    [JsonIgnore]
    public double RecordDays { get; init; }

    [JsonIgnore]
    public SiteCalendar Calendar { get; init; }

    public required LatestInterval Latest { get; init; }

    public required EnergyReport EnergyKwh { get; init; }

    public required Availability Availability { get; init; }

    public required StopReport Stops { get; init; }

    public required Unmeasured Unmeasured { get; init; }

    /// <summary>Over the time with data.</summary>
    public required double CapacityFactor { get; init; }

    /// <summary>The share of the time from first to last for which there is a power value.</summary>
    public required double Coverage { get; init; }

    public required IReadOnlyDictionary<string, double> StateHours { get; init; }

    public required TwinReport Twin { get; init; }

    public required TrendLine Trend { get; init; }

    public required IReadOnlyList<WindowReport> Windows { get; init; }

    public required YawReport Yaw { get; init; }

    public required WindStatistics Resource { get; init; }

    public required IReadOnlyList<RoseShare> WindRose { get; init; }

    /// <summary>Means at partial load. Null with no rotor diameter.</summary>
    public required RotorMeans? Rotor { get; init; }

    public IReadOnlyList<ComponentReport> Components { get; init; } = [];

    public required MoneyReport? Money { get; init; }

    public required IReadOnlyList<AlertReport> Alerts { get; init; }

    /// <summary>What was estimated or assumed, and what looks wrong with the input.</summary>
    public required IReadOnlyList<string> Notes { get; init; }

    /// <summary>The analyses' sections, each a key of the JSON beside the others.</summary>
    [JsonExtensionData]
    public Dictionary<string, object> Sections { get; init; } = [];

    [JsonIgnore]
    public AgeingReport Degradation => AgeingIn(Sections, Trend.HorizonYears);

    /// <summary>For a turbine with at least one day, in a farm that has been judged.</summary>
    /// <param name="alerts">The farm's alerts for the turbine, and any that only the clock can raise.</param>
    public static TurbineReport Of(FarmTwin farm, TurbineTwin twin, RollingWindows windows, IEnumerable<Alert> alerts)
    {
        var sums = twin.Stops.SumsIn(DayRange.All);
        Distributions spread = default;
        foreach (var day in twin.Days)
        {
            spread.Add(day.Spread);
        }

        var horizon = twin.Settings.HorizonYears;
        var findings = farm.FindingsOf(twin);
        var sections = findings.Sections();
        var ageing = AgeingIn(sections, horizon);
        var record = twin.RecordSums();
        var line = record.Deviation;
        var interceptPct = line.ValueAt(twin.Days[twin.Span.FirstIndex].Received.FirstMs);
        var unmeasured = farm.Gaps.Of(twin, DayRange.All);
        var latest = twin.Days[twin.Span.LastIndex].Latest;
        return new TurbineReport
        {
            Farm = twin.Id.Farm,
            Turbine = twin.Id.Turbine,
            Intervals = (int)sums.Intervals,
            First = EventTime.ToUtc(twin.Days[0].Received.FirstMs),
            Last = EventTime.ToUtc(twin.Days[^1].Received.LastMs),
            RecordDays = twin.SpanHours / 24,
            Calendar = twin.Calendar,
            Latest = latest,
            EnergyKwh = FarmEnergy.Of(sums, farm, [twin], DayRange.All),
            Availability = Availability.Of(sums, unmeasured, twin.Stops.DowntimeIn(DayRange.All, farm.Gaps.UntilMs(twin))),
            Stops = StopReport.Of(farm.Gaps, [twin], DayRange.All),
            Unmeasured = unmeasured,
            CapacityFactor = twin.CapacityFactor(sums),
            Coverage = Math.Min(1, record.PowerHours / twin.SpanHours),
            StateHours = Enum.GetValues<TurbineState>().ToDictionary(state => state.Name(), state => sums.StateHours[(int)state]),
            Twin = TwinReport.Of(twin),
            Trend = new TrendLine(line.SlopePerYear, interceptPct, interceptPct + (horizon * line.SlopePerYear), horizon, (int)line.Count),
            Windows = windows.Current(),
            Yaw = YawReport.Of(twin, sums, spread),
            Resource = ResourceOf(sums, spread),
            WindRose = RoseOf(spread),
            Rotor = twin.Settings.RotorDiameterM is null
                ? null
                : new RotorMeans(sums.PowerCoefficient.Value, sums.TipSpeedRatio.Value, sums.ThrustKn.Value),
            Components = ComponentReport.AllOf(twin, findings.Components),
            Money = MoneyReport.Of(twin, sums, new AgeingRate(ageing.PctPerYear, ageing.Low, ageing.High)),
            Alerts = [.. alerts.Select(alert => AlertReport.Of(farm, twin, alert))],
            Notes =
            [
                .. findings.Failures.Select(TurbineNotes.Of),
                .. ReadingNotes.Of(twin, sums, farm.Gaps.LastDay),
                .. TurbineNotes.Of(twin, sums),
                .. findings.Notes,
            ],
            Sections = sections,
        };
    }

    private static AgeingReport AgeingIn(Dictionary<string, object> sections, double horizonYears) =>
        sections.GetValueOrDefault(AgeingAnalysis.Degradation) as AgeingReport ?? AgeingReport.Of(AgeingRate.Unknown, horizonYears);

    private static WindStatistics ResourceOf(in PeriodSums sums, Distributions spread)
    {
        // In 10-minute units, since the fit judges by the weights whether there is enough.
        var weights = ((ReadOnlySpan<float>)spread.WindHours).ToArray().Select(hours => 6.0 * hours).ToArray();
        var variance = (sums.WindSquares / sums.WindHours) - (sums.MeanWindMs * sums.MeanWindMs);
        return WindStatistics.FromHistogram(weights, sums.MeanWindMs, Math.Sqrt(Math.Max(0, variance)));
    }

    private static List<RoseShare> RoseOf(Distributions spread)
    {
        var hours = ((ReadOnlySpan<float>)spread.RoseHours).ToArray().Sum();
        return
        [
            .. Enumerable
                .Range(0, hours > 0 ? Angle.Sectors : 0)
                .Select(sector => new RoseShare(
                    sector * Angle.SectorWidthDeg,
                    Math.Round(spread.RoseHours[sector] / hours, 5),
                    YawReport.Rounded(spread.RoseWindRun[sector] / spread.RoseHours[sector])
                )),
        ];
    }

    /// <summary>The least-squares line of deviation from the plain curve. It follows the season, and is unsafe to alert on.</summary>
    internal sealed record TrendLine(double SlopePctPerYear, double InterceptPct, double ProjectionPct, double HorizonYears, int Points);

    internal sealed record RoseShare(double FromDeg, double Share, double MeanMs);

    internal sealed record RotorMeans(double PowerCoefficient, double TipSpeedRatio, double ThrustKn);
}
