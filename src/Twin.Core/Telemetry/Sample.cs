using System.Runtime.CompilerServices;

namespace Twin.Core.Telemetry;

/// <summary>One value per <see cref="Signal"/>. NaN stands for a signal that was not sent.</summary>
[InlineArray(Signals.Count)]
internal struct SignalValues
{
    public static readonly SignalValues Missing = AllMissing();

    private double first;

    /// <summary>As indexing, which for a variable index goes through a span that code compiled ahead of time cannot see through.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double Get(Signal signal) => Unsafe.Add(ref Unsafe.AsRef(in first), IndexOf(signal));

    /// <inheritdoc cref="Get"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(Signal signal, double value) => Unsafe.Add(ref first, IndexOf(signal)) = value;

    /// <summary>A bit for each signal that has a value.</summary>
    public readonly int Present()
    {
        var present = 0;
        for (var signal = 0; signal < Signals.Count; signal++)
        {
            present |= double.IsNaN(this[signal]) ? 0 : 1 << signal;
        }

        return present;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int IndexOf(Signal signal)
    {
        if ((uint)signal >= Signals.Count)
        {
            ThrowNoSuchSignal(signal);
        }

        return (int)signal;
    }

    private static void ThrowNoSuchSignal(Signal signal) => throw new ArgumentOutOfRangeException(nameof(signal));

    private static SignalValues AllMissing()
    {
        SignalValues values = default;
        ((Span<double>)values).Fill(double.NaN);
        return values;
    }
}

/// <summary>What one turbine reported for one moment. A mean carries the start of the period that it covers.</summary>
/// <param name="timeMs">Milliseconds since 1970-01-01 UTC.</param>
internal struct Sample(long timeMs)
{
    public long TimeMs = timeMs;
    public SignalValues Values = SignalValues.Missing;
    public Hold Hold;

    /// <summary>
    /// The component temperatures of the same moment, or null. They are filed apart from the signals, and the array is never changed.
    /// </summary>
    public ChannelValue[]? Channels;

    /// <summary>Whether it only carries component temperatures. It is then no sample of its own, and is not counted as one.</summary>
    public readonly bool IsOnlyChannels => Channels is not null && Values.Present() == 0 && Hold is { Ended: 0, Outage: false };

    /// <summary>The sample with only what it says of these signals.</summary>
    public readonly Sample Only(int signals)
    {
        var part = new Sample(TimeMs) { Hold = Hold with { Ended = Hold.Ended & signals, Plain = Hold.Plain & signals } };
        for (var signal = 0; signal < Signals.Count; signal++)
        {
            part.Values[signal] = (signals & (1 << signal)) != 0 ? Values[signal] : double.NaN;
        }

        return part;
    }

    /// <summary>A finite value, or NaN where the signal is missing.</summary>
    public double this[Signal signal]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        readonly get => Values.Get(signal);
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set => Values.Set(signal, value);
    }
}
