using Twin.Core.Alerts;
using Twin.Core.Compare;
using Twin.Core.Days;
using Twin.Core.Numerics;

namespace Twin.Core.Analyses.Alignment;

/// <summary>The <c>misalignment</c> section of a turbine's report. All are degrees of the vane, and NaN where they are unknown.</summary>
/// <param name="PeakDeg">Where power peaks. The rotor's swirl at the vane moves it by some degrees on every turbine of a type.</param>
/// <param name="AgainstFarmDeg">That less the median of the other turbines, with its 95 % interval.</param>
internal sealed record Misalignment(double PeakDeg, double AgainstFarmDeg, double Low, double High)
{
    public static Misalignment Unknown { get; } = new(double.NaN, double.NaN, double.NaN, double.NaN);
}

/// <summary>
/// Answers "does it point into the wind as well as the others do?" after each week, from the <see cref="VanePeak"/> of the
/// last half year, or of the time since its direction last jumped. It raises no alert, since the method is not validated.
/// </summary>
internal sealed class MisalignmentAnalysis : Analysis
{
    public const string Section = "misalignment";

    private const string DegField = "misalignment_deg";
    private const string LowField = "misalignment_low_deg";
    private const string HighField = "misalignment_high_deg";
    private const int WeekDays = 7;
    private const int WindowWeeks = 26;

    // Student's t for the fewest weeks is 2.6, and for the most 2.1.
    private const double IntervalSds = 2.2;

    // The variance of a median of many is this many times that of their mean.
    private const double MedianVariance = Math.PI / 2;

    // The flow at the vane differs between sites by about this much, and no number of weeks averages that out.
    private const double SiteSdDeg = 0.6;

    // By turbine, and by the week since 1970 that has been taken in.
    private Dictionary<TurbineTwin, SortedList<int, Misalignment>> found = [];

    public override string Name => "alignment";

    public override IReadOnlyList<string> DailyFields => [DegField, LowField, HighField];

    public override void Compare(IReadOnlyList<TurbineTwin> farm)
    {
        var peaks = farm.Select(PeaksOf).ToList();
        var peers = new Peers(farm.Count, double.PositiveInfinity);
        found = farm.ToDictionary(twin => twin, _ => new SortedList<int, Misalignment>());
        foreach (var week in peaks.SelectMany(own => own.Keys).Distinct().Order())
        {
            var ofWeek = peaks.ConvertAll(own => own.GetValueOrDefault(week, VanePeak.Unknown));
            var typicalSd = Quantile.Median(ofWeek.Select(peak => peak.SdDeg).Where(double.IsFinite).ToArray());
            peers.Clear();
            for (var turbine = 0; turbine < farm.Count; turbine++)
            {
                peers.Add(turbine, ofWeek[turbine].Deg, isTrusted: true);
            }

            for (var turbine = 0; turbine < farm.Count; turbine++)
            {
                if (peaks[turbine].ContainsKey(week))
                {
                    found[farm[turbine]][week] = Against(ofWeek[turbine], peers.For(turbine), typicalSd);
                }
            }
        }
    }

    public override Finding Judge(TurbineTwin twin, IReadOnlyList<Alert> earlier)
    {
        var weeks = found[twin];
        Misalignment On(int day) => weeks.GetValueOrDefault((day / WeekDays) - 1, Misalignment.Unknown);
        return new Finding
        {
            Sections = new Dictionary<string, object> { [Section] = On(twin.Span.LastDay) },
            Daily = new Dictionary<string, Func<int, double>>
            {
                [DegField] = day => On(day).AgainstFarmDeg,
                [LowField] = day => On(day).Low,
                [HighField] = day => On(day).High,
            },
        };
    }

    public override Finding Unknown(TurbineTwin twin) =>
        new() { Sections = new Dictionary<string, object> { [Section] = Misalignment.Unknown } };

    private static Misalignment Against(VanePeak own, PeerView others, double typicalSd)
    {
        var againstDeg = own.Deg - others.Others;
        var othersVariance = typicalSd * typicalSd / others.Count * (others.Count > 2 ? MedianVariance : 1);
        var marginDeg = IntervalSds * Math.Sqrt((own.SdDeg * own.SdDeg) + othersVariance + (SiteSdDeg * SiteSdDeg));
        return new Misalignment(own.Deg, againstDeg, againstDeg - marginDeg, againstDeg + marginDeg);
    }

    private static Dictionary<int, VanePeak> PeaksOf(TurbineTwin twin)
    {
        var sums = new Dictionary<int, VanePeak.Week>();
        foreach (var day in twin.Days.Count > 0 ? twin.FinishedDays.Where(day => day.Symptoms.Vane.Weight > 0) : [])
        {
            sums[day.Day / WeekDays] = sums.GetValueOrDefault(day.Day / WeekDays).Plus(VanePeak.Week.Of(day.Symptoms.Vane), 1);
        }

        var peaks = new Dictionary<int, VanePeak>();
        var window = new List<VanePeak.Week>();
        for (var week = twin.Span.FirstDay / WeekDays; sums.Count > 0 && week < twin.Span.LastDay / WeekDays; week++)
        {
            var jumpWeek = twin.Directions.Jumps.LastOrDefault(jump => jump.Day / WeekDays <= week)?.Day / WeekDays ?? 0;
            window.Clear();
            for (var earlier = Math.Max(week - WindowWeeks, jumpWeek) + 1; earlier <= week; earlier++)
            {
                if (sums.TryGetValue(earlier, out var sum))
                {
                    window.Add(sum);
                }
            }

            peaks[week] = VanePeak.Of(window);
        }

        return peaks;
    }
}
