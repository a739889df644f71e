using Twin.Core.Telemetry;
using Twin.Service.Storage;

namespace Twin.Service.Tests.Sources;

public sealed class CorrectedSourceTests
{
    private const long StartMs = 1_772_409_600_000;
    private static readonly TurbineId T1 = new("north", "T1");

    /// <summary>
    /// The power is 600 kW from minute 0, 60 kW from minute 60 and 1,200 kW from minute 240 to 300, which makes 1,980 kWh.
    /// </summary>
    [Theory]
    [InlineData(60, 70, false, 1970)]
    [InlineData(30, 200, false, 1540)]
    [InlineData(30, 200, true, 1540)]
    [InlineData(100, 160, true, 1920)]
    public void Forgetting_values_on_change_takes_just_that_time_and_can_be_undone(
        int fromMinute,
        int untilMinute,
        bool powerOnly,
        double leftKwh
    )
    {
        using var plant = new Plant(new() { Topic = Plant.UsualTopic, OnChange = true });
        var powers = new Dictionary<int, string>
        {
            [0] = ",'power_kw':600",
            [6] = ",'power_kw':60",
            [24] = ",'power_kw':1200",
        };
        plant.Send(
            "wind/north/T1/telemetry",
            [
                .. Enumerable
                    .Range(0, 30)
                    .Select(slot => $"{{'time':{At(10 * slot)},'wind_speed_ms':8.{slot + 10}{powers.GetValueOrDefault(slot)}}}"),
            ]
        );
        var part = new RecordPart(new TimeRange(At(fromMinute), At(untilMinute)), powerOnly ? Signal.PowerKw : null);

        var forgotten = plant.Core.Correct(corrections => corrections.Forget(T1, part, "", preview: false))!;
        plant.Core.Settle();
        Assert.Equal(leftKwh, plant["T1"].EnergyKwh.Actual, tolerance: 0.001);

        plant.Core.Correct(corrections => corrections.BringBack(forgotten.Id!.Value, ""));
        plant.Core.Settle();
        Assert.Equal(1980, plant["T1"].EnergyKwh.Actual, tolerance: 0.001);
    }

    [Fact]
    public void What_is_brought_back_follows_its_turbine_when_another_has_taken_the_name()
    {
        using var plant = new Plant()
            .Send("wind/north/T1/telemetry", Sample(0, 600), Sample(10, 660))
            .Send("wind/north/T2/telemetry", Sample(0, 60), Sample(10, 66));
        var forgotten = plant.Core.Correct(corrections =>
            corrections.Forget(T1, new RecordPart(new TimeRange(null, At(10)), null), "", preview: false)
        )!;
        plant.Core.Correct(corrections => corrections.Rename(T1, T1 with { Turbine = "T9" }, "", preview: false));
        plant.Core.Correct(corrections => corrections.Rename(T1 with { Turbine = "T2" }, T1, "", preview: false));

        plant.Core.Correct(corrections => corrections.BringBack(forgotten.Id!.Value, ""));
        plant.Core.Settle();

        Assert.Equal((21, 210), (plant["T1"].EnergyKwh.Actual, plant["T9"].EnergyKwh.Actual));
    }

    [Fact]
    public void Events_under_a_name_with_no_telemetry_are_a_problem_until_it_is_merged()
    {
        using var plant = new Plant()
            .Send("wind/north/T1/telemetry", Sample(0, 600))
            .Send("wind/north/1/event", $"{{'start':{StartMs},'code':'41'}}");
        Assert.StartsWith("Events have come for \"north/1\"", plant.Problems, StringComparison.Ordinal);

        plant.Core.Correct(corrections => corrections.Rename(T1 with { Turbine = "1" }, T1, "", preview: false));
        plant.Core.Settle();

        Assert.Empty(plant.Problems);
    }

    private static long At(int minute) => StartMs + (minute * EventTime.MinuteMs);

    private static string Sample(int minute, int powerKw) => $"{{'time':{At(minute)},'wind_speed_ms':8.{minute},'power_kw':{powerKw}}}";
}
