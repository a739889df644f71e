using Twin.Core.Alerts;
using Twin.Core.Analyses.Ageing;
using Twin.Core.Analyses.Alignment;
using Twin.Core.Analyses.Shifts;
using Twin.Core.Analyses.Troubles;
using Twin.Core.Days;
using Twin.Core.Farm;
using Twin.Core.Performance;
using Twin.Core.Reports;
using Twin.Core.Settings;
using Twin.Core.Telemetry;
using Twin.Simulator;

namespace Twin.Benchmarks.Accuracy;

/// <summary>Simulated farms of four turbines, with no configuration, where the truth is known.</summary>
internal static class SimulatedFaults
{
    private const int Seeds = 10;

    // The limits of the slow rules were tuned on the seeds from 1 to 20.
    private const int FirstUntunedSeed = 501;
    private const string Faulty = "T02";

    // Each fault begins after the first year, and lasts long enough to meet some wind.
    private static readonly (PlantedFault Fault, double Days, string Finding)[] Cases =
    [
        (new Ageing(Faulty, 0, 1.6), 8 * 365, AgeingAnalysis.Degradation),
        (new StepLoss(Faulty, 400, 5), 480, ShiftAnalysis.Underperformance),
        (new PitchOffset(Faulty, 400, 3), 480, "underperformance by pitch"),
        (new RotorSpeedOffset(Faulty, 400, -17), 480, "underperformance by rotor_speed"),
        (new NightLoss(Faulty, 400, 20), 480, "underperformance by time_of_day"),
        (new SectorLoss(Faulty, 400, 20, 210, 270), 480, "underperformance by sector"),
        (new VaneOffset(Faulty, 400, 15), 480, "yaw_offset by yaw_misalignment"),
        (new EncoderOffset(Faulty, 400, 100), 430, YawOffsetAnalysis.YawOffset),
        (new Simulator.Curtailment(Faulty, 400, 800) { Days = 10 }, 430, "curtailed"),
        (new Simulator.Curtailment(Faulty, 400, 800, Reported: false) { Days = 10 }, 430, "curtailed"),
        (new Stop(Faulty, 400) { Days = 3 }, 430, TroubleAnalysis.StoppedInWind),
        (new Icing(Faulty, 400) { Days = 3 }, 430, TroubleAnalysis.Icing),
        (new FrozenSensor(Faulty, 400) { Days = 3 }, 430, TroubleAnalysis.SensorFault),
        (new AnemometerDrift(Faulty, 400, 10), 765, "sensor_fault by anemometer"),
        (new YawHunting(Faulty, 400) { Days = 5 }, 430, TroubleAnalysis.YawActivity),
        (new YawStuck(Faulty, 400) { Days = 5 }, 430, TroubleAnalysis.YawActivity),
        (new Gap(Faulty, 400) { Days = 2 }, 430, TroubleAnalysis.NoData),
    ];

    public static IEnumerable<Figure> Planted()
    {
        var soundFarms = new Dictionary<double, List<List<(string Turbine, string Finding)>>>();
        foreach (var (fault, days, finding) in Cases)
        {
            var farms = Farms(new Scenario { Days = days, Faults = [fault] });
            var own = farms.ConvertAll(farm => Findings(farm, farm.Turbines.Single(twin => twin.Id.Turbine == Faulty)));

            // The rare false alarms of a sound farm are counted by themselves below.
            var sound = soundFarms.GetValueOrDefault(days)
                ?? (soundFarms[days] = Farms(new Scenario { Days = days }).ConvertAll(OthersFindings));
            var others = farms
                .Zip(sound)
                .SelectMany(pair => OthersFindings(pair.First).Except(pair.Second))
                .Select(found => found.Finding)
                .ToList();
            var name = fault.Kind + (fault is Simulator.Curtailment { Reported: false } ? " with no limit sent" : "");
            var extra = own.SelectMany(found => found.Where(other => other != finding)).ToList();
            yield return new Figure(
                $"{name}: farms of {Seeds} where it gave {finding}",
                own.Count(found => found.Contains(finding)),
                AtLeast: Seeds
            );
            yield return new Figure($"    other findings on that turbine {Kinds(extra)}", extra.Count);
            yield return new Figure(
                $"    findings on other turbines that the same farms lack without the fault {Kinds(others)}",
                others.Count,
                AtMost: 0
            );
        }
    }

