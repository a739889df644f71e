using Twin.Core.Telemetry;

namespace Twin.Service.Tests.Sources;

/// <summary>Each form carries three intervals of 7.1, 7.6 and 8.2 m/s at 490, 610 and 760 kW, which make 310 kWh.</summary>
public sealed class GatewayFormTests
{
    [Theory]
    [InlineData("kepware", "iotgateway", "{farm}.{turbine}.{signal}", "Kepware", "North/T1 North/T2")]
    [InlineData("opcua-pubsub", null, null, "OPC UA PubSub", "north/T1")]
    [InlineData("opcua-pubsub", "wind/#", null, "OPC UA PubSub", "own/T1")]
    [InlineData("opc-publisher", null, null, "OPC Publisher", "north/T1")]
    [InlineData("opc-publisher", "wind/#", "{turbine}.{signal}", "OPC Publisher", "own/T1")]
    [InlineData("telegraf-batch", null, null, "Telegraf JSON", "north/T1")]
    [InlineData("telegraf-batch", "wind/#", null, "Telegraf JSON", "own/T1")]
    [InlineData("telegraf-line", null, null, "Telegraf line protocol", "north/T1")]
    [InlineData("telegraf-line", "wind/#", null, "Telegraf line protocol", "own/T1")]
    [InlineData("thingsboard-gateway", "v1/gateway/telemetry", null, "ThingsBoard", "own/T1")]
    [InlineData("wago", null, null, "JSON", "north/T1")]
    [InlineData("moxa", null, null, "Moxa", "north/T1")]
    [InlineData("moxa", "wind/#", null, "Moxa", "own/T1")]
    [InlineData("topic-per-signal", "wind/{farm}/{turbine}/{signal}", null, "JSON tags", "north/T1")]
    public void A_gateways_form_is_recognised_and_read(string name, string? topic, string? names, string form, string turbines)
    {
        foreach (var onChange in new[] { false, true })
        {
            using var plant = new Plant(
                topic is null && !onChange
                    ? null
                    : new()
                    {
                        Topic = topic ?? Plant.UsualTopic,
                        Names = names,
                        Farm = "own",
                        OnChange = onChange,
                    }
            ).Send(name);

            Assert.Empty(plant.Rejections);
            Assert.Equal(turbines.Split(' '), plant.Turbines);
            Assert.Equal([form], plant.Source.Forms);
            AssertThreeIntervals(plant);
            Assert.Equal("", plant.Problems);
        }
    }

    [Fact]
    public void Numbered_tags_are_read_through_the_map()
    {
        using var plant = new Plant(new() { Topic = Plant.UsualTopic, Map = Map(("wind_speed_ms", "101"), ("power_kw", "102")) }).Send(
            "siemens-edge"
        );

        AssertThreeIntervals(plant);
        Assert.Equal("", plant.Problems);
    }

    [Fact]
    public void Bare_numbers_take_the_time_of_arrival_only_by_setting()
    {
        using var without = new Plant(new() { Topic = "wind/{farm}/{turbine}/{signal}" }).Send("bare-number");
        using var plant = new Plant(new() { Topic = "wind/{farm}/{turbine}/{signal}", TimeOfArrival = true }).Send("bare-number");

        Assert.All(without.Rejections, reason => Assert.Contains("set Sources:plant:TimeOfArrival", reason, StringComparison.Ordinal));
        Assert.Empty(without.Turbines);
        Assert.Equal([7.1, 490], [.. plant.Values("T1", Signal.WindSpeedMs), .. plant.Values("T1", Signal.PowerKw)]);
    }

    [Fact]
    public void Sparkplug_gives_held_values_until_a_bad_quality_and_keeps_its_aliases_through_a_crash()
    {
        using var plant = new Plant(new() { Topic = "spBv1.0/#" });

        foreach (var message in plant.Case("sparkplug"))
        {
            plant.Send([message]).Crash();
        }

        plant.Core.Settle();
        Assert.Empty(plant.Rejections);
        Assert.Equal(["north/T1"], plant.Turbines);
        Assert.Equal([600, 600, -12, -12, double.NaN], plant.Values("T1", Signal.PowerKw));
        Assert.Equal(196, plant["T1"].EnergyKwh.Actual, 1e-9);
    }

