using System.Runtime.CompilerServices;
using Twin.Core.Performance;
using Twin.Core.Telemetry;

namespace Twin.Core.Sums;

/// <summary>One way to divide a day's running: a run of the cells of <see cref="Symptoms"/>.</summary>
internal readonly record struct Split(int First, int Count)
{
    public const int HoursPerCell = 2;

    public static Split BySector => new(0, Angle.Sectors);

    public static Split ByHour => new(Angle.Sectors, Distributions.HoursPerDay / HoursPerCell);

    /// <summary>Light, moderate and strong wind.</summary>
    public static Split ByWind => new(ByHour.First + ByHour.Count, 3);
}

/// <summary>Expected and actual energy, in hours at rated power.</summary>
internal record struct Yield(float Expected, float Actual)
{
    /// <summary>The logarithm of actual over expected. NaN with no running.</summary>
    public readonly double LogRatio => Math.Log((double)Actual / Expected);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Yield operator +(Yield one, Yield other) => new(one.Expected + other.Expected, one.Actual + other.Actual);
}

/// <summary>A mean in single precision. NaN with no known value.</summary>
internal struct SmallMean
{
    private float weight;
    private float sum;

    public readonly double Value => (double)sum / weight;

    public void Add(double value, double hours)
    {
        if (!double.IsNaN(value))
        {
            weight += (float)hours;
            sum += (float)(hours * value);
        }
    }
}

/// <summary>
/// What a day's normal running at partial load says of the cause of a loss. It is kept for every day of every turbine, so
/// that no diagnosis has to read intervals, and each entry is a float.
/// </summary>
internal struct Symptoms
{
    private const double ModerateFromLoad = 0.25;
    private const double StrongFromLoad = 0.55;

    public Cells Yields;

    /// <summary>Against the turbine's <see cref="Habits"/>, in light wind, where the controller follows them closely.</summary>
    public SmallMean PitchExcessDeg;
    public SmallMean RpmExcessAtPower;
    public SmallMean RpmExcessAtWind;

    public SmallMean YawErrorDeg;
    public VaneMoments Vane;

    /// <summary>For an interval that <see cref="PeriodSums.CountsInRatio"/>.</summary>
    public void Add(in AssessedInterval row, TurbineModel model)
    {
        ref readonly var interval = ref row.Interval;
        var hours = interval.Hours;
        var load = row.ExpectedKw / model.RatedKw;
        var actualKw = PeriodSums.HeldPowerKw(row);
        var yield = new Yield((float)(load * hours), (float)(actualKw / model.RatedKw * hours));
        Yields[Split.ByHour.First + (int)(interval.TimeMs % EventTime.DayMs / (Split.HoursPerCell * EventTime.HourMs))] += yield;
        Yields[Split.ByWind.First + (load >= ModerateFromLoad ? 1 : 0) + (load >= StrongFromLoad ? 1 : 0)] += yield;
        if (Reading.DirectionDeg(interval) is var directionDeg && !double.IsNaN(directionDeg))
        {
            Yields[Split.BySector.First + Angle.Sector(directionDeg)] += yield;
        }

        if (model.Calibration is not { } calibration)
        {
            return;
        }

        if (load < OperatingRange.LightLoadTo)
        {
            PitchExcessDeg.Add(calibration.Habits.PitchExcessDeg(interval, model.RatedKw), hours);
            RpmExcessAtPower.Add(calibration.Habits.RpmExcessAtPower(interval, model.RatedKw), hours);
            RpmExcessAtWind.Add(calibration.Habits.RpmExcessAtWind(interval, row.NormalWindMs), hours);
        }

        YawErrorDeg.Add(row.YawErrorDeg, hours);
        if (
            calibration.Vane is { } vane
            && Math.Abs(row.YawErrorDeg) <= VaneEffect.UsualRangeDeg
            && WindGrid.At(vane.SensitivityKw, row.NormalWindMs) is > 0 and var sensitivityKw
        )
        {
            var effect = ((actualKw - row.ExpectedKw) / sensitivityKw) + (row.VaneShare * vane.At(row.YawErrorDeg));
            var sensitivity = sensitivityKw / model.RatedKw;
            Vane.Add(row.YawErrorDeg, effect, hours * sensitivity * sensitivity);
        }
    }

    [InlineArray(Angle.Sectors + (Distributions.HoursPerDay / Split.HoursPerCell) + 3)]
    internal struct Cells
    {
        private Yield first;
    }
}

/// <summary>
/// The weighted sums for a parabola of y over z, where z is the vane's angle and y its effect on power. See <see cref="VaneEffect"/>.
/// </summary>
internal struct VaneMoments
{
    public float Weight;
    public float Z;
    public float Z2;
    public float Z3;
    public float Z4;
    public float Y;
    public float YZ;
    public float YZ2;

    public void Add(double z, double y, double weight)
    {
        var square = z * z;
        Weight += (float)weight;
        Z += (float)(weight * z);
        Z2 += (float)(weight * square);
        Z3 += (float)(weight * square * z);
        Z4 += (float)(weight * square * square);
        Y += (float)(weight * y);
        YZ += (float)(weight * y * z);
        YZ2 += (float)(weight * y * square);
    }
}
