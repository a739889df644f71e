namespace Twin.Benchmarks.Accuracy;

/// <summary>The accuracy benchmark. Its figures do not depend on the machine, so .ci/run holds them to their targets too.</summary>
internal static class AccuracyParts
{
    public static IReadOnlyDictionary<string, Func<IEnumerable<Figure>>> All { get; } =
        new OrderedDictionary<string, Func<IEnumerable<Figure>>>
        {
            ["scorecard-haute-borne"] = Scorecard.HauteBorne,
            ["scorecard-edp"] = Scorecard.Edp,
            ["scorecard-sdwpf"] = Scorecard.Sdwpf,
            ["twin-error"] = HauteBorne.TwinError,
            ["planted-loss"] = HauteBorne.PlantedLoss,
            ["causes"] = RealCauses.Causes,
            ["encoders"] = RealCauses.Encoders,
            ["changes"] = RealCauses.Changes,
            ["curtailment"] = HauteBorne.Curtailment,
            ["silence"] = HauteBorne.Silence,
            ["no-trend"] = AgeingAccuracy.RealTurbineWithNoTrend,
            ["ageing"] = AgeingAccuracy.SimulatedTurbines,
            ["farm-ageing"] = AgeingAccuracy.AgainstTheFarm,
            ["planted-faults"] = SimulatedFaults.Planted,
            ["false-alarms"] = SimulatedFaults.Healthy,
            ["hot-gearbox"] = RealHeat.Gearbox,
            ["planted-heat"] = RealHeat.PlantedHeat,
            ["logged-failures"] = LoggedFailures.Overheating,
            ["heat-faults"] = SimulatedHeat.Planted,
            ["heat-false-alarms"] = SimulatedHeat.Healthy,
            ["yaw"] = SimulatedFaults.YawAgainstTruth,
        };
}
