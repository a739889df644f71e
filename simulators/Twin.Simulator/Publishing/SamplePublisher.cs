using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;
using Twin.Core.Events;
using Twin.Core.Telemetry;
using Twin.Scada;
using Twin.Scada.Payloads;

namespace Twin.Simulator;

/// <summary>
/// Publishes samples over MQTT in messages of one turbine each. Messages are as large as they may be, because brokers count their queues in
/// messages: Mosquitto drops all beyond 1,000 by default, and acknowledges them all the same.
/// </summary>
internal sealed class SamplePublisher(PublisherOptions options) : ISampleOutlet, IAsyncDisposable
{
    /// <summary>With every signal, this many just fit a megabyte. Smaller messages carry a part of them each.</summary>
    public const int SamplesPerMessage = 2_500;

    // 28 MB, however many turbines there are.
    private const int MostHeldSamples = 250_000;

    // What a packet holds beside its topic and payload.
    private const int HeaderBytes = 16;

    // Samples differ in length, and a message that turns out too large has to be written again.
    private const double FillShare = 0.98;

    private readonly BrokerLink link = new(options);
    private readonly Dictionary<TurbineId, List<Sample>> held = [];
    private readonly ArrayBufferWriter<byte> payload = new();
    private int heldSamples;
    private double bytesPerSample = 1;
    private bool warnedOfEvents;

    // The next samples are gathered while these are on their way.
    private Task inFlight = Task.CompletedTask;

    /// <summary>All that were added, of which fewer are sent where only changes are.</summary>
    public long OfferedSamples { get; private set; }

    public long AcknowledgedSamples { get; private set; }

    /// <summary>Those of them that carry only component temperatures, which the service does not count as samples.</summary>
    public long AcknowledgedChannelRows { get; private set; }

    public long AcknowledgedMessages { get; private set; }

    /// <summary>Samples that the broker acknowledged with the remark that nobody was subscribed to them.</summary>
    public long UnheardSamples { get; private set; }

    /// <exception cref="IOException">No broker answers, or it refuses this client.</exception>
    public static async Task<SamplePublisher> ConnectAsync(PublisherOptions options, CancellationToken cancellation)
    {
        var publisher = new SamplePublisher(options);
        try
        {
            await publisher.link.OpenAsync(cancellation);
            return publisher;
        }
        catch
        {
            await publisher.DisposeAsync();
            throw;
        }
    }

    public ValueTask AddAsync(TurbineId turbine, Sample sample, CancellationToken cancellation)
    {
        var samples = CollectionsMarshal.GetValueRefOrAddDefault(held, turbine, out _) ??= [];
        var before = samples.Count;
        if (options.Changes is { } changes)
        {
            samples.AddRange(changes.Of(turbine, sample));
        }
        else
        {
            samples.Add(sample);
        }

        OfferedSamples++;
        heldSamples += samples.Count - before;
        return heldSamples >= MostHeldSamples ? new(FlushAsync(cancellation))
            : samples.Count >= SamplesPerMessage ? new(ReleaseAsync(turbine, cancellation))
            : default;
    }

    /// <summary>Sends events at once, on the topic that the service takes them from whatever the form of the samples.</summary>
    /// <param name="shiftMs">Is added to their times.</param>
    public async Task SendEventsAsync(
        IEnumerable<(TurbineId Turbine, TurbineEvent Event)> events,
        long shiftMs,
        CancellationToken cancellation
    )
    {
        foreach (
            var ofTurbine in events.GroupBy(
                one => one.Turbine,
                one => one.Event with { StartMs = one.Event.StartMs + shiftMs, EndMs = one.Event.EndMs + shiftMs }
            )
        )
        {
            foreach (var chunk in ofTurbine.Chunk(SamplesPerMessage))
            {
                await SendEventsAsync(options.Topic.ForEvents().Format(ofTurbine.Key), chunk, cancellation);
            }
        }
    }

    public async Task FlushAsync(CancellationToken cancellation)
    {
        foreach (var turbine in held.Keys.ToList())
        {
            await ReleaseAsync(turbine, cancellation);
        }

        await inFlight;
    }

