using Twin.Core.Sums;

namespace Twin.Core.Analyses.Alignment;

/// <summary>
/// How far from the angle at which a turbine runs its power peaks: the top of the parabola of <see cref="Performance.VaneEffect"/>,
/// less the vane's mean. Each day is taken about its own means, so that its weather drops out. The SD is the jackknife's,
/// leaving out one week at a time. The method follows OpenOA's static yaw misalignment, which its authors call unvalidated.
/// </summary>
internal readonly record struct VanePeak(double Deg, double SdDeg)
{
    public static VanePeak Unknown { get; } = new(double.NaN, double.NaN);

    public static VanePeak Of(IReadOnlyList<Week> weeks)
    {
        if (weeks.Count < MisalignmentLimits.LeastWeeks)
        {
            return Unknown;
        }

        var all = weeks.Aggregate((sum, week) => sum.Plus(week, 1));
        var without = weeks.Select(week => all.Plus(week, -1).PeakDeg).ToList();
        var mean = without.Average();
        var sd = Math.Sqrt(without.Sum(deg => (deg - mean) * (deg - mean)) * (weeks.Count - 1) / weeks.Count);
        return Math.Abs(all.PeakDeg) <= MisalignmentLimits.LargestDeg && sd <= MisalignmentLimits.LargestDeg
            ? new VanePeak(all.PeakDeg, sd)
            : Unknown;
    }

    /// <summary>The sums of some days for the regression of y on z and q = z², each day's about its own means.</summary>
    internal readonly record struct Week(double Weight, double Z, double ZZ, double ZQ, double QQ, double ZY, double QY)
    {
        /// <summary>NaN where power does not fall away on both sides.</summary>
        public double PeakDeg
        {
            get
            {
                var linear = (ZY * QQ) - (QY * ZQ);
                var square = (QY * ZZ) - (ZY * ZQ);
                return square < 0 ? (-linear / (2 * square)) - (Z / Weight) : double.NaN;
            }
        }

        public static Week Of(in VaneMoments day)
        {
            double weight = day.Weight,
                z = day.Z,
                q = day.Z2,
                y = day.Y;
            return new Week(
                weight,
                z,
                q - (z * z / weight),
                day.Z3 - (z * q / weight),
                day.Z4 - (q * q / weight),
                day.YZ - (z * y / weight),
                day.YZ2 - (q * y / weight)
            );
        }

        public Week Plus(Week other, double times) =>
            new(
                Weight + (times * other.Weight),
                Z + (times * other.Z),
                ZZ + (times * other.ZZ),
                ZQ + (times * other.ZQ),
                QQ + (times * other.QQ),
                ZY + (times * other.ZY),
                QY + (times * other.QY)
            );
    }
}
