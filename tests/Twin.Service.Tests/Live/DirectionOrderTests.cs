using System.Text.Json.Nodes;
using Microsoft.Extensions.Time.Testing;
using Twin.Core.Events;
using Twin.Core.Telemetry;
using Twin.Simulator;
using Reading = (Twin.Core.Telemetry.TurbineId Turbine, Twin.Core.Telemetry.Sample Sample);

namespace Twin.Service.Tests.Live;

/// <summary>
/// An offset that the farm finds changes a turbine's days and its twin, and a change that is entered changes its findings.
/// </summary>
public sealed class DirectionOrderTests : IDisposable
{
    private static readonly Scenario Scenario = new()
    {
        Turbines = 3,
        Days = 48,
        Start = new DateTime(2015, 5, 1, 0, 0, 0, DateTimeKind.Utc),
        Faults = [new EncoderOffset("T01", 18.4, 120), new PitchOffset("T02", 20, 4) { Days = 14 }],
    };

    private static readonly List<Reading> Readings = ServiceCore.Simulate(Scenario);
    private static readonly (TurbineId Turbine, TurbineEvent Event) Repair = (
        Readings[1].Turbine,
        new TurbineEvent(Scenario.TimeMsAt(34), null, "", "Pitch set", EventCategory.Change)
    );

    private readonly TempFolder folder = new();
    private readonly FakeTimeProvider clock = new(new DateTimeOffset(2026, 1, 1, 0, 0, 0, TimeSpan.Zero));

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void Jumps_and_causes_match_a_clean_pass_at_every_step_of_any_order_and_through_restarts(int seed)
    {
        var random = new Random(seed);
        var blocks = Readings.Chunk(2500).ToArray();
        if (seed > 0)
        {
            random.Shuffle(blocks);
        }

        var received = new List<Reading>();
        var core = new ServiceCore(folder.Path, clock);
        foreach (var block in blocks)
        {
            received.AddRange(block);
            core.Receive(block);
            Assert.Equal(ServiceCore.CleanPass(received), core.Figures());
            if (random.Next(3) == 0)
            {
                core.Save();
                core.Dispose();
                core = new ServiceCore(folder.Path, clock);
            }
        }

        Assert.InRange(core.Fleet.Turbines[0].Twin.Days[^1].Offset.NacelleDeg, 118, 122);
        core.Dispose();
    }

    [Fact]
    public void A_change_that_is_entered_later_is_measured_at_once_and_a_restart_assesses_no_day_again()
    {
        var expected = ServiceCore.CleanPass(Readings, events: [Repair]);
        using (var core = new ServiceCore(folder.Path, clock))
        {
            core.Receive(Readings);
            core.Settle();
            core.Receive(Repair.Turbine, Repair.Event);
            Assert.Equal(expected, core.Figures());
            core.Save();
        }

        using var restarted = new ServiceCore(folder.Path, clock);

        Assert.Equal(expected, restarted.Figures());
        Assert.Equal("gain", (string?)JsonNode.Parse(expected)![1]!["changes"]![0]!["verdict"]);
        Assert.All(restarted.Fleet.Turbines, turbine => Assert.Equal(0, turbine.Twin.PastVersion));
    }
}
