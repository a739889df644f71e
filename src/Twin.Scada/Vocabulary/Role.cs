using Twin.Core.Telemetry;

namespace Twin.Scada.Vocabulary;

/// <summary>What a column or key holds. The numbers below <see cref="Signals.Count"/> are those of <see cref="Signal"/>.</summary>
internal enum Role
{
    /// <summary>A whole stamp, or the time of day beside a <see cref="Date"/>.</summary>
    Time = Signals.Count,
    Farm,
    Turbine,
    Date,
    Cycle,
    DayOfYear,
    Year,
    Month,
    Day,
    Hour,
    Minute,
    Second,
}

internal static class Roles
{
    public const int Count = (int)Role.Second + 1;

    /// <summary>What a map can name, in the order of <see cref="Role"/>.</summary>
    public static IReadOnlyList<string> MapKeys { get; } = [.. Signals.All.Select(signal => signal.Name()), "time", "farm", "turbine"];

    public static Role AsRole(this Signal signal) => (Role)signal;

    public static bool IsSignal(this Role role) => (int)role < Signals.Count;

    public static bool TryParse(string key, out Role role)
    {
        role = (Role)MapKeys.TakeWhile(name => !name.Equals(key.Trim(), StringComparison.OrdinalIgnoreCase)).Count();
        return (int)role < MapKeys.Count;
    }
}
