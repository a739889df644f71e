using Twin.Core.Telemetry;
using Twin.Scada.Payloads;
using Twin.Scada.Values;
using Twin.Scada.Vocabulary;

namespace Twin.Scada.Sources;

/// <summary>Turns the component temperatures of one message into samples that carry nothing else.</summary>
internal sealed class ChannelAssembler(SourceOptions source, TagChoice choice, SourceWatch watch)
{
    private readonly char decimalMark = NumberText.MarkNamed(source.Read.DecimalMark) ?? NumberText.UnknownMark;
    private readonly List<Value> values = [];

    public int Count => values.Count;

    /// <summary>Takes back all but the first so many values.</summary>
    public void Truncate(int count) => values.RemoveRange(count, values.Count - count);

    /// <summary>A value that cannot be used costs only itself. It ends one that was sent on change.</summary>
    /// <param name="isChosen">Whether the turbine's tags come one at a time, so that two for one channel would take turns.</param>
    public void Add(TurbineId turbine, long timeMs, in Field field, bool onChange, bool isChosen)
    {
        var raw = field.Number;
        var isNumber = !field.Bad && (field.Text is null || NumberText.TryParse(field.Text, decimalMark, out raw));
        var unit = field.Key.Channel!.Unit ?? Unit.Named(field.Unit, Signal.TemperatureC.AsRole()) ?? Readings.ChannelUnitShownBy(raw);
        values.Add(new Value(turbine, timeMs, onChange, field.Key, isNumber ? Readings.ToChannel(unit, raw) : double.NaN, isChosen));
    }

    /// <summary>The newest time among the values from this one on, or 0.</summary>
    public long NewestMs(int first) => values.Skip(first).Select(value => value.TimeMs).DefaultIfEmpty().Max();

    /// <summary>States the values from this one on again at a later time.</summary>
    public void Restate(int first, long timeMs) =>
        values.AddRange([.. values.Skip(first).Where(value => value.TimeMs < timeMs).Select(value => value with { TimeMs = timeMs })]);

    public void Finish(List<(TurbineId Turbine, Sample Sample)> samples)
    {
        if (values.Count == 0)
        {
            return;
        }

        foreach (var value in values)
        {
            if (value.IsChosen)
            {
                choice.OfferChannel(value.Turbine, value.Key);
            }
        }

        var moment = new List<Value>();
        foreach (var value in values)
        {
            if (
                value.IsChosen
                && choice.OfChannel(value.Turbine, value.Key.Channel!.Channel) is { } winner
                && winner.Name != value.Key.Name
            )
            {
                watch.NoteIgnored(value.Key);
                continue;
            }

            watch.NoteChannel(value.Key);
            if (moment is [var first, ..] && (first.Turbine, first.TimeMs, first.OnChange) != (value.Turbine, value.TimeMs, value.OnChange))
            {
                Deliver(moment, samples);
            }

            if (value.OnChange || !double.IsNaN(value.Celsius))
            {
                moment.Add(value);
            }
        }

        Deliver(moment, samples);
    }

    // Of two keys for one channel the likelier comes last, and so stands.
    private void Deliver(List<Value> moment, List<(TurbineId Turbine, Sample Sample)> samples)
    {
        if (moment is not [var first, ..])
        {
            return;
        }

        var channels = new ChannelValue[moment.Count];
        var count = 0;
        foreach (var value in moment.OrderByDescending(value => value.Key.Channel!.Cost))
        {
            channels[count++] = new ChannelValue(value.Key.Channel!.Channel, value.Celsius);
        }

        samples.Add(
            (first.Turbine, new Sample(first.TimeMs) { Channels = channels, Hold = new Hold(first.OnChange ? source.SilenceMinutes : 0) })
        );
        moment.Clear();
    }

    private readonly record struct Value(TurbineId Turbine, long TimeMs, bool OnChange, PayloadKey Key, double Celsius, bool IsChosen);
}
