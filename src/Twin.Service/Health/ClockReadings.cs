using Twin.Core.Telemetry;

namespace Twin.Service.Health;

/// <summary>The service's clock in the forms that the store and the reports use.</summary>
internal static class ClockReadings
{
    /// <summary>Milliseconds since 1970.</summary>
    public static long NowMs(this TimeProvider clock) => clock.GetUtcNow().ToUnixTimeMilliseconds();

    /// <summary>The start of the present second, in UTC.</summary>
    public static DateTime ThisSecond(this TimeProvider clock) =>
        EventTime.ToUtc(clock.GetUtcNow().ToUnixTimeSeconds() * EventTime.SecondMs);
}
