using Twin.Core.Plausibility;
using Twin.Core.Telemetry;
using Twin.Scada.Vocabulary;

namespace Twin.Scada.Reading;

/// <summary>Notices power that is a thousand times off, because its unit is not stated or is stated wrongly.</summary>
/// <param name="readAs">The unit that the power was converted from, or null for kW.</param>
internal sealed class PowerScale(Unit? readAs)
{
    /// <summary>Above any rating in MW, and below that of any turbine with SCADA in kW.</summary>
    public const double SmallestTurbineKw = 20;

    /// <summary>A running turbine gives at least a third of its rating in this wind.</summary>
    private const double StrongWindMs = 9;

    /// <summary>Fewer readings than this share are spikes, which the engine flags.</summary>
    private const double SpikeShare = 0.02;

    private static readonly string[] Units = ["W", "kW", "MW", "GW"];

    private long readings;
    private long tooLarge;
    private long producingInStrongWind;
    private double peakKw;

    public void Observe(in Sample sample)
    {
        var powerKw = sample[Signal.PowerKw];
        if (powerKw > 0)
        {
            readings++;
            tooLarge += powerKw > Plausible.MostKw ? 1 : 0;
            producingInStrongWind += sample[Signal.WindSpeedMs] > StrongWindMs ? 1 : 0;
            peakKw = powerKw > peakKw ? powerKw : peakKw;
        }
    }

    /// <summary>The warning for observed power that suits no turbine, or null.</summary>
    public string? Warning()
    {
        if (tooLarge > readings * SpikeShare)
        {
            return $"power reaches {peakKw:0} kW, more than any turbine gives. {Remedy(tooHigh: true)}";
        }

        return producingInStrongWind > readings * SpikeShare && peakKw < SmallestTurbineKw
            ? $"power stays below {peakKw:0.###} kW even in strong wind. {Remedy(tooHigh: false)}"
            : null;
    }

    private string Remedy(bool tooHigh)
    {
        if (readAs is { IsShareOfRating: true })
        {
            return $"It is read as {readAs.Name}. Check RatedKw, or give the unit with --map \"power_kw=COLUMN [UNIT]\": %, pu or kW.";
        }

        var stated = readAs is { Converts: true } ? readAs.Name : "kW";
        return Units.ElementAtOrDefault(Array.IndexOf(Units, stated) + (tooHigh ? -1 : 1)) is { } unit
            ? $"It is read as {stated}. If it is in {unit}, say so with --map \"power_kw=COLUMN [{unit}]\" or in Input:Map."
            : "If another column holds the turbine's mean power, use --map power_kw=COLUMN.";
    }
}
