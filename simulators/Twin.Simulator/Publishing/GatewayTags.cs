using Twin.Core.Telemetry;

namespace Twin.Simulator;

/// <summary>A sample as a gateway's tags.</summary>
internal static class GatewayTags
{
    private static readonly string[] Names =
    [
        "WindSpeed",
        "ActivePower",
        "WindSpeedStd",
        "WindDirection",
        "NacellePosition",
        "VaneAngle",
        "PitchAngle",
        "RotorSpeed",
        "AmbientTemperature",
        "AirPressure",
        "RelativeHumidity",
        "PowerLimit",
        "YawCount",
    ];

    public static string NameOf(Signal signal) => Names[(int)signal];

    /// <summary>Each component temperature that the sample sets, and with null each that it ends.</summary>
    public static IEnumerable<(string Name, double? Value)> ChannelsOf(Sample sample) =>
        sample.Channels?.Select(value => (Channels.KeyOf(value.Channel), double.IsNaN(value.Celsius) ? (double?)null : value.Celsius))
        ?? [];

    /// <summary>Each signal that the sample sets, and with null each that it ends.</summary>
    public static IEnumerable<(Signal Signal, double? Value)> Of(Sample sample)
    {
        foreach (var signal in Signals.All)
        {
            if ((sample.Hold.Ended & signal.Bit()) != 0)
            {
                yield return (signal, null);
            }
            else if (double.IsFinite(sample[signal]))
            {
                yield return (signal, sample[signal]);
            }
        }
    }
}
