using Twin.Core.Packing;
using Twin.Core.Telemetry;
using Twin.Service.Health;

namespace Twin.Service.Tests.Health;

public sealed class ClockWatchTests
{
    private const long StartMs = 1_772_409_600_000;

    /// <summary>After a sample of the present, stamps come from an hour before, every ten seconds for ten minutes.</summary>
    [Theory]
    [InlineData(10_007, false, true)]
    [InlineData(30_000, false, false)]
    [InlineData(10_007, true, false)]
    public void Old_stamps_name_the_clock_only_if_they_keep_its_pace_and_no_present_ones_come(
        long stampStepMs,
        bool presentGoesOn,
        bool named
    )
    {
        var watch = new ClockWatch();
        var nowMs = StartMs;
        for (var step = 0; step < 60; step++, nowMs += 10_000)
        {
            if (step == 0 || presentGoesOn)
            {
                watch.Note(nowMs, Arrival.New, nowMs);
            }

            watch.Note(StartMs - EventTime.HourMs + (step * stampStepMs), Arrival.New, nowMs);
        }

        Assert.Equal(
            named,
            watch.Problem(new TurbineId("north", "T1"), null, nowMs)?.Contains("stepped back", StringComparison.Ordinal) == true
        );
    }
}
