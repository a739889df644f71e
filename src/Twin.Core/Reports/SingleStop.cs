using Twin.Core.Days;
using Twin.Core.Estimates;
using Twin.Core.Events;
using Twin.Core.Sums;
using Twin.Core.Telemetry;

namespace Twin.Core.Reports;

/// <summary>One stop with one cause, as users see it. An override from its start to its end gives all of it another category.</summary>
/// <param name="End">For one that is ongoing, how far it is known to reach.</param>
/// <param name="LostKwh">NaN where no part of the loss is measured.</param>
/// <param name="EstimatedKwh">See <see cref="StopTotal"/>.</param>
/// <param name="EventId">That of its cause, by which an override is undone. Null for an unexplained stop.</param>
internal sealed record SingleStop(
    string Farm,
    string Turbine,
    DateTime Start,
    DateTime End,
    bool Ongoing,
    string Category,
    string? Code,
    string? Text,
    double Hours,
    double LostKwh,
    double EstimatedKwh,
    string? EventId,
    bool Override
)
{
    public static SingleStop Of(GapEstimates gaps, TurbineTwin twin, Standstill stop)
    {
        var cause = stop.Cause is null ? null : EventReport.Of(twin, stop.Cause.Event);
        return new SingleStop(
            twin.Id.Farm,
            twin.Id.Turbine,
            EventTime.ToUtc(stop.StartMs),
            EventTime.ToUtc(stop.EndMs),
            stop.Ongoing,
            StopCause.GroupOf(stop.Cause),
            cause?.Code,
            cause?.Text,
            stop.Hours,
            stop.LostKwh,
            stop.Stretches.Aggregate(default(Estimate), (sum, stretch) => sum + gaps.Of(twin, stretch)).ExpectedKwh,
            cause?.Id,
            cause is { Override: true }
        );
    }
}
