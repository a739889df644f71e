using System.Runtime.CompilerServices;

namespace Twin.Core.Performance;

/// <summary>Levels of power, as shares of rated power, that several methods agree on.</summary>
internal static class OperatingRange
{
    /// <summary>Measured power below this is a standstill.</summary>
    public const double StandstillBelow = 0.005;

    /// <summary>A turbine that never gets above this has not run, whatever its meter's offset.</summary>
    public const double NeverRanBelow = 0.01;

    /// <summary>Where the twin expects less than this, a standstill is waiting for wind and not a stop.</summary>
    public const double CalmBelow = 0.03;

    /// <summary>With no curve to ask, only a wind of this many times the cut-in shows that a turbine should run.</summary>
    public const double SureWindPerCutIn = 2;

    /// <summary>Partial load runs from clear of cut-in, where ratios are noisy, to short of rated power, which hides a loss.</summary>
    public const double PartialLoadFrom = 0.08;

    public const double PartialLoadTo = 0.85;

    /// <summary>Above this, a turbine makes its rated power whatever its efficiency.</summary>
    public const double BelowRatedTo = 0.97;

    /// <summary>Up to here, not even gusts make a sound controller pitch the blades.</summary>
    public const double LightLoadTo = 0.45;

    /// <summary>False where either is unknown.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsLightLoad(double powerKw, double ratedKw) => powerKw / ratedKw is > PartialLoadFrom and < LightLoadTo;

    /// <summary>False where either is unknown.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsPartialLoad(double powerKw, double ratedKw) => powerKw / ratedKw is > PartialLoadFrom and < PartialLoadTo;
}
