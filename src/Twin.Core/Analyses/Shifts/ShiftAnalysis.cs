using System.Collections.Concurrent;
using Twin.Core.Alerts;
using Twin.Core.Analyses.Causes;
using Twin.Core.Analyses.Comparisons;
using Twin.Core.Analyses.Troubles;
using Twin.Core.Days;
using Twin.Core.Telemetry;

namespace Twin.Core.Analyses.Shifts;

/// <summary>Answers "has it dropped?" by setting each turbine against the others of its farm, day by day, and then asks why.</summary>
internal sealed class ShiftAnalysis(Neighbours neighbours) : Analysis
{
    public const string Underperformance = "underperformance";

    public const string SensitivitySection = "sensitivity";

    private const string AgainstFarmField = "against_farm_pct";

    private readonly ConcurrentDictionary<TurbineTwin, ShiftWatch> watches = [];

    public override string Name => "shifts";

    public override IReadOnlyList<string> Rules => [Underperformance, TroubleAnalysis.SensorFault];

    public override IReadOnlyList<string> DailyFields => [AgainstFarmField];

    public override void Compare(IReadOnlyList<TurbineTwin> farm)
    {
        watches.Clear();

        neighbours.Search(farm);
        List<ShiftWatch> all = [.. farm.Select(twin => watches[twin] = WatchOf(twin))];
        FarmComparison.Run(farm, all, neighbours);
        foreach (var (twin, watch) in farm.Zip(all))
        {
            neighbours.SetShifts(twin, watch.Found().ConvertAll(ShiftAlerts.Of));
        }
    }

    public override IEnumerable<WindLevel> WindLevelsOf(TurbineTwin twin) =>
        WindLevels.Of(twin, watches[twin].Found().FindAll(found => found.IsDrift));

    public override Finding Unknown(TurbineTwin twin) => new() { Sections = SectionsOf(new SensitivityReport(double.NaN)) };

    public override Finding Judge(TurbineTwin twin, IReadOnlyList<Alert> earlier)
    {
        // A watch holds years of baselines, and the next comparison starts new ones.
        watches.Remove(twin, out var watch);
        return new Finding
        {
            Alerts = watch!.Found().ConvertAll(found => Explained(twin, found)),
            Sections = SectionsOf(watch.Sensitivity.Report()),
            Daily = new Dictionary<string, Func<int, double>>
            {
                [AgainstFarmField] = day => watch.AgainstFarmPct.GetValueOrDefault(day, double.NaN),
            },
        };
    }

    public override IReadOnlyList<Picture> Pictures(TurbineTwin twin, Alert alert)
    {
        var lastDay = alert.ClearedMs is { } clearedMs ? EventTime.Day(clearedMs) - 1 : twin.Span.LastDay;
        var sides = SidesOf(twin, new DayRange(EventTime.Day(alert.OnsetMs), lastDay));
        var ofCause = alert.Cause switch
        {
            AlertCause.Anemometer => ContrastPictures.OverTime(
                "Wind against the other turbines",
                "Each day's mean wind. Zero is the level before, and wakes move single days.",
                "%",
                Contrast.Of(sides, (_, day) => Math.Log(day.Sums.MeanWindMs)),
                ContrastPictures.InPct
            ),
            AlertCause.YawMisalignment => ContrastPictures.Direction(sides),
            _ => new Diagnosis(sides, DropOf(alert)).PictureOf(alert.Cause),
        };
        Picture?[] pictures = [ofCause, ContrastPictures.Output(sides), ContrastPictures.PowerCurves(sides)];
        return [.. pictures.OfType<Picture>()];
    }

    private static double DropOf(Alert alert) => -Math.Log(1 + (alert.SizePct / 100));

    private static Dictionary<string, object> SectionsOf(SensitivityReport report) => new() { [SensitivitySection] = report };

    private ShiftWatch WatchOf(TurbineTwin twin) =>
        new(twin, neighbours.Of(twin).Count, (days, drop) => SignsOf(twin, days, drop).Exists(sign => sign.Cause is not null));

    private Alert Explained(TurbineTwin twin, FoundShift found)
    {
        var alert = ShiftAlerts.Of(found);
        var days = new DayRange(found.Days[0].Day, found.Days[^1].Day);
        return found.IsDrift ? alert : ShiftAlerts.Explained(alert, SignsOf(twin, days, DropOf(alert)));
    }

    private List<Sign> SignsOf(TurbineTwin twin, DayRange days, double drop) => new Diagnosis(SidesOf(twin, days), drop).Signs();

    private BeforeAndAfter SidesOf(TurbineTwin twin, DayRange days) =>
        BeforeAndAfter.OfFault(twin, neighbours, days.FirstDay, days.Last(ShiftLimits.MostDiagnosedDays));
}
