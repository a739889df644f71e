using Twin.Core.Days;
using Twin.Core.Numerics;
using Twin.Core.Performance;
using Twin.Core.Telemetry;

namespace Twin.Core.Reports.Charts;

/// <summary>Power against wind for an even sample of a range's intervals, with the curves to hold it against.</summary>
/// <param name="Intervals">How many the range has.</param>
/// <param name="Sampled">Whether some of them were passed over.</param>
/// <param name="States">Pairs of wind in m/s and power in kW, by state.</param>
/// <param name="TwinCurve">The twin of the range's last day, in typical air.</param>
/// <param name="PlainCurve">The configured curve, if there is one.</param>
/// <param name="Rotor">Means of the sample's normal intervals in each 1 m/s.</param>
internal sealed record PowerScatter(
    int Intervals,
    bool Sampled,
    IReadOnlyDictionary<string, List<double[]>> States,
    IReadOnlyList<double[]> TwinCurve,
    IReadOnlyList<double[]> PlainCurve,
    IReadOnlyList<PowerScatter.RotorBin> Rotor
)
{
    /// <summary>A month of 10-minute intervals is shown whole.</summary>
    public const int MostPoints = 4500;

    private const int MostDaysReread = 120;
    private const double CurveStepMs = 0.25;
    private const double LeastCurveMs = 15;
    private const double LeastHoursPerBin = 0.5;

    // Multiples of this, less their whole part, spread evenly and fall in step with no time of day.
    private const double GoldenRatio = 0.6180339887498949;

    public static PowerScatter Of(TurbineTwin twin, Period period)
    {
        var days = period.UtcDays.DaysOf(twin).ToList();
        var count = Math.Min(days.Count, MostDaysReread);
        var chosen = Enumerable.Range(0, count).Select(i => days[(((i + 1) * days.Count) - 1) / count]).ToList();
        var intervals = (int)period.SumsOf(twin).Intervals;
        var share = (double)MostPoints / Math.Min(intervals, chosen.Sum(day => day.Received.Intervals));
        var states = Enum.GetValues<TurbineState>().ToDictionary(state => state.Name(), _ => new List<double[]>());
        var bins = new SortedDictionary<int, RotorSums>();
        var strongestMs = LeastCurveMs;
        foreach (var day in chosen)
        {
            foreach (ref readonly var row in twin.Rows(day.Day))
            {
                var windMs = row.Interval[Signal.WindSpeedMs];
                if (double.IsNaN(windMs + row.PowerKw) || !period.Holds(row.Interval.TimeMs))
                {
                    continue;
                }

                if (row.Interval.TimeMs / EventTime.SlotMs * GoldenRatio % 1 < share)
                {
                    states[row.State.Name()].Add([Math.Round(windMs, 2), Math.Round(row.PowerKw, Math.Abs(row.PowerKw) < 100 ? 2 : 0)]);
                    strongestMs = Math.Max(strongestMs, windMs);
                }

                if (row.State == TurbineState.Normal && !double.IsNaN(row.Rotor.PowerCoefficient))
                {
                    var bin = (int)Math.Round(windMs);
                    (bins.GetValueOrDefault(bin) ?? (bins[bin] = new RotorSums())).Add(row);
                }
            }
        }

        var model = twin.ModelOn(period.UtcDays.LastDay);
        var lastMs = Math.Min(Math.Ceiling(strongestMs), model.CutOutMs);
        return new PowerScatter(
            intervals,
            share < 1 || count < days.Count,
            states,
            Curve(0, lastMs, windMs => model.ExpectedKw(OnlyWind(windMs))),
            model is { Curve: { } plain, CurveKind: not "fitted" } ? Curve(model.CutInMs + CurveStepMs, lastMs, plain.PowerKw) : [],
            [.. bins.Where(bin => bin.Value.Hours >= LeastHoursPerBin).Select(bin => bin.Value.Means(bin.Key))]
        );
    }

    private static List<double[]> Curve(double firstMs, double lastMs, Func<double, double> powerKw) =>
        [
            .. Enumerable
                .Range(0, Math.Max(0, (int)((lastMs - firstMs) / CurveStepMs) + 1))
                .Select(step => firstMs + (step * CurveStepMs))
                .Select(windMs => new[] { windMs, Series.Rounded(powerKw(windMs)) })
                .Where(point => !double.IsNaN(point[1])),
        ];

    private static Interval OnlyWind(double windMs)
    {
        Interval interval = default;
        Span<double> values = interval.Values;
        values.Fill(double.NaN);
        values[(int)Signal.WindSpeedMs] = windMs;
        return interval;
    }

    internal sealed record RotorBin(int WindSpeedMs, double PowerCoefficient, double TipSpeedRatio, double ThrustKn);

    private sealed class RotorSums
    {
        private WeightedMean powerCoefficient;
        private WeightedMean tipSpeedRatio;
        private WeightedMean thrustKn;

        public double Hours { get; private set; }

        public void Add(in AssessedInterval row)
        {
            Hours += row.Interval.Hours;
            powerCoefficient.Add(row.Rotor.PowerCoefficient, row.Interval.Hours);
            tipSpeedRatio.Add(row.Rotor.TipSpeedRatio, row.Interval.Hours);
            thrustKn.Add(row.Rotor.ThrustKn, row.Interval.Hours);
        }

        public RotorBin Means(int windMs) =>
            new(windMs, Series.Rounded(powerCoefficient.Value), Series.Rounded(tipSpeedRatio.Value), Series.Rounded(thrustKn.Value));
    }
}