    /// <summary>Sends nothing more: flush first.</summary>
    public async ValueTask DisposeAsync()
    {
        await inFlight.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await link.DisposeAsync();
    }

    private async Task ReleaseAsync(TurbineId turbine, CancellationToken cancellation)
    {
        held.Remove(turbine, out var samples);
        heldSamples -= samples!.Count;
        var topic = options.Form.TopicOf(turbine);
        await inFlight;
        inFlight = SendSamplesAsync(turbine, topic, samples, cancellation);
    }

    private async Task SendSamplesAsync(TurbineId turbine, string topic, List<Sample> samples, CancellationToken cancellation)
    {
        foreach (
            var (preludeTopic, prelude) in samples.Count > 0
                ? options.Form.Prelude(turbine, samples.FirstOrDefault(sample => !sample.IsOnlyChannels, samples[0]))
                : []
        )
        {
            if (!await SendAsync(preludeTopic, prelude, 0, cancellation))
            {
                throw TooSmallFor("a birth");
            }
        }

        for (var sent = 0; sent < samples.Count; )
        {
            var count = (int)Math.Clamp(FillShare * RoomOn(topic) / bytesPerSample, 1, samples.Count - sent);
            payload.ResetWrittenCount();
            options.Form.Write(payload, turbine, CollectionsMarshal.AsSpan(samples).Slice(sent, count));
            bytesPerSample = (double)payload.WrittenCount / count;
            if (payload.WrittenCount <= RoomOn(topic) && await SendAsync(topic, payload.WrittenSpan.ToArray(), count, cancellation))
            {
                options.Form.Sent(turbine);
                AcknowledgedChannelRows += samples.Skip(sent).Take(count).Count(sample => sample.IsOnlyChannels);
                sent += count;
            }
            else if (count == 1)
            {
                throw TooSmallFor("one sample");
            }
        }
    }

    private async Task SendEventsAsync(string topic, TurbineEvent[] events, CancellationToken cancellation)
    {
        await inFlight;
        payload.ResetWrittenCount();
        EventJson.Write(payload, events);
        var delivery =
            payload.WrittenCount > RoomOn(topic)
                ? Delivery.TooLarge
                : await link.SendAsync(topic, payload.WrittenSpan.ToArray(), cancellation);
        if (delivery == Delivery.TooLarge)
        {
            if (events.Length == 1)
            {
                throw TooSmallFor("one event");
            }

            await SendEventsAsync(topic, events[..(events.Length / 2)], cancellation);
            await SendEventsAsync(topic, events[(events.Length / 2)..], cancellation);
        }
        else if (delivery == Delivery.Unheard && !warnedOfEvents)
        {
            warnedOfEvents = true;
            WarnOfNoSubscriber(topic, "events");
        }
    }

    // Returns false if the message was too large.
    private async Task<bool> SendAsync(string topic, byte[] bytes, int samples, CancellationToken cancellation)
    {
        var delivery = await link.SendAsync(topic, bytes, cancellation);
        if (delivery == Delivery.TooLarge)
        {
            return false;
        }

        if (delivery == Delivery.Unheard && UnheardSamples == 0 && samples > 0)
        {
            WarnOfNoSubscriber(topic, "samples");
        }

        UnheardSamples += delivery == Delivery.Unheard ? samples : 0;
        AcknowledgedSamples += samples;
        AcknowledgedMessages++;
        return true;
    }

    private void WarnOfNoSubscriber(string topic, string what) =>
        options.Warn(
            $"The broker says that nobody is subscribed to {SafeText.Quote(topic)}. "
                + $"A service that is started later will not get these {what}."
        );

    private int RoomOn(string topic) => link.MostPacketBytes - HeaderBytes - Encoding.UTF8.GetByteCount(topic);

    private IOException TooSmallFor(string what) =>
        new(
            $"The broker at {options.Broker.Display} takes packets of at most {link.MostPacketBytes} bytes, "
                + $"which is less than {what} needs."
        );
}
