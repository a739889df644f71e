using Twin.Core.Telemetry;

namespace Twin.Simulator;

/// <summary>Something wrong with one turbine, from a day of the scenario on.</summary>
/// <param name="Kind">The fault's name in scenario files.</param>
/// <param name="StartDay">Days after the scenario's start.</param>
internal abstract record PlantedFault(string Kind, string Turbine, double StartDay)
{
    /// <summary>How long the fault lasts: to the end of the run, unless set.</summary>
    public double Days { get; init; } = double.PositiveInfinity;

    public double EndDay => StartDay + Days;
}

/// <summary>Output below rated power falls in a straight line. A positive rate is a loss.</summary>
internal sealed record Ageing(string Turbine, double StartDay, double LossPctPerYear) : PlantedFault(Name, Turbine, StartDay)
{
    public const string Name = "ageing";
}

/// <summary>Output below rated power drops at once.</summary>
internal sealed record StepLoss(string Turbine, double StartDay, double LossPct) : PlantedFault(Name, Turbine, StartDay)
{
    public const string Name = "step_loss";
}

/// <summary>Output below rated power is lower between two hours of the day, in UTC, as in a noise mode.</summary>
internal sealed record NightLoss(
    string Turbine,
    double StartDay,
    double LossPct,
    double FromHour = NightLoss.UsualFromHour,
    double ToHour = NightLoss.UsualToHour
) : PlantedFault(Name, Turbine, StartDay)
{
    public const string Name = "night_loss";
    public const double UsualFromHour = 22;
    public const double UsualToHour = 6;
}

/// <summary>Output below rated power is lower in wind from between two directions, clockwise.</summary>
internal sealed record SectorLoss(string Turbine, double StartDay, double LossPct, double FromDeg, double ToDeg)
    : PlantedFault(Name, Turbine, StartDay)
{
    public const string Name = "sector_loss";
}

/// <summary>Below rated power the blades rest at another angle than their best, and the pitch signal shows it.</summary>
internal sealed record PitchOffset(string Turbine, double StartDay, double Deg) : PlantedFault(Name, Turbine, StartDay)
{
    public const string Name = "pitch_offset";
}

/// <summary>Below rated power the rotor turns faster than at its best, or slower at a negative share.</summary>
internal sealed record RotorSpeedOffset(string Turbine, double StartDay, double Pct) : PlantedFault(Name, Turbine, StartDay)
{
    public const string Name = "rotor_speed_offset";
}

/// <summary>The vane has turned on its mast. The nacelle follows it out of the wind, and the vane reads as if all were well.</summary>
internal sealed record VaneOffset(string Turbine, double StartDay, double Deg) : PlantedFault(Name, Turbine, StartDay)
{
    public const string Name = "vane_offset";
}

/// <summary>The nacelle's encoder has lost its north. Both directions read off, and the turbine runs as before.</summary>
internal sealed record EncoderOffset(string Turbine, double StartDay, double Deg) : PlantedFault(Name, Turbine, StartDay)
{
    public const string Name = "encoder_offset";
}

/// <summary>The blades pitch to hold a limit, which is sent as <c>power_limit_kw</c> only if it is reported.</summary>
internal sealed record Curtailment(string Turbine, double StartDay, double LimitKw, bool Reported = true)
    : PlantedFault(Name, Turbine, StartDay)
{
    public const string Name = "curtailment";
}

/// <summary>The turbine stands feathered, whatever the wind.</summary>
internal sealed record Stop(string Turbine, double StartDay) : PlantedFault(Name, Turbine, StartDay)
{
    public const string Name = "stop";
}

/// <summary>Freezing fog covers the whole farm, and this turbine's blades gather ice.</summary>
internal sealed record Icing(string Turbine, double StartDay, double LossPct = Icing.UsualLossPct) : PlantedFault(Name, Turbine, StartDay)
{
    public const string Name = "icing";
    public const double UsualLossPct = 40;
}

/// <summary>One signal repeats the reading that it had as the fault began.</summary>
internal sealed record FrozenSensor(string Turbine, double StartDay, Signal Signal = Signal.WindSpeedMs)
    : PlantedFault(Name, Turbine, StartDay)
{
    public const string Name = "frozen_sensor";
}

/// <summary>The anemometer reads ever higher, or lower at a negative rate. The turbine itself runs as before.</summary>
internal sealed record AnemometerDrift(string Turbine, double StartDay, double PctPerYear) : PlantedFault(Name, Turbine, StartDay)
{
    public const string Name = "anemometer_drift";
}

/// <summary>Each yaw move overshoots the dead band, and so calls for the next.</summary>
internal sealed record YawHunting(string Turbine, double StartDay) : PlantedFault(Name, Turbine, StartDay)
{
    public const string Name = "yaw_hunting";
}

/// <summary>The nacelle stays where it is.</summary>
internal sealed record YawStuck(string Turbine, double StartDay) : PlantedFault(Name, Turbine, StartDay)
{
    public const string Name = "yaw_stuck";
}

/// <summary>The turbine runs, and nothing of it is reported.</summary>
internal sealed record Gap(string Turbine, double StartDay) : PlantedFault(Name, Turbine, StartDay)
{
    public const string Name = "gap";
}
