using System.Text.Json;
using Twin.Core.Telemetry;
using Twin.Service.Health;
using Twin.Service.Storage;

namespace Twin.Service.Mqtt;

/// <summary>The period in which messages were published that the broker has not kept.</summary>
/// <param name="Until">Null while the service has not subscribed again.</param>
internal sealed record BrokerGap(DateTime From, DateTime? Until);

/// <summary>
/// What the store remembers of the session at an outside broker: its subscriptions, which outlive the configuration that made
/// them, and how far it had been received, so that the loss of the session shows what to replay.
/// </summary>
internal sealed class SessionRecord
{
    private const string Key = "mqtt_session";

    // A connection can have been dead for one and a half keep-alives before anyone knows.
    private const long UnnoticedMs = EventTime.MinuteMs;

    private readonly Store store;
    private readonly ServiceStatus status;
    private readonly TimeProvider clock;
    private readonly Lock gate = new();
    private State? state;

    public SessionRecord(Store store, ServiceStatus status, TimeProvider clock)
    {
        this.store = store;
        this.status = status;
        this.clock = clock;
        state = store.Meta(Key) is string json ? JsonSerializer.Deserialize<State>(json) : null;
        Report();
    }

    /// <summary>To be called before subscribing.</summary>
    /// <returns>The subscriptions that the session may have, and should not.</returns>
    public List<string> Connected(bool sessionPresent, IReadOnlyList<string> filters)
    {
        lock (gate)
        {
            var known = state ?? new State([], null, null);
            if (!sessionPresent)
            {
                var from = known.Gap?.From ?? known.ReceivedUntil?.AddMilliseconds(-UnnoticedMs);
                known = known with { Filters = [], Gap = from is null ? null : new BrokerGap(from.Value, null) };
            }

            Save(known with { Filters = [.. known.Filters.Union(filters)] });
            return [.. known.Filters.Except(filters)];
        }
    }

    /// <param name="filters">All that the session now has.</param>
    public void Subscribed(IReadOnlyList<string> filters)
    {
        lock (gate)
        {
            var gap = state!.Gap is { Until: null } open ? open with { Until = clock.ThisSecond().AddSeconds(1) } : state.Gap;
            Save(new State(filters, state.ReceivedUntil ?? clock.ThisSecond(), gap));
        }
    }

    /// <summary>Notes that the broker holds nothing back, and that all it has sent is on disk.</summary>
    public void CaughtUp()
    {
        lock (gate)
        {
            Save(state! with { ReceivedUntil = clock.ThisSecond() });
        }
    }

    /// <summary>Ends the problem, and returns its period, if there is one.</summary>
    public BrokerGap? Dismiss()
    {
        lock (gate)
        {
            var gap = state?.Gap;
            if (gap is not null)
            {
                Save(state! with { Gap = null });
            }

            return gap;
        }
    }

    private void Save(State changed)
    {
        state = changed;
        Report();
        try
        {
            store.SetMeta(Key, JsonSerializer.Serialize(changed));
        }
        catch (Exception error) when (StoreErrors.CanPass(error))
        {
            // Ingest reports a full disk, and the next change saves this one too.
        }
    }

    private void Report() =>
        status.Set(
            Part.Broker,
            "gap",
            state?.Gap is not { Until: { } until } gap
                ? null
                : "The broker had no session for this service, so the messages that it should have kept are missing here. "
                    + "Sessions expire, and a broker without persistence forgets them. "
                    + $"Replay what was published from {EventTime.Format(EventTime.FromUtc(gap.From))} "
                    + $"to {EventTime.Format(EventTime.FromUtc(until))}, then run 'twin dismiss gap'."
        );

    /// <summary>Stored as JSON, and part of the store's format.</summary>
    private sealed record State(IReadOnlyList<string> Filters, DateTime? ReceivedUntil, BrokerGap? Gap);
}
