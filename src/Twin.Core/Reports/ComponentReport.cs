using Twin.Core.Analyses.Temperatures;
using Twin.Core.Days;
using Twin.Core.Telemetry;

namespace Twin.Core.Reports;

/// <summary>How far one component's temperature can be judged.</summary>
internal enum ComponentState
{
    /// <summary>Its model has too few days so far.</summary>
    Learning,
    Watched,

    /// <summary>No day of the last month had both readings and enough running.</summary>
    NoData,
    SensorFault,
}

/// <summary>
/// One component's temperature. The means are over its last few judged days, and NaN where it has none or its sensor has failed.
/// </summary>
/// <param name="RmseC">The error of its model for one interval, over the days that it learned.</param>
/// <param name="ExcessC">Measured less expected.</param>
/// <param name="AgainstFarmC">That excess less the median of the other turbines'.</param>
internal sealed record ComponentReport(
    string Name,
    double RmseC,
    double ExcessC,
    double AgainstFarmC,
    double TemperatureC,
    ComponentState State,
    int ReferenceDays
)
{
    private const int OldestDays = 30;

    /// <summary>The last of the days that the means are over, or null.</summary>
    public string? AsOf { get; init; }

    /// <summary>One for each of the turbine's channels, also for one that has no finished day yet.</summary>
    public static List<ComponentReport> AllOf(TurbineTwin twin, IReadOnlyList<ComponentTrack> tracks) =>
        [
            .. twin.Channels.Names.Select(name =>
                tracks.FirstOrDefault(track => track.Name == name) is { } track
                    ? Of(track, twin.Span.LastDay)
                    : new ComponentReport(name, double.NaN, double.NaN, double.NaN, double.NaN, ComponentState.Learning, 0)
            ),
        ];

    private static ComponentReport Of(ComponentTrack track, int lastDay)
    {
        // The latest first.
        var telling = Enumerable
            .Range(1, track.Count)
            .Select(back => track.Count - back)
            .Where(index => track[index].State != ChannelState.Idle)
            .Take(OldestDays)
            .ToList();
        var latest = telling.Count > 0 ? track[telling[0]] : default;
        var state = latest.Day < lastDay - OldestDays ? ComponentState.NoData : StateOf(latest);
        var days = latest.SensorFailed
            ? []
            : telling.Where(index => track[index].State == latest.State).Take(HeatLimits.RecentDays).ToList();
        double Mean(Func<int, double> figure) => Channels.Rounded(ComponentTrack.Mean(days, figure));
        return new ComponentReport(
            track.Name,
            Channels.Rounded(track.RmseC),
            Mean(index => track[index].ExcessK),
            Mean(track.AgainstFarmK),
            Mean(index => track[index].MeasuredC),
            state,
            track.LearnedDays
        )
        {
            AsOf = days.Count > 0 ? EventTime.FormatDay(latest.Day) : null,
        };
    }

    private static ComponentState StateOf(ChannelVerdict latest) =>
        latest.State switch
        {
            ChannelState.Judged => ComponentState.Watched,
            ChannelState.Learning => ComponentState.Learning,
            _ => ComponentState.SensorFault,
        };
}
