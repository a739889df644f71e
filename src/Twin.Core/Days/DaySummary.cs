using Twin.Core.Directions;
using Twin.Core.Packing;
using Twin.Core.Performance;
using Twin.Core.Plausibility;
using Twin.Core.Stops;
using Twin.Core.Sums;
using Twin.Core.Telemetry;
using Twin.Core.Thermal;
using Twin.Core.Troubles;
using Twin.Core.Yaw;

namespace Twin.Core.Days;

/// <summary>All that one day passes to the next. If a late sample leaves it as it was, the later days stand.</summary>
internal record struct DayCarry
{
    public ReadingScreen Screen;
    public StateClassifier States;
    public LastingYawError YawError;
    public YawTracker Yaw;
    public SectorStay Stay;
    public IntervalWatch Watch;
    public Observer Observer;
}

/// <summary>What can be said of a day's intervals with no twin.</summary>
/// <param name="Evidence">The sum of <see cref="Plausible.Evidence"/>.</param>
/// <param name="PeakKw">The third highest power that was received, which a spike does not reach.</param>
internal readonly record struct DayReceived(int Intervals, int Evidence, long FirstMs, long LastMs, long EndMs, double PeakKw)
{
    public static DayReceived Of(ReadOnlySpan<Interval> intervals, PowerRange power)
    {
        var evidence = 0;
        double first = 0,
            second = 0,
            third = 0;
        foreach (ref readonly var interval in intervals)
        {
            evidence += Plausible.Evidence(interval, power);
            var powerKw = interval[Signal.PowerKw];
            if (powerKw > third && !interval.IsExcluded)
            {
                third = Math.Min(second, powerKw);
                second = Math.Clamp(powerKw, second, first);
                first = Math.Max(first, powerKw);
            }
        }

        return new DayReceived(intervals.Length, evidence, intervals[0].TimeMs, intervals[^1].TimeMs, intervals[^1].EndMs, third);
    }
}

/// <summary>The last interval of a day, at a glance.</summary>
internal readonly record struct LatestInterval(TurbineState State, double WindSpeedMs, double PowerKw, double ExpectedKw);

/// <summary>One UTC day of one turbine that holds at least one interval.</summary>
internal sealed class DaySummary(int day)
{
    public DayReceived Received;
    public PeriodSums Sums;
    public Symptoms Symptoms;
    public Headings Headings;
    public HourlyLoads Loads;

    /// <summary>What the day was assessed with. Its farm sets it: see <see cref="TurbineTwin.Follow"/>.</summary>
    public DirectionOffset Offset;

    /// <summary>Likewise: see <see cref="WindLevel.Excess"/>.</summary>
    public float WindExcess;

    // Days are most of the service's memory, and these two would be more than half of a day.
    private Packed<Distributions> spread;
    private Packed<DayCarry> carry;

    /// <summary>Days since 1970.</summary>
    public int Day { get; } = day;

    /// <summary>Each reading unpacks it, so take it once before a loop.</summary>
    public Distributions Spread
    {
        get => spread.Unpack();
        set => spread.Pack(value);
    }

    public DayCarry Carry
    {
        get => carry.Unpack();
        set
        {
            carry.Pack(value);
            LastDataEndMs = value.Watch.LastDataEndMs;
        }
    }

    /// <summary>That of <see cref="Carry"/>, which is asked of every turbine several times a second.</summary>
    public long LastDataEndMs { get; private set; }

    public TroubleEvent[] Events { get; set; } = [];

    /// <summary>The intervals that show a standstill. They are all that the timeline needs of a day with no logged stop.</summary>
    public Observation[] Standstills { get; set; } = [];

    public CurtailedRun[] Curtailed { get; set; } = [];

    /// <summary>Its sums before and after the site's midnight. Empty where that does not cut it.</summary>
    public DayPart[] Parts { get; set; } = [];

    /// <summary>Null for a day with no component temperature.</summary>
    public HeatDay? Heat { get; set; }

    public LatestInterval Latest { get; set; }
}
