using Twin.Core;
using Twin.Core.Telemetry;

namespace Twin.Simulator.Tests;

public sealed class ScenarioFileTests
{
    [Fact]
    public void The_example_plants_every_kind_of_fault()
    {
        var file = ScenarioFile.Parse(
            File.ReadAllText(Path.Combine(Prerequisite.RepositoryRoot, "simulators", "example-scenario.json")),
            "example"
        );

        Assert.Empty(file.Problems.Concat(file.Scenario.Problems()));
        Assert.Equal(
            [
                new Ageing("T01", 0, 2.5),
                new StepLoss("T02", 1400, 6),
                new Curtailment("T03", 700, 800, Reported: false) { Days = 5 },
                new Stop("T04", 800) { Days = 3 },
                new Icing("T05", 745, 40) { Days = 3 },
                new FrozenSensor("T06", 900, Signal.WindSpeedMs) { Days = 2 },
                new AnemometerDrift("T07", 1100, 10),
                new YawHunting("T08", 1000) { Days = 14 },
                new YawStuck("T09", 1200) { Days = 7 },
                new Gap("T10", 600) { Days = 10 },
                new Overheating("T11", 1300, "generator_bearing_1", 12) { GrowthDays = 30 },
                new ThermalDerating("T12", 1200) { Days = 120, GrowthDays = 90 },
                new FailedThermometer("T13", 1250, "stator", 850) { Days = 20 },
                new PitchOffset("T14", 1300, 3),
                new RotorSpeedOffset("T15", 1300, -15),
                new VaneOffset("T16", 1300, 15),
                new EncoderOffset("T17", 1300, 100),
                new NightLoss("T18", 1300, 20, 22, 6),
                new SectorLoss("T19", 1300, 20, 210, 270),
            ],
            file.Scenario.Faults
        );
    }

    [Fact]
    public void Every_key_of_the_farm_is_read()
    {
        var file = ScenarioFile.Parse(
            """
            { "Farm": "x", "turbines": 2, "days": 1.5, "seed": 9, "start": "2020-03-01T12:00+02:00", "cadence_seconds": 1, "rated_kw": 3000,
              "rotor_diameter_m": 110, "hub_height_m": 95, "mean_wind_ms": 8, "weibull_shape": 1.9, "wander_pct": 1, "wander_common_share": 0.5,
              "signals": ["power_kw"], /* and no fault */ }
            """,
            "file"
        );
        var read = file.Scenario;

        Assert.Empty(file.Problems);
        Assert.Equal(
            ("x", 2, 1.5, 9, new DateTime(2020, 3, 1, 10, 0, 0), 1),
            (read.Farm, read.Turbines, read.Days, read.Seed, read.Start, read.CadenceSeconds)
        );
        Assert.Equal(
            [3000, 110, 95, 8, 1.9, 1, 0.5],
            [read.RatedKw, read.RotorDiameterM, read.HubHeightM, read.MeanWindMs, read.WeibullShape, read.WanderPct, read.WanderCommonShare]
        );
        Assert.Equal([Signal.PowerKw], read.Signals);
    }

    [Fact]
    public void Every_error_is_listed_under_its_key()
    {
        var file = ScenarioFile.Parse(
            """
            { "turbins": 2, "days": "many", "seed": 1, "seed": 2, "start": "soon", "mean_wind_ms": 70, "rated_kw": 1e999, "signals": ["wind"],
              "faults": [
                { "turbine": "T01", "kind": "rust" },
                { "turbine": "T09", "kind": "stop", "loss_pct": 5 },
                { "kind": "step_loss", "start_day": -1 } ] }
            """,
            "file"
        );

        Assert.Equal(
            [
                "days",
                "faults[0].kind",
                "faults[1].loss_pct",
                "faults[1].turbine",
                "faults[2].loss_pct",
                "faults[2].start_day",
                "faults[2].turbine",
                "mean_wind_ms",
                "rated_kw",
                "seed",
                "signals",
                "start",
                "turbins",
            ],
            file.Problems.Concat(file.Scenario.Problems()).Select(error => error.Key).Order(StringComparer.Ordinal)
        );
    }

    [Theory]
    [InlineData("{\n\"days\": 3\n\"seed\": 1 }", "line 3")]
    [InlineData("", "line 1")]
    [InlineData("[]", "one JSON object")]
    [InlineData("{\"farm\": \"\\ud800\"}", "Unicode")]
    public void Text_that_is_no_scenario_is_refused_with_the_cause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => ScenarioFile.Parse(text, "file")).Message, StringComparison.Ordinal);
}
