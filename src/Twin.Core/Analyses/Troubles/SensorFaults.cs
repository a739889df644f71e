using Twin.Core.Performance;

namespace Twin.Core.Analyses.Troubles;

/// <summary>What has failed when wind or power cannot be used. These are values of <see cref="Alerts.Alert.Fault"/>.</summary>
internal static class SensorFaults
{
    public const string Anemometer = "anemometer";
    public const string Heating = "anemometer's heating";
    public const string PowerMeter = "power meter";
    public const string Feed = "feed";

    public static string Of(SensorProblem problem) =>
        problem switch
        {
            SensorProblem.MissingPower or SensorProblem.FrozenPower or SensorProblem.ImpossiblePower => PowerMeter,
            SensorProblem.FrozenTogether => Feed,
            SensorProblem.IcedAnemometer => Heating,
            _ => Anemometer,
        };
}
