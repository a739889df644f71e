using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Twin.Core.Telemetry;

/// <summary>The numbers are part of the store's format.</summary>
[Flags]
internal enum IntervalMarks
{
    None = 0,

    /// <summary>Nacelle position came often enough to see each yaw move.</summary>
    YawMeasured = 1,

    /// <summary>Raw samples have been dropped, so the interval cannot be rebuilt from them. See <see cref="Sealing"/>.</summary>
    Sealed = 2,

    /// <summary>Wind is sent on change, and no new reading came in this slot.</summary>
    WindHeld = 4,

    /// <summary>Power is sent on change, and no new reading came in this slot.</summary>
    PowerHeld = 8,

    /// <summary>The operator has excluded it. This is set as the twin reads the interval.</summary>
    Excluded = 16,
}

/// <summary>The samples of one 10-minute slot, rolled up. It depends on no setting.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct Interval
{
    /// <summary>An interval with this much of its ten minutes will not change its state or its fields any more.</summary>
    public const double CompleteS = 570;

    /// <summary>The start of the slot.</summary>
    public long TimeMs;

    /// <summary>The time that the samples stand for: less than the slot where some are missing, more for coarser data.</summary>
    public double DurationS;
    public int Samples;
    public IntervalMarks Marks;
    public SignalValues Values;

    /// <summary>Set with <see cref="IntervalMarks.YawMeasured"/>.</summary>
    public double YawTravelDeg;

    /// <summary>The moves that began in the slot, by size. Set with <see cref="IntervalMarks.YawMeasured"/>.</summary>
    public MoveCounts YawMoves;

    public readonly bool IsExcluded => (Marks & IntervalMarks.Excluded) != 0;

    public readonly double Hours => DurationS / 3600;

    public readonly long EndMs => TimeMs + Math.Max(EventTime.SlotMs, (long)(DurationS * EventTime.SecondMs));

    public double this[Signal signal]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        readonly get => Values.Get(signal);
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set => Values.Set(signal, value);
    }

    /// <summary>
    /// Whether no data is missing since an interval that ended then. Coarser data skips slots, and its stamps are floored to them.
    /// </summary>
    public readonly bool FollowsOn(long endMs) => TimeMs <= endMs + (EndMs - TimeMs > EventTime.SlotMs ? EventTime.SlotMs : 0);

    /// <summary>Brings directions into [0, 360) and the vane into [−180, 180).</summary>
    public void NormalizeAngles()
    {
        if (this[Signal.WindDirectionDeg] is < 0 or >= 360)
        {
            this[Signal.WindDirectionDeg] = Angle.Normalize(this[Signal.WindDirectionDeg]);
        }

        if (this[Signal.NacellePositionDeg] is < 0 or >= 360)
        {
            this[Signal.NacellePositionDeg] = Angle.Normalize(this[Signal.NacellePositionDeg]);
        }

        if (this[Signal.VaneDeg] is < -180 or >= 180)
        {
            this[Signal.VaneDeg] = Angle.Turn(0, this[Signal.VaneDeg]);
        }
    }

    /// <summary>Takes these signals from another report of the same slot, each with what was worked out from its readings.</summary>
    public void Take(in Interval other, int signals)
    {
        for (var signal = 0; signal < Signals.Count; signal++)
        {
            Values[signal] = (signals & (1 << signal)) != 0 ? other.Values[signal] : Values[signal];
        }

        var marks = IntervalMarks.None;
        if ((signals & Signal.WindSpeedMs.Bit()) != 0)
        {
            marks |= IntervalMarks.WindHeld;
        }

        if ((signals & Signal.NacellePositionDeg.Bit()) != 0)
        {
            marks |= IntervalMarks.YawMeasured;
            YawTravelDeg = other.YawTravelDeg;
            YawMoves = other.YawMoves;
        }

        // An interval lasts as long as its power does, since that turns power into energy.
        if ((signals & Signal.PowerKw.Bit()) != 0)
        {
            marks |= IntervalMarks.PowerHeld;
            DurationS = other.DurationS;
        }
        else if (signals != 0 && double.IsNaN(this[Signal.PowerKw]))
        {
            DurationS = Math.Max(DurationS, other.DurationS);
        }

        Marks = (Marks & ~marks) | (other.Marks & marks);
    }

    /// <summary>Compares bytes, so that missing values are equal. The struct has no padding.</summary>
    public readonly bool SameAs(in Interval other) =>
        MemoryMarshal
            .AsBytes(new ReadOnlySpan<Interval>(in this))
            .SequenceEqual(MemoryMarshal.AsBytes(new ReadOnlySpan<Interval>(in other)));
}

/// <summary>Where the engine reads a turbine's intervals: straight from samples for a file, from the store in the service.</summary>
internal interface IIntervalSource
{
    /// <summary>The day's intervals in time order. The span is valid until the next call.</summary>
    ReadOnlySpan<Interval> Day(int day);
}