    public static IEnumerable<Figure> Healthy()
    {
        const int years = 5;
        (string Name, Signal[] Signals)[] sets =
        [
            ("all signals", [.. Signals.All]),
            ("wind, power, nacelle and temperature", [Signal.WindSpeedMs, Signal.PowerKw, Signal.NacellePositionDeg, Signal.TemperatureC]),
            ("wind and power alone", [Signal.WindSpeedMs, Signal.PowerKw]),
        ];
        foreach (var (name, signals) in sets)
        {
            var found = Farms(new Scenario { Days = years * 365, Signals = signals }, FirstUntunedSeed)
                .SelectMany(farm => farm.Turbines.SelectMany(farm.AlertsOf))
                .Select(NameOf)
                .ToList();
            yield return new Figure($"alerts in {Seeds * 4 * years} healthy turbine-years, {name} {Kinds(found)}", found.Count, AtMost: 10);
        }
    }

    public static IEnumerable<Figure> YawAgainstTruth()
    {
        var errors = Enumerable
            .Range(1, Seeds)
            .AsParallel()
            .SelectMany(seed =>
            {
                var farm = new SyntheticFarm(
                    new Scenario
                    {
                        Turbines = 2,
                        Days = 1,
                        CadenceSeconds = 1,
                        Seed = seed,
                    }
                );
                return SampleSet
                    .Analyze(SampleSet.Of(farm), new TurbineSettings())
                    .Turbines.Zip(farm.Truth, (twin, truth) =>
                        (
                            TravelPct: 100 * Math.Abs((twin.TotalSums().YawTravelDeg / truth.YawTravelDeg) - 1),
                            MovesPct: 100 * Math.Abs((twin.TotalSums().YawMoves / truth.YawMoves) - 1)
                        )
                    );
            })
            .ToList();
        yield return new Figure(
            $"worst error in travel over {errors.Count} one-second days (%)",
            errors.Max(error => error.TravelPct),
            AtMost: 2
        );
        yield return new Figure("worst error in the count of moves (%)", errors.Max(error => error.MovesPct), AtMost: 5);
    }

    private static List<FarmTwin> Farms(Scenario scenario, int firstSeed = 1) =>
        [
            .. Enumerable
                .Range(firstSeed, Seeds)
                .AsParallel()
                .AsOrdered()
                .Select(seed => SampleSet.Analyze(SampleSet.Of(new SyntheticFarm(scenario with { Seed = seed })), new TurbineSettings())),
        ];

    private static List<(string Turbine, string Finding)> OthersFindings(FarmTwin farm) =>
        [
            .. farm
                .Turbines.Where(twin => twin.Id.Turbine != Faulty)
                .SelectMany(twin => Findings(farm, twin).Select(finding => (twin.Id.Turbine, finding))),
        ];

    // The rules and causes of its alerts, and curtailment, which has a state but no rule, if any day holds an hour of it.
    private static List<string> Findings(FarmTwin farm, TurbineTwin twin) =>
        [
            .. farm.AlertsOf(twin).Select(NameOf),
            .. twin.Days.Where(day => day.Sums.StateHours[(int)TurbineState.Curtailed] >= 1).Select(_ => "curtailed").Take(1),
        ];

    private static string NameOf(Alert alert) => alert.Cause is { } cause ? $"{alert.Rule} by {ReportJson.NameOf(cause)}" : alert.Rule;

    private static string Kinds(List<string> findings) =>
        findings.Count == 0
            ? ""
            : $"({string.Join(", ", findings.CountBy(finding => finding).Select(kind => $"{kind.Value} {kind.Key}"))})";
}
