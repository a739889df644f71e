using Twin.Core.Alerts;
using Twin.Core.Days;
using Twin.Core.Performance;
using Twin.Core.Telemetry;
using static System.FormattableString;

namespace Twin.Core.Analyses.Caps;

/// <summary>
/// Finds a turbine that was held down for its whole reference period, which no comparison with its own past can show.
/// Its curve flattens far below its rating or, with no rating set, far below a neighbour whose curve it follows until then.
/// </summary>
internal sealed class CapAnalysis : Analysis
{
    public const string Capped = "capped";

    private Calibration? strongest;

    public override string Name => "caps";

    public override IReadOnlyList<string> Rules => [Capped];

    public override void Compare(IReadOnlyList<TurbineTwin> farm) =>
        strongest = farm.Select(twin => twin.OwnCalibration).OfType<Calibration>().MaxBy(learned => learned.HighestKw);

    public override Finding Judge(TurbineTwin twin, IReadOnlyList<Alert> earlier)
    {
        var alerts = new List<Alert>();
        foreach (var epoch in twin.Epochs)
        {
            if (epoch.Calibration is { Plateau: { } cap } learned && Describe(twin, learned, cap) is { } message)
            {
                alerts.Add(
                    new Alert(
                        Capped,
                        Severity.Warning,
                        EventTime.StartOfDay(epoch.Plan.StartDay),
                        epoch.LearnedUntilMs,
                        LiftedMs(twin, epoch, cap),
                        message
                    )
                );
            }
        }

        return new Finding { Alerts = alerts };
    }

    private static long? LiftedMs(TurbineTwin twin, Epoch epoch, Plateau cap)
    {
        bool Ends(DaySummary day) =>
            twin.EpochOn(day.Day).FromDay != epoch.FromDay
            || (
                day.Received.PeakKw > CapLimits.LiftedMultiple * cap.PowerKw
                && twin.ModelOn(day.Day).PossiblePower.Holds(day.Received.PeakKw)
            );

        var last = twin.FinishedDays.FirstOrDefault(day => day.Day >= EventTime.Day(epoch.LearnedUntilMs) && Ends(day));
        return last is null ? null : EventTime.StartOfDay(last.Day + 1);
    }

    // Null where the plateau is no cap.
    private string? Describe(TurbineTwin twin, Calibration learned, Plateau cap)
    {
        var flattens = Invariant($"Power flattens at {cap.PowerKw:#,0} kW in winds from {cap.FromMs:0} to {cap.ToMs:0} m/s");
        if (learned.Capped)
        {
            return Invariant(
                $"{flattens}, far below the rating of {learned.RatedKw:#,0} kW; check the controller's power limit, and RatedKw."
            );
        }

        return twin.Model.RatedIsFromData && strongest is not null && Likeness.IsCappedBeside(learned, strongest)
            ? Invariant($"{flattens}, far below its neighbours' {strongest.HighestKw:#,0} kW; ")
                + "check the controller's power limit, and set RatedKw so that the loss is counted."
            : null;
    }
}
