using Twin.Core.Alerts;
using Twin.Core.Compare;
using Twin.Core.Days;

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

    // By turbine, and by the week since 1970 that has been taken in.
    private Dictionary<TurbineTwin, Dictionary<int, Misalignment>> found = [];

    public override string Name => "alignment";

    public override IReadOnlyList<string> DailyFields => [DegField, LowField, HighField];

    public override void Compare(IReadOnlyList<TurbineTwin> farm)
    {
        var peaks = farm.ToDictionary(twin => twin, PeaksOf);
        var table = new FarmTable<TurbineTwin>(farm, twin => peaks[twin].Select(week => new DayValue(week.Key, week.Value.Deg)));
        var typicalSds = peaks
            .Values.SelectMany(own => own)
            .GroupBy(week => week.Key, week => week.Value.SdDeg)
            .ToDictionary(week => week.Key, week => new Peers(week).Median);

        Misalignment In(int week, VanePeak own) => Against(own, table.PeersOf(new DayValue(week, own.Deg)), typicalSds[week]);
        found = farm.ToDictionary(twin => twin, twin => peaks[twin].ToDictionary(week => week.Key, week => In(week.Key, week.Value)));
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
        var othersVariance = typicalSd * typicalSd / others.Count * (others.Count > 2 ? MisalignmentLimits.MedianVariance : 1);
        var marginDeg =
            MisalignmentLimits.IntervalSds
            * Math.Sqrt((own.SdDeg * own.SdDeg) + othersVariance + (MisalignmentLimits.SiteSdDeg * MisalignmentLimits.SiteSdDeg));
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
            for (var earlier = Math.Max(week - MisalignmentLimits.WindowWeeks, jumpWeek) + 1; earlier <= week; earlier++)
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
