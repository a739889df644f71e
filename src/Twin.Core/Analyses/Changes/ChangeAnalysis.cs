using Twin.Core.Alerts;
using Twin.Core.Analyses.Comparisons;
using Twin.Core.Days;
using Twin.Core.Events;
using Twin.Core.Telemetry;

namespace Twin.Core.Analyses.Changes;

/// <summary>Answers "did it help?" for each <c>change</c> that an operator has entered. <see cref="OutputStep"/> has the method.</summary>
internal sealed class ChangeAnalysis(Neighbours neighbours) : Analysis
{
    public const string Section = "changes";

    private const string PctField = "change_pct";
    private const string LowField = "change_low_pct";
    private const string HighField = "change_high_pct";

    private const int MostCharted = 3;

    public override string Name => "change_pictures";

    public override IReadOnlyList<string> DailyFields => [PctField, LowField, HighField];

    public override Finding Judge(TurbineTwin twin, IReadOnlyList<Alert> earlier)
    {
        var changes = ChangesOf(twin).ConvertAll(change => ChangeReport.Of(change, SidesOf(twin, change)));

        // The turbine may have no data on the day of the work, so the figures stand on the next day that it has.
        var byDay = new Dictionary<int, ChangeReport>();
        foreach (var change in changes)
        {
            if (twin.IndexAtOrAfter(EventTime.Day(EventTime.FromUtc(change.At))) is var index && index < twin.Days.Count)
            {
                byDay[twin.Days[index].Day] = change;
            }
        }

        Func<int, double> Field(Func<ChangeReport, double> figure) =>
            day => byDay.TryGetValue(day, out var change) ? figure(change) : double.NaN;
        return new Finding
        {
            Sections = new Dictionary<string, object> { [Section] = changes },
            Daily = new Dictionary<string, Func<int, double>>
            {
                [PctField] = Field(change => change.ChangePct),
                [LowField] = Field(change => change.Low),
                [HighField] = Field(change => change.High),
            },
        };
    }

    public override Finding Unknown(TurbineTwin twin) =>
        new() { Sections = new Dictionary<string, object> { [Section] = new List<ChangeReport>() } };

    public override object? Chart(TurbineTwin twin, DayRange range)
    {
        var compared = ChangesOf(twin)
            .TakeLast(MostCharted)
            .Select(change => (change.StartMs, Sides: SidesOf(twin, change)))
            .Where(change => change.Sides.After.Count > 0);
        return compared
            .Select(change => new Drawn(
                EventTime.ToUtc(change.StartMs),
                [ContrastPictures.Output(change.Sides), ContrastPictures.PowerCurves(change.Sides)]
            ))
            .ToList();
    }

    private static List<TurbineEvent> ChangesOf(TurbineTwin twin) =>
        [
            .. twin
                .Events.Entries(EventCategory.Change)
                .OrderBy(change => change.StartMs)
                .ThenBy(change => change.Key, StringComparer.Ordinal),
        ];

    // Each side is one state of the turbine: it reaches no further than the next change, or the start or end of a drop. So a
    // repair is set against the days of the fault. The days of the work, and those of a drifting anemometer, count on neither side.
    private BeforeAndAfter SidesOf(TurbineTwin twin, TurbineEvent change)
    {
        var firstDay = EventTime.Day(change.StartMs);
        var afterDay = EventTime.Day((change.EndMs ?? change.StartMs) + EventTime.DayMs - 1);
        var drops = neighbours.ShiftsOf(twin).Where(shift => shift.Rule == Shifts.ShiftAnalysis.Underperformance).ToList();
        var onsets = drops.Select(drop => EventTime.Day(drop.OnsetMs)).Concat(twin.Directions.Jumps.Select(jump => jump.Day)).ToList();
        var ends = drops.Where(drop => drop.ClearedMs is not null).Select(drop => EventTime.Day(drop.ClearedMs!.Value)).ToList();
        var others = BeforeAndAfter.ChangeDaysOf(twin).ToList();

        // A drop that the change ended is cleared some days after it.
        var mended = drops
            .Where(drop => drop.RaisedMs <= change.StartMs && !(drop.ClearedMs < change.StartMs))
            .Select(drop => EventTime.Day(drop.OnsetMs));
        var from = onsets
            .Concat(ends)
            .Where(day => day < firstDay - ChangeLimits.NearDays)
            .Concat(mended)
            .Concat(others.Where(day => day < firstDay).Select(day => day + 1))
            .Append(firstDay - OutputLimits.MostDaysBack)
            .Max();
        var settledDay = neighbours
            .SoundlyMeasuredDays(twin, DayRange.All with { FirstDay = afterDay })
            .ElementAtOrDefault(ChangeLimits.NearDays)
            ?.Day
            ?? int.MaxValue;
        var until = onsets
            .Where(day => day > settledDay)
            .Concat(others.Where(day => day > firstDay))
            .Append(afterDay + OutputLimits.MostDaysBack)
            .Min();
        var before = neighbours.SoundlyMeasuredDays(twin, new DayRange(from, firstDay - 1)).TakeLast(ChangeLimits.MostDays);
        var after = neighbours.SoundlyMeasuredDays(twin, new DayRange(afterDay, until - 1)).Take(ChangeLimits.MostDays);
        return new BeforeAndAfter(twin, neighbours, firstDay, [.. before], [.. after]) { IsOver = until <= twin.Span.LastDay };
    }

    private sealed record Drawn(DateTime At, IReadOnlyList<Picture> Pictures);
}
