namespace Twin.Core.Telemetry;

/// <summary>One component's temperature, beside the signals of a sample.</summary>
/// <param name="Channel">Such as <c>gear_oil</c>.</param>
/// <param name="Celsius">NaN only in a sample that is sent on change, where it ends the value before it.</param>
internal readonly record struct ChannelValue(string Channel, double Celsius);

/// <summary>What all named channels share. Each is the temperature of a component.</summary>
internal static class Channels
{
    /// <summary>Follows a channel's name in payloads, files and maps.</summary>
    public const string Suffix = "_temperature_c";

    /// <summary>The richest exports have about 70.</summary>
    public const int MostPerTurbine = 200;

    public const int LongestName = 64;

    public static string WhyFull { get; } =
        FormattableString.Invariant($"the turbine already has the limit of {MostPerTurbine} component temperatures");

    public static string KeyOf(string channel) => channel + Suffix;

    /// <summary>No sensor is finer, and so a converted value packs as small as any other.</summary>
    public static double Rounded(double celsius) => Math.Round(celsius, 2) + 0.0;
}
