using Twin.Simulator.Physics;

namespace Twin.Simulator;

/// <summary>A fault of one of <see cref="Drivetrain.Components"/>. A scenario that has one sends temperatures.</summary>
internal abstract record HeatFault(string Kind, string Turbine, double StartDay, string Component) : PlantedFault(Kind, Turbine, StartDay);

/// <summary>A component grows hotter, by <paramref name="RiseK"/> in the end.</summary>
internal abstract record RisingHeat(string Kind, string Turbine, double StartDay, string Component, double RiseK)
    : HeatFault(Kind, Turbine, StartDay, Component)
{
    /// <summary>The days over which it grows in a straight line. With 0 it comes at once.</summary>
    public double GrowthDays { get; init; }
}

/// <summary>A component runs hotter whenever the rotor turns, as a damaged bearing does.</summary>
internal sealed record Overheating(string Turbine, double StartDay, string Component, double RiseK)
    : RisingHeat(Name, Turbine, StartDay, Component, RiseK)
{
    public const string Name = "overheating";
}

/// <summary>
/// The oil cooler clogs, and the oil runs hotter with the load. The controller takes the power back at its ceiling, and reports no limit.
/// </summary>
internal sealed record ThermalDerating(string Turbine, double StartDay, double RiseK = ThermalDerating.UsualRiseK)
    : RisingHeat(Name, Turbine, StartDay, Drivetrain.GearOil, RiseK)
{
    public const string Name = "thermal_derating";
    public const double UsualRiseK = 30;
}

/// <summary>A component's sensor gives one value from then on.</summary>
/// <param name="ReadingC">Such as 850 for an open circuit. Null for the last that it read.</param>
internal sealed record FailedThermometer(string Turbine, double StartDay, string Component, double? ReadingC = null)
    : HeatFault(Name, Turbine, StartDay, Component)
{
    public const string Name = "failed_thermometer";
}
