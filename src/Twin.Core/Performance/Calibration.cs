using Twin.Core.PowerCurves;

namespace Twin.Core.Performance;

/// <summary>What was learned from one reference period. Arrays over wind have an entry every <see cref="WindGrid.StepMs"/>.</summary>
internal sealed record Calibration
{
    // Even the largest rotors for their rating need more wind than this to come near it. A curve that is flat sooner is capped.
    private const double LeastFullLoadMs = 7.5;

    public required double RatedKw { get; init; }

    public required double CutInMs { get; init; }

    /// <summary>Set where no curve is configured.</summary>
    public required FittedCurve? FittedCurve { get; init; }

    public required TypicalAir Air { get; init; }

    /// <summary>Whether it corrects for the air's temperature, which removes most of the season.</summary>
    public bool KnowsAir => !double.IsNaN(Air.TemperatureC);

    /// <summary>Power over density-corrected wind, in typical turbulence.</summary>
    public required double[] PowerKw { get; init; }

    /// <summary>The strongest wind of which the reference holds enough.</summary>
    public required double KnownUpToMs { get; init; }

    /// <summary>Null where power was still rising in the strongest wind.</summary>
    public required Plateau? Plateau { get; init; }

    /// <summary>Whether the plateau lies far below the configured rating. The twin has then learned only from the winds under it.</summary>
    public required bool Capped { get; init; }

    /// <summary>The share of the intervals in wind of over twice the cut-in in which the turbine stood.</summary>
    public required double StoodShare { get; init; }

    public bool SawFullLoad => Plateau is { FromMs: >= LeastFullLoadMs } && !Capped;

    /// <summary>The most power in any wind that it knows.</summary>
    public double HighestKw => Math.Max(WindGrid.At(PowerKw, KnownUpToMs), PowerKw[..WindGrid.Bin(KnownUpToMs)].Max());

    /// <summary>Null where the reference has no turbulence, or where the correction does not help on held-out days.</summary>
    public required TurbulenceEffect? Turbulence { get; init; }

    /// <summary>Likewise.</summary>
    public required DirectionEffect? Direction { get; init; }

    /// <summary>Whether the reference has a direction, so that it is either corrected for or known not to matter.</summary>
    public required bool SawDirection { get; init; }

    /// <summary>Null where the reference has no vane.</summary>
    public required VaneEffect? Vane { get; init; }

    public required Habits Habits { get; init; }

    /// <summary>The 10th percentile of measured minus expected power in ice-free air. NaN in bins with too few intervals.</summary>
    public required double[] LowResidualKw { get; init; }

    /// <summary>The 90th percentile, likewise.</summary>
    public required double[] HighResidualKw { get; init; }

    /// <summary>The pitch at partial load. NaN where the reference has no pitch.</summary>
    public required double FinePitchDeg { get; init; }

    public required int Intervals { get; init; }

    public required double RmseKw { get; init; }
}

/// <summary>
/// The reference's mean air, with NaN for a signal that it mostly lacked. Such a signal stays unused afterwards: the
/// curve was learned without it, and would be shifted by it.
/// </summary>
internal readonly record struct TypicalAir(double TemperatureC, double PressureHpa, double HumidityPct);

/// <param name="Typical">Mean turbulence intensity over wind.</param>
/// <param name="KwPerUnit">Power gained per unit of intensity above the typical, over wind.</param>
internal sealed record TurbulenceEffect(double[] Typical, double[] KwPerUnit);

/// <summary>Terrain and wakes make the anemometer read a little off, by an amount that depends on direction.</summary>
/// <param name="Harmonics">The relative error in wind: cosine and sine terms, from the first harmonic up.</param>
/// <param name="SensitivityKw">The power that a relative change in wind is worth, over wind.</param>
internal sealed record DirectionEffect(double[] Harmonics, double[] SensitivityKw);
