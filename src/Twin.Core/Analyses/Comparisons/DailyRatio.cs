using Twin.Core.Days;
using Twin.Core.Performance;
using Twin.Core.Sums;

namespace Twin.Core.Analyses.Comparisons;

/// <summary>A day's actual over expected energy at partial load, as a logarithm, so that a difference is a relative change.</summary>
internal static class DailyRatio
{
    public static bool IsKnown(DaySummary day) => day.Sums.PartialHours >= OutputLimits.LeastHours;

    /// <summary>NaN where the day says too little.</summary>
    public static double Of(DaySummary day) => IsKnown(day) ? Math.Log(day.Sums.PartialRatio) : double.NaN;

    /// <summary>
    /// (hours at partial load / 12) × √(mean load / 0.28). On La Haute Borne, the variance of a day's ratio against the
    /// other turbines falls with those hours, and less steeply with that load.
    /// </summary>
    public static double WeightOf(double hours, double load) => hours / OutputLimits.UsualHours * Math.Sqrt(load / OutputLimits.UsualLoad);

    public static double WeightOf(DaySummary day, double ratedKw)
    {
        var load = day.Sums.PartialExpectedKwh / day.Sums.PartialHours / ratedKw;
        return IsKnown(day) && load > 0 ? WeightOf(day.Sums.PartialHours, load) : OutputLimits.LeastHours / OutputLimits.UsualHours;
    }

    /// <summary>Against the twin that was in force on another day. A new reference period would otherwise learn a change away.</summary>
    public static double AgainstTwinOf(int otherDay, TurbineTwin twin, DaySummary day)
    {
        var own = twin.ModelOn(day.Day).Calibration;
        var other = twin.ModelOn(otherDay).Calibration;
        return own is null || other is null || ReferenceEquals(own, other) ? Of(day) : AgainstCurve(day, own, other);
    }

    /// <summary>Against another curve than that of its own twin, in the day's winds.</summary>
    public static double AgainstCurve(DaySummary day, Calibration own, Calibration other)
    {
        var windHours = day.Spread.WindHours;
        double ownKwh = 0,
            otherKwh = 0;
        for (var bin = 0; bin < Distributions.WindBins; bin++)
        {
            var windMs = (bin + 0.5) * WindGrid.StepMs;
            if (
                OperatingRange.IsPartialLoad(WindGrid.At(own.PowerKw, windMs), own.RatedKw)
                && windMs <= Math.Min(own.KnownUpToMs, other.KnownUpToMs)
            )
            {
                ownKwh += windHours[bin] * WindGrid.At(own.PowerKw, windMs);
                otherKwh += windHours[bin] * WindGrid.At(other.PowerKw, windMs);
            }
        }

        return Of(day) + Math.Log(ownKwh / otherKwh);
    }
}
