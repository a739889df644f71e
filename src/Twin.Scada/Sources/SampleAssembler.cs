using System.Runtime.InteropServices;
using Twin.Core.Telemetry;
using Twin.Scada.Payloads;

namespace Twin.Scada.Sources;

/// <summary>
/// Puts the values of one message together into samples, and leaves out those of a tag that has lost to a likelier one.
/// Component temperatures get samples of their own, after those of the signals.
/// </summary>
internal sealed class SampleAssembler(SourceOptions source, TagChoice choice, SourceWatch watch)
{
    private readonly Dictionary<(TurbineId, long, int), int> sampleIndex = [];

    // Component temperatures that follow each other, and belong in one sample.
    private readonly List<MessageValue> channels = [];

    public void Assemble(ReadOnlySpan<MessageValue> values, List<(TurbineId Turbine, Sample Sample)> samples)
    {
        foreach (ref readonly var value in values)
        {
            if (value is { SampleNumber: 0, Key: { } key })
            {
                choice.Offer(value.Turbine, key);
            }
        }

        AddSignals(values, samples);
        AddChannels(values, samples);
    }

    private void AddSignals(ReadOnlySpan<MessageValue> values, List<(TurbineId Turbine, Sample Sample)> samples)
    {
        sampleIndex.Clear();
        for (int at = 0, index = 0; at < values.Length; at++)
        {
            if (!values[at].IsChannel)
            {
                var followsOn = at > 0 && !values[at - 1].IsChannel && values[at].Place == values[at - 1].Place;
                index = followsOn ? index : IndexOfSample(values[at], samples);
                AddToSample(ref CollectionsMarshal.AsSpan(samples)[index].Sample, values[at]);
            }
        }
    }

    private int IndexOfSample(in MessageValue value, List<(TurbineId Turbine, Sample Sample)> samples)
    {
        if (!sampleIndex.TryGetValue(value.Place, out var index))
        {
            sampleIndex[value.Place] = index = samples.Count;
            samples.Add((value.Turbine, EmptySampleAt(value)));
        }

        return index;
    }

    private void AddToSample(ref Sample sample, in MessageValue value)
    {
        sample.Hold = sample.Hold with { Outage = sample.Hold.Outage || value.Outage };
        if (value.Key is not { } key || !IsChosen(value, key))
        {
            return;
        }

        var signal = (Signal)key.Meaning!.Role;
        sample[signal] = value.Reading;
        if (value.OnChange && double.IsNaN(value.Reading))
        {
            sample.Hold = sample.Hold with { Ended = sample.Hold.Ended | signal.Bit() };
        }

        if (!value.Restated)
        {
            watch.NoteTaken(value.Turbine, value.TimeMs, key, value.Reading, value.Bad, value.OnChange);
        }
    }

    private void AddChannels(ReadOnlySpan<MessageValue> values, List<(TurbineId Turbine, Sample Sample)> samples)
    {
        foreach (ref readonly var value in values)
        {
            if (!value.IsChannel || !IsChosen(value, value.Key!))
            {
                continue;
            }

            watch.NoteChannel(value.Key!);
            if (
                channels is [var first, ..]
                && (first.Turbine, first.TimeMs, first.OnChange) != (value.Turbine, value.TimeMs, value.OnChange)
            )
            {
                EndChannelSample(samples);
            }

            if (value.OnChange || !double.IsNaN(value.Reading))
            {
                channels.Add(value);
            }
        }

        EndChannelSample(samples);
    }

    private void EndChannelSample(List<(TurbineId Turbine, Sample Sample)> samples)
    {
        if (channels is [var first, ..])
        {
            // Of two keys for one channel the likelier comes last, and so stands.
            var readings = channels
                .OrderByDescending(value => value.Key!.Cost)
                .Select(value => new ChannelValue(value.Key!.Channel!.Channel, value.Reading));
            samples.Add((first.Turbine, EmptySampleAt(first) with { Channels = [.. readings] }));
            channels.Clear();
        }
    }

    private bool IsChosen(in MessageValue value, PayloadKey key)
    {
        if (value.SampleNumber == 0 && choice.InPlaceOf(value.Turbine, key) is { } winner && winner.Name != key.Name)
        {
            watch.NoteOutranked(key, winner);
            return false;
        }

        return true;
    }

    private Sample EmptySampleAt(in MessageValue value) =>
        new(value.TimeMs) { Hold = new Hold(value.OnChange ? source.SilenceMinutes : 0) };
}
