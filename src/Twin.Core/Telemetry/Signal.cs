namespace Twin.Core.Telemetry;

/// <summary>What a turbine reports. The numbers are part of the store's format: add at the end, never reorder.</summary>
internal enum Signal
{
    WindSpeedMs,
    PowerKw,
    WindSpeedStdMs,
    WindDirectionDeg,
    NacellePositionDeg,
    VaneDeg,
    PitchDeg,
    RotorRpm,
    TemperatureC,
    PressureHpa,
    HumidityPct,
    PowerLimitKw,

    /// <summary>Yaw moves that the controller made during the sample.</summary>
    YawCount,
}

/// <summary>The canonical names of signals, as used in payloads, files and InfluxDB.</summary>
internal static class Signals
{
    public const int Count = 13;

    private static readonly string[] Names =
    [
        "wind_speed_ms",
        "power_kw",
        "wind_speed_std_ms",
        "wind_direction_deg",
        "nacelle_position_deg",
        "vane_deg",
        "pitch_deg",
        "rotor_rpm",
        "temperature_c",
        "pressure_hpa",
        "humidity_pct",
        "power_limit_kw",
        "yaw_count",
    ];

    public static IReadOnlyList<Signal> All { get; } = Enum.GetValues<Signal>();

    public static string Name(this Signal signal) => Names[(int)signal];

    /// <summary>The signal's bit in a set of signals.</summary>
    public static int Bit(this Signal signal) => 1 << (int)signal;

    /// <summary>Whether the signal wraps round a full circle, and so needs a circular mean.</summary>
    public static bool IsAngle(this Signal signal) => signal is Signal.WindDirectionDeg or Signal.NacellePositionDeg or Signal.VaneDeg;
}

/// <summary>Some of the signals.</summary>
internal readonly record struct SignalSet(int Bits)
{
    public bool IsEmpty => Bits == 0;

    public bool Has(Signal signal) => (Bits & signal.Bit()) != 0;

    public SignalSet With(Signal signal) => new(Bits | signal.Bit());
}
