using Twin.Core.Performance;

namespace Twin.Core.Sums;

/// <summary>The hours of stops that count against a turbine, and those that count neither way.</summary>
/// <param name="UnseenHours">Those of all logged stops that <see cref="Uptime"/> leaves out. The log accounts for them.</param>
internal readonly record struct Downtime(double UnavailableHours, double NotCountedHours, double UnseenHours)
{
    public static Downtime operator +(Downtime one, Downtime other) =>
        new(
            one.UnavailableHours + other.UnavailableHours,
            one.NotCountedHours + other.NotCountedHours,
            one.UnseenHours + other.UnseenHours
        );
}

/// <summary>
/// The sums behind availability. They take only intervals in which a stop would have been seen, so that time of which
/// nothing is known does not count as available.
/// </summary>
internal struct Uptime
{
    // Less than this is what rounding leaves of a difference.
    private const double LeastHours = 1e-6;

    private double stoppedHours;
    private double expectedHours;
    private double actualKwh;
    private double stoppedKwh;

    public double Hours { get; private set; }

    /// <summary>The share of those hours in which the turbine was not stopped.</summary>
    public readonly double TimeShare => 1 - (stoppedHours / Hours);

    /// <summary>Actual energy over itself plus what was lost while stopped. NaN with no twin.</summary>
    public readonly double EnergyShare => Math.Max(0, ActualKwh) / (Math.Max(0, ActualKwh) + StoppedKwh);

    /// <summary>This and <see cref="StoppedKwh"/> add up over days and turbines, which a share does not. NaN with no twin.</summary>
    public readonly double ActualKwh => expectedHours > 0 ? actualKwh : double.NaN;

    public readonly double StoppedKwh => expectedHours > 0 ? stoppedKwh : double.NaN;

    /// <summary>NaN where no time counts, as on a day that is all scheduled maintenance.</summary>
    public readonly double TechnicalShare(Downtime downtime) =>
        Hours + downtime.UnseenHours - downtime.NotCountedHours is > LeastHours and var countedHours
            ? Math.Max(0, 1 - (downtime.UnavailableHours / countedHours))
            : double.NaN;

    public void Add(in AssessedInterval row)
    {
        if (row.State is TurbineState.SensorFault or TurbineState.Excluded)
        {
            return;
        }

        var hours = row.Interval.Hours;
        var stopped = row.State == TurbineState.Stopped;
        Hours += hours;
        stoppedHours += stopped ? hours : 0;
        if (row.HasExpectation)
        {
            expectedHours += hours;
            actualKwh += row.PowerKw * hours;
            stoppedKwh += stopped ? row.LostKwh : 0;
        }
    }
}