    [Fact]
    public void Several_turbines_need_a_source_whose_topic_names_none()
    {
        using var named = new Plant().Send("two-turbines-one-topic");
        using var plant = new Plant(new() { Topic = "wind/{farm}/all/telemetry" }).Send("two-turbines-one-topic");

        Assert.Empty(named.Turbines);
        Assert.Contains("the message names several: \"T1\", \"T2\"", Assert.Single(named.Rejections), StringComparison.Ordinal);
        Assert.Equal(310, plant["T1"].EnergyKwh.Actual, 1e-9);
        Assert.Equal(0, plant["T2"].EnergyKwh.Actual);
    }

    [Fact]
    public void The_topic_decides_over_one_name_in_the_message()
    {
        using var plant = new Plant().Send(
            "wind/north/ T1 /telemetry",
            "{'time':1772409600,'turbine':'WTG 01','farm':'elsewhere','power_kw':5}"
        );

        Assert.Equal(["north/T1"], plant.Turbines);
    }

    [Fact]
    public void A_map_scales_registers_and_an_entry_that_matches_nothing_is_a_problem()
    {
        var map = Map(("wind_speed_ms", "ws [0.1 m/s]"), ("power_kw", "p [0.1 kW]"), ("pitch_deg", "blade [x2]"));
        using var plant = new Plant(new() { Topic = Plant.UsualTopic, Map = map }).Send("scaled-register");

        Assert.Equal([7.1, 490], [.. plant.Values("T1", Signal.WindSpeedMs), .. plant.Values("T1", Signal.PowerKw)]);
        Assert.Equal("Sources:plant:Map gives \"blade [x2]\" for pitch_deg, but no message has had such a key.", plant.Problems);
    }

    [Theory]
    [InlineData("unknown-power-key", "Power is never seen for \"north/T1\". These keys are ignored: \"GridKW_act\"")]
    [InlineData("three-powers", "\"wtg.power_kw\" is taken, and \"meter.power_kw\"")]
    [InlineData("counter-as-power", "Check that tag and its quality at the gateway")]
    [InlineData("counter-as-power", "Power is never seen for \"north/T1\", \"north/T2\".")]
    [InlineData("on-change-stop", "The values of \"north/T1\" look as if they were sent on change")]
    [InlineData("on-change-rated", "The values of \"north/T1\" look as if they were sent on change")]
    [InlineData("clock-frozen", "The clock of north/T1 seems to stand still")]
    [InlineData("clock-steps-back", "The clock of north/T1 seems to have stepped back")]
    public void What_would_give_wrong_figures_is_a_problem_that_names_the_cause(string name, string problem)
    {
        using var plant = new Plant().Send(name);

        Assert.Contains(problem, plant.Problems, StringComparison.Ordinal);
        Assert.DoesNotContain("clock of north/T2", plant.Problems, StringComparison.Ordinal);
    }

    [Fact]
    public void Of_two_tags_that_could_be_the_power_the_likelier_stays_chosen_through_a_crash()
    {
        static string Tag(string id, int value, int minute) =>
            $"{{'values':[{{'id':'N.T1.{id}','v':{value},'q':true,'t':{1772409600000 + (minute * 60_000)}}}]}}";
        using var plant = new Plant(
            new()
            {
                Topic = "iotgateway",
                Names = "{farm}.{turbine}.{signal}",
                OnChange = true,
            }
        );

        plant.Send("iotgateway", Tag("ActivePower", 600, 0)).Crash();
        plant.Send("iotgateway", Tag("GeneratorPower", 900, 10), Tag("ActivePower", 700, 20));

        Assert.Equal([600, 600, 700], plant.Values("T1", Signal.PowerKw));
        Assert.Contains("\"ActivePower\" is taken, and \"GeneratorPower\" ignored", plant.Problems, StringComparison.Ordinal);
    }

    [Fact]
    public void A_source_whose_messages_are_nearly_all_rejected_is_a_problem_until_they_are_not()
    {
        using var plant = new Plant().Send("wind/north/T1/telemetry", "no", "no", "no");
        Assert.Contains("Nearly all of its messages are rejected", plant.Problems, StringComparison.Ordinal);

        plant.Send("wago");

        Assert.Equal("", plant.Problems);
    }

    private static Dictionary<string, string> Map(params (string Signal, string Key)[] entries) => entries.ToDictionary();

    private static void AssertThreeIntervals(Plant plant) => Assert.All(plant.Turbines.Select(id => id.Split('/')[1]), turbine =>
        {
            Assert.Equal([7.1, 7.6, 8.2], plant.Values(turbine, Signal.WindSpeedMs));
            Assert.Equal(310, plant[turbine].EnergyKwh.Actual, 1e-9);
        });
}
