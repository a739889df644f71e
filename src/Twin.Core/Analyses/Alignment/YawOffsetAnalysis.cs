using Twin.Core.Alerts;
using Twin.Core.Analyses.Causes;
using Twin.Core.Analyses.Comparisons;
using Twin.Core.Days;
using Twin.Core.Directions;
using Twin.Core.Telemetry;
using static System.FormattableString;

namespace Twin.Core.Analyses.Alignment;

/// <summary>
/// Tells of each jump in a turbine's direction. <see cref="DirectionSurvey"/> finds them, and <see cref="YawJump"/> says what they were.
/// </summary>
internal sealed class YawOffsetAnalysis(Neighbours neighbours) : Analysis
{
    public const string YawOffset = "yaw_offset";

    private const string OffsetField = "direction_offset_deg";

    public override string Name => "yaw_offset";

    public override IReadOnlyList<string> Rules => [YawOffset];

    public override IReadOnlyList<string> DailyFields => [OffsetField];

    public override Finding Judge(TurbineTwin twin, IReadOnlyList<Alert> earlier)
    {
        var alerts = new List<Alert>();
        DirectionJump? unmended = null;

        // A jump is sized over two weeks. One that has shrunk to within the least allowance did not last.
        foreach (var jump in twin.Directions.Jumps.Where(jump => Math.Abs(jump.SizeDeg) >= DirectionLimits.LeastAllowanceDeg))
        {
            // A jump back is the end of the alert before it, and no news of its own.
            if (unmended is not null && Math.Abs(Angle.Turn(-unmended.SizeDeg, jump.SizeDeg)) < DirectionLimits.NoOffsetDeg)
            {
                unmended = null;
                continue;
            }

            // Of a pair, the vane that moved is not that of the turbine whose output rose against the other, or whose neighbour has
            // dropped.
            var found = YawJump.Of(twin, neighbours, jump);
            unmended = found.Kind is JumpKind.MovedVane or JumpKind.Undecided || jump.InPair ? jump : null;
            var isTheOthers =
                jump.InPair
                && (
                    found.Kind == JumpKind.Realigned
                    || (found.Contrast.Alone && found.Kind != JumpKind.MovedVane && NeighbourDropped(twin, jump))
                );
            if (!isTheOthers)
            {
                alerts.Add(AlertOf(twin, jump, found));
            }
        }

        return new Finding
        {
            Alerts = alerts,
            Daily = new Dictionary<string, Func<int, double>> { [OffsetField] = twin.Directions.AgainstFarmDeg },
            Notes = NotesOf(twin),
        };
    }

    public override IReadOnlyList<Picture> Pictures(TurbineTwin twin, Alert alert)
    {
        if (twin.Directions.Jumps.FirstOrDefault(jump => EventTime.StartOfDay(jump.Day) == alert.OnsetMs) is not { } jump)
        {
            return [];
        }

        var sides = YawJump.Of(twin, neighbours, jump).Sides;
        Picture?[] pictures = [ContrastPictures.Direction(sides), ContrastPictures.Output(sides), ContrastPictures.PowerCurves(sides)];
        return [.. pictures.OfType<Picture>()];
    }

    private bool NeighbourDropped(TurbineTwin twin, DirectionJump jump) =>
        neighbours.Of(twin).Exists(other => neighbours.HasShiftOn(other, jump.FoundDay));

    private static Alert AlertOf(TurbineTwin twin, DirectionJump jump, YawJump found)
    {
        var against = jump.InPair ? "its one neighbour" : "the other turbines";
        var seen = Invariant($"Its direction jumped by {jump.SizeDeg:+0;-0}° against {against} on {EventTime.FormatDay(jump.Day)}");
        var encoder = jump.InPair
            ? "the encoder of one of the two was reset, so check the north of both"
            : "the nacelle's encoder was reset, so check its north";
        var (severity, message) = found.Kind switch
        {
            JumpKind.MovedVane => (
                Severity.Warning,
                $"{seen}, and output fell with it; the vane has moved and the rotor points off the wind, so check the vane's mounting."
            ),
            JumpKind.ResetEncoder => (Severity.Info, $"{seen}, and output did not fall by what such an angle costs; {encoder}."),
            JumpKind.Realigned => (
                Severity.Info,
                $"{seen}, and output rose with it; a vane seems to have been set right, so nothing needs checking."
            ),
            _ => (Severity.Warning, $"{seen}, and output does not show whether the vane moved or the encoder was reset; check both."),
        };
        var endDay = EndDayOf(twin, jump, found);
        var lossShare = 1 - Math.Exp(found.Step.Size);
        var isVane = found.Kind == JumpKind.MovedVane;
        return new Alert(
            YawOffset,
            severity,
            EventTime.StartOfDay(jump.Day),
            EventTime.StartOfDay(jump.FoundDay + 1),
            endDay <= twin.Span.LastDay ? EventTime.StartOfDay(endDay) : null,
            message
        )
        {
            Cause = isVane ? AlertCause.YawMisalignment : null,
            Confirmed = found.Kind == JumpKind.ResetEncoder ? null : found.Kind != JumpKind.Undecided,
            SizePct = isVane ? -100 * lossShare : double.NaN,
            LostKwh = isVane
                ? lossShare * new DayRange(jump.Day, Math.Min(endDay, twin.Span.LastDay) - 1).SumsOf(twin).BelowRatedExpectedKwh
                : double.NaN,
            Evidence = [.. EvidenceOf(jump, found)],
        };
    }

    // A moved vane stays an alert until the direction jumps again, or a new reference period accepts it. The others end once they are told.
    private static int EndDayOf(TurbineTwin twin, DirectionJump jump, YawJump found)
    {
        var ends = twin
            .Directions.Jumps.Where(next => next.Day > jump.Day)
            .Select(next => next.FoundDay + 1)
            .Concat(twin.Epochs.Select(epoch => epoch.FromDay).Where(day => day > jump.FoundDay + 1));
        return ends.Append(found.Kind == JumpKind.MovedVane ? int.MaxValue : found.DecidedDay + 2).Min();
    }

    private static IEnumerable<string> EvidenceOf(DirectionJump jump, YawJump found)
    {
        yield return Invariant($"A rotor that points {Math.Abs(jump.SizeDeg):0}° off the wind loses {jump.LossInWords} below rated power.");
        if (!double.IsNaN(found.Step.Size))
        {
            yield return Invariant($"In the {found.Contrast.After.Count} days after the jump, ")
                + Invariant($"output changed by {ContrastPictures.InPct(found.Step.Size):+0.0;-0.0;0.0} % against ")
                + Invariant($"{found.Contrast.Against}, give or take {100 * OutputLimits.IntervalSds * found.Step.Sd:0.0} %.");
        }

        yield return jump.InPair
            ? "It takes a third turbine to tell which of the two jumped, so directions stay as they were sent."
            : "The jump is taken out of the directions that the twin and the wind rose use.";
    }

    private static List<string> NotesOf(TurbineTwin twin) =>
        twin.Days[twin.Span.LastIndex].Offset.NacelleDeg is not 0 and var offsetDeg
            ?
            [
                Invariant($"Its directions now read {offsetDeg:+0;-0}° off, after a jump against the other turbines. ")
                    + "The twin and the wind rose take that out.",
            ]
            : [];
}
