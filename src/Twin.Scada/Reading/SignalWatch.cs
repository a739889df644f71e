using Twin.Core.Plausibility;
using Twin.Core.Telemetry;
using Twin.Scada.Columns;
using Twin.Scada.Layouts;
using Twin.Scada.Options;

namespace Twin.Scada.Reading;

/// <summary>Notices columns whose values do not suit the signal that they are read as.</summary>
/// <param name="layout">The table, whose first turbine's columns are named in the warnings.</param>
/// <param name="options">A column that the user named is not doubted as a vane.</param>
internal sealed class SignalWatch(Layout layout, ReadOptions options)
{
    /// <summary>Twelve hours of 10-minute means. The wind may well keep to the north for less.</summary>
    private const int LeastDirections = 72;

    /// <summary>A vane spends a tenth of its time further out, in calms and at standstill.</summary>
    private const double AboutZeroShare = 0.8;

    /// <summary>Power of more than this many times its limit is no overshoot.</summary>
    private const double FarAboveLimit = 5;

    /// <summary>Stays above what a limit in per cent reaches, as some controllers allow 110 %.</summary>
    private const double LargestPercent = 120;

    private readonly PowerScale powerScale = new(layout.ColumnOf(Signal.PowerKw)?.Unit);
    private bool hasWind;
    private bool hasPower;
    private long directions;
    private long directionsAboutZero;
    private long nacelles;
    private long nacellesAboutZero;
    private double peakPowerKw;
    private double peakLimitKw;

    public void Observe(in Sample sample)
    {
        powerScale.Observe(sample);
        hasWind |= !double.IsNaN(sample[Signal.WindSpeedMs]);
        hasPower |= !double.IsNaN(sample[Signal.PowerKw]);
        Count(sample[Signal.WindDirectionDeg], ref directions, ref directionsAboutZero);
        Count(sample[Signal.NacellePositionDeg], ref nacelles, ref nacellesAboutZero);
        if (sample[Signal.PowerKw] > peakPowerKw)
        {
            peakPowerKw = sample[Signal.PowerKw];
        }

        if (sample[Signal.PowerLimitKw] > peakLimitKw)
        {
            peakLimitKw = sample[Signal.PowerLimitKw];
        }
    }

    /// <summary>For a table that gave samples.</summary>
    public IEnumerable<string?> Warnings() =>
        [
            powerScale.Warning(),
            EmptyWarning(Signal.WindSpeedMs, hasWind),
            EmptyWarning(Signal.PowerKw, hasPower),
            DirectionWarning(),
            LimitWarning(),
        ];

    private static void Count(double angleDeg, ref long all, ref long aboutZero)
    {
        if (!double.IsNaN(angleDeg))
        {
            all++;
            aboutZero += Math.Abs(angleDeg) is < SignalColumns.UsualVaneDeg or > 360 - SignalColumns.UsualVaneDeg ? 1 : 0;
        }
    }

    private string? EmptyWarning(Signal signal, bool hasValue) =>
        !hasValue && layout.ColumnOf(signal) is { } column
            ? $"{SafeText.Quote(column.Name)} holds no value. If another column does, use --map {signal.Name()}=COLUMN."
            : null;

    private string? DirectionWarning()
    {
        var staysAboutZero = directions >= LeastDirections && directionsAboutZero > directions * AboutZeroShare;
        var nacelleAgrees = nacellesAboutZero * 2 > nacelles;
        if (
            !staysAboutZero
            || nacelleAgrees
            || options.Maps(Signal.WindDirectionDeg)
            || layout.ColumnOf(Signal.WindDirectionDeg) is not { } column
        )
        {
            return null;
        }

        var name = SafeText.Quote(column.Name);
        return $"{name} is read as the wind direction but stays about 0, as a vane on the nacelle does. "
            + $"If it is the vane, the yaw figures are wrong: use --map vane_deg={name}.";
    }

    private string? LimitWarning()
    {
        if (layout.ColumnOf(Signal.PowerLimitKw) is not { Unit: null or { Converts: false } } column || LikelyLimitUnit() is not { } unit)
        {
            return null;
        }

        return $"the power limit {SafeText.Quote(column.Name)} reaches {peakLimitKw:0.###} where "
            + $"power reaches {peakPowerKw:0} kW, so it seems to be in {unit} and not in kW. "
            + $"If it is, say so with --map {SafeText.Quote($"power_limit_kw={column.Name} [{unit}]")} or in Input:Map.";
    }

    private string? LikelyLimitUnit()
    {
        if (peakLimitKw > Plausible.MostKw && peakPowerKw is > 0 and <= Plausible.MostKw)
        {
            return "W";
        }

        if (peakLimitKw == 0 || peakPowerKw < peakLimitKw * FarAboveLimit || peakPowerKw > Plausible.MostKw)
        {
            return null;
        }

        return peakLimitKw switch
        {
            1 when peakPowerKw > 1200 => "pu",
            < PowerScale.SmallestTurbineKw => "MW",
            <= LargestPercent => "%",
            _ => null,
        };
    }
}
