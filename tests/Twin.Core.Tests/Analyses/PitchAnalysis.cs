using Twin.Core.Alerts;
using Twin.Core.Analyses;
using Twin.Core.Compare;
using Twin.Core.Days;
using Twin.Core.Telemetry;

namespace Twin.Core.Tests.Analyses;

internal sealed class PitchAnalysis : Analysis
{
    [Limit("°", Basis.Policy)]
    private static readonly BaselineLimits Usual = new(MemoryDays: 365, LevelDays: 60, MostDistance: 2)
    {
        LeastAllowance = 0.5,
        AllowanceSds = 2.5,
    };

    [Limit("°", Basis.Policy)]
    private static readonly DetectorLimits Enough = new(RaiseSum: 3, MostStep: 1);

    private FarmTable<TurbineTwin>? pitch;

    public override string Name => "pitch";

    public override IReadOnlyList<string> Rules => ["pitch_raised"];

    public override void Compare(IReadOnlyList<TurbineTwin> farm) => pitch = new(farm, twin => twin.FinishedDays.Select(Figure));

    public override Finding Judge(TurbineTwin twin, IReadOnlyList<Alert> earlier) =>
        new() { Alerts = Detector.Find(Baseline.Follow(pitch!.AgainstPeers(twin), Usual), Enough).ConvertAll(Words) };

    private static DayValue Figure(DaySummary day) => new(day.Day, day.Symptoms.PitchExcessDeg.Value);

    private Alert Words(Episode found) =>
        Alert.Of(found, Rules[0], $"The blades rest further out since {EventTime.FormatDay(found.OnsetDay)}; check the pitch's zero.");
}
