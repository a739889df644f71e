using Twin.Core.Performance;
using Twin.Core.Reports;
using Twin.Core.Telemetry;
using Twin.Service.Live;

namespace Twin.Service.Influx;

/// <summary>Writes one turbine's intervals, a day at a time, from the days that InfluxDB lacks.</summary>
internal sealed class IntervalPoints(LiveTurbine turbine, SeriesWriter intervals, ComponentPoints components, DayOfPoints points)
{
    public const string Measurement = "turbine_10min";

    // The field state_rank is a state's place here, so that the highest in a step of time is the one that most needs to be seen.
    private static readonly TurbineState[] StatesByRank =
    [
        TurbineState.Calm,
        TurbineState.Normal,
        TurbineState.Excluded,
        TurbineState.Storm,
        TurbineState.Curtailed,
        TurbineState.Icing,
        TurbineState.SensorFault,
        TurbineState.Stopped,
    ];

    private static readonly string[][] StateTexts = [.. Enum.GetValues<TurbineState>().Select(state => (string[])[state.Name()])];

    public static IReadOnlyList<string> Fields { get; } = [.. IntervalFigures.Names, "state_rank"];

    public void AddCurrentDay(InfluxBatch batch)
    {
        if (
            turbine.Progress.WasLive
            && turbine.Unsent.Days.Count > 0
            && turbine.Twin.Days is [.., var last]
            && turbine.Unsent.Days.Max == last.Day
        )
        {
            AddDay(last.Day, batch);
        }
    }

    public void AddDaysAfter(int afterDay, InfluxBatch batch)
    {
        // A day goes into a batch once, even if the engine has changed it again meanwhile.
        foreach (
            var day in turbine
                .Unsent.Days.GetViewBetween(afterDay + 1, int.MaxValue)
                .Where(day => !turbine.Unsent.IsTaken(day))
                .ToList()
                .TakeWhile(_ => !batch.Full)
        )
        {
            AddDay(day, batch);
        }
    }

    private void AddDay(int day, InfluxBatch batch)
    {
        turbine.Unsent.TakeDay(day);
        batch.Turbines.Add(turbine);
        points.Clear(intervals.Kind);
        var rows = turbine.Twin.Rows(day);
        foreach (ref readonly var row in rows)
        {
            var slot = (int)((row.Interval.TimeMs - EventTime.StartOfDay(day)) / EventTime.SlotMs);
            points.Present[slot] = true;
            points.Texts[slot] = StateTexts[(int)row.State];
            IntervalFigures.Fill(row, points[slot]);
            points[slot][^1] = Array.IndexOf(StatesByRank, row.State);
            points.Unsettled =
                row.Interval.DurationS < Interval.CompleteS
                && row.Interval.TimeMs == turbine.Twin.Days[^1].Received.LastMs
                && turbine.Progress.WasLive
                    ? slot
                    : -1;
        }

        intervals.Write(day, PreviousDay(day), points, batch);
        components.WriteIntervals(day, PreviousDay(day), rows, points, batch);
    }

    private int? PreviousDay(int day) => turbine.Twin.IndexAtOrAfter(day) is > 0 and var index ? turbine.Twin.Days[index - 1].Day : null;
}
