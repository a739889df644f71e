using Twin.Core.Alerts;
using Twin.Core.Analyses.Deratings;
using Twin.Core.Analyses.Temperatures;
using Twin.Core.Analyses.Troubles;
using Twin.Core.Settings;
using Twin.Core.Telemetry;
using Twin.Simulator;

namespace Twin.Benchmarks.Accuracy;

/// <summary>Simulated farms with component temperatures and no configuration, where the truth is known.</summary>
internal static class SimulatedHeat
{
    private const int Seeds = 8;

    public static IEnumerable<Figure> Healthy()
    {
        // The first year, in which the models meet each season for the first time, is the hardest.
        const int years = 2;
        foreach (var turbines in (int[])[4, 1])
        {
            var alerts = Alerts(
                    new Scenario
                    {
                        Turbines = turbines,
                        Days = years * 365,
                        TemperaturesFromDay = 0,
                    }
                )
                .SelectMany(farm => farm)
                .ToList();
            var turbineYears = Seeds * turbines * years;
            yield return new Figure(
                $"alerts of temperatures and deratings in {turbineYears} healthy turbine-years, "
                    + $"{(turbines == 1 ? "lone turbines" : "farms of four")}",
                alerts.Count,
                AtMost: turbines == 1 ? 1 : 0
            );
        }
    }

    public static IEnumerable<Figure> Planted()
    {
        const int onsetDay = 45;
        var scenario = new Scenario
        {
            Turbines = 6,
            Days = onsetDay + 40,
            Faults =
            [
                new Overheating("T01", onsetDay, "generator_bearing_1", RiseK: 6),
                new ThermalDerating("T02", onsetDay),
                new FailedThermometer("T03", onsetDay, "stator"),
                new FailedThermometer("T03", onsetDay, "main_bearing", ReadingC: 850),
                new FailedThermometer("T03", onsetDay, "gear_oil", ReadingC: 90),
                new Simulator.Curtailment("T04", onsetDay, 1400, Reported: false) { Days = 20 },
            ],
        };
        var farms = Alerts(scenario);
        int With(string turbine, Func<Alert, bool> wanted) =>
            farms.Count(farm => farm.Exists(found => found.Turbine == turbine && wanted(found.Alert)));

        var delays = farms
            .Select(farm => farm.Find(found => found is { Turbine: "T01", Alert.Component: "generator_bearing_1" }))
            .Select(found => found.Alert?.RaisedMs - EventTime.StartOfDay(EventTime.Day(found.StartMs) + onsetDay))
            .Select(ms => (double?)ms / EventTime.DayMs ?? double.PositiveInfinity)
            .Order()
            .ToList();
        yield return new Figure($"6 K after only {onsetDay} days of record: median days to the alert", delays[Seeds / 2], AtMost: 14);
        yield return new Figure(
            $"a clogged oil cooler: farms of {Seeds} with derating and the gear oil as its cause",
            With("T02", alert => alert is { Rule: DeratingAnalysis.Derating, Component: "gear_oil" }),
            AtLeast: Seeds - 1
        );
        yield return new Figure(
            "    with overheating",
            With("T02", alert => alert.Rule == TemperatureAnalysis.Overheating),
            AtLeast: Seeds - 1
        );
        yield return new Figure(
            $"three failed sensors: sensor_fault alerts, of {3 * Seeds}",
            farms.Sum(farm => farm.Count(found => found is { Turbine: "T03", Alert.Rule: TroubleAnalysis.SensorFault })),
            AtLeast: 3 * Seeds
        );
        yield return new Figure(
            "    farms with any other alert there",
            With("T03", alert => alert.Rule != TroubleAnalysis.SensorFault),
            AtMost: 0
        );
        yield return new Figure(
            $"a limit that is not sent: farms of {Seeds} with derating",
            With("T04", alert => alert.Rule == DeratingAnalysis.Derating),
            AtLeast: Seeds - 1
        );
        yield return new Figure("    that blame a temperature", With("T04", alert => alert.Cause is not null), AtMost: 0);
        yield return new Figure("farms with an alert on a sound turbine", With("T05", _ => true) + With("T06", _ => true), AtMost: 0);
    }

    // Each seed begins in another season.
    private static List<List<(string Turbine, long StartMs, Alert Alert)>> Alerts(Scenario scenario) =>
        [
            .. Enumerable
                .Range(1, Seeds)
                .AsParallel()
                .AsOrdered()
                .Select(seed =>
                {
                    var seeded = scenario with { Seed = seed, Start = scenario.Start.AddDays(seed * 365 / Seeds) };
                    var farm = SampleSet.Analyze(SampleSet.Of(new SyntheticFarm(seeded)), new TurbineSettings());
                    return farm
                        .Turbines.SelectMany(farm.AlertsOf, (twin, alert) => (twin.Id.Turbine, StartMs: seeded.TimeMsAt(0), Alert: alert))
                        .Where(found => found.Alert.Component is not null || found.Alert.Rule == DeratingAnalysis.Derating)
                        .ToList();
                }),
        ];
}
