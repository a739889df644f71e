using System.Runtime.InteropServices;
using Twin.Core.Events;
using Twin.Core.Telemetry;
using Twin.Scada.Payloads;
using Twin.Scada.Topics;
using Twin.Scada.Values;
using Twin.Scada.Vocabulary;

namespace Twin.Scada.Sources;

/// <summary>
/// Turns the entries of one message into samples, whatever their form: it finds each value's turbine and time, converts
/// it, and chooses between tags that could be the same signal. Nothing is handed on until the whole message has been read.
/// </summary>
internal sealed class SampleAssembler(SourceOptions source, TagChoice choice, SourceWatch watch) : IEntrySink
{
    private const int UnknownKeysNamed = 8;

    private readonly char decimalMark = NumberText.MarkNamed(source.Read.DecimalMark) ?? NumberText.UnknownMark;
    private readonly EntryOwner owner = new(source, watch);
    private readonly EntryTime times = new(source);
    private readonly List<Value> values = [];
    private readonly List<string> unknownKeys = [];
    private readonly Dictionary<(TurbineId, long, int), int> sampleIndex = [];
    private readonly Dictionary<TurbineId, long> lastSignOfLifeMs = [];
    private readonly PayloadKey?[] likeliest = new PayloadKey[Signals.Count];
    private readonly StatusTags statuses = new();
    private readonly ChannelAssembler channels = new(source, choice, watch);
    private int wholeSamples;

    public int? Position { private get; set; }

    public List<(TurbineId Turbine, Sample Sample)> Samples { get; } = [];

    public List<(TurbineId Turbine, TurbineEvent Event)> Events { get; } = [];

    /// <summary>A reason for each part of the message that was rejected.</summary>
    public List<string> Problems { get; } = [];

    public void Begin(in Message message, NameParts topic)
    {
        owner.Begin(topic);
        times.Begin(message);
        values.Clear();
        channels.Truncate(0);
        unknownKeys.Clear();
        Samples.Clear();
        Events.Clear();
        statuses.Clear();
        Problems.Clear();
        Position = null;
        wholeSamples = 0;
    }

    public void Reject(string reason) => Problems.Add(Position is { } number ? $"sample {number}: {reason}" : reason);

    public void AddOutage(NameParts turbine, long timeMs)
    {
        if (owner.Of(turbine) is { } id && choice.Knows(id) && times.IsInRange(timeMs))
        {
            values.Add(new Value(id, timeMs, Own: 0, OnChange: true) { Outage = true });
        }
    }

    public void Add(Entry entry)
    {
        var first = values.Count;
        var firstChannel = channels.Count;
        var onChange = source.OnChange || entry.Heading.OnChange;
        if (statuses.Take(entry, owner, times) && !onChange)
        {
            return;
        }

        var isOneSample =
            entry.IsOwnForm && !onChange && (source.Names is null || !entry.Fields.Exists(field => field.Key.Parts.Turbine is not null));
        if ((isOneSample ? AddWholeSample(entry) : AddSingleValues(entry, onChange)) is { } problem)
        {
            values.RemoveRange(first, values.Count - first);
            channels.Truncate(firstChannel);
            Reject(problem);
        }
    }

    /// <exception cref="PayloadException">The message as a whole cannot be used.</exception>
    public void Finish()
    {
        owner.Finish();
        statuses.Finish(Events);
        if (
            !watch.HasTaken
            && statuses.IsEmpty
            && channels.Count == 0
            && unknownKeys.Count > 0
            && Problems.Count == 0
            && !values.Exists(value => value.Key is not null)
        )
        {
            throw new PayloadException(NoKnownKey(unknownKeys));
        }

        var all = CollectionsMarshal.AsSpan(values);
        foreach (ref readonly var value in all)
        {
            if (value is { Own: 0, Key: { } key })
            {
                choice.Offer(value.Turbine, key);
            }
        }

        sampleIndex.Clear();
        for (int at = 0, index = 0; at < all.Length; at++)
        {
            index = at > 0 && all[at].Place == all[at - 1].Place ? index : IndexOfSample(all[at]);
            AddToSample(ref CollectionsMarshal.AsSpan(Samples)[index].Sample, all[at]);
        }

        channels.Finish(Samples);
    }

    private string NoKnownKey(IReadOnlyCollection<string> keys) =>
        $"no key is a known signal: {SafeText.QuoteSome(keys)}; use names such as power_kw, or name the keys in {source.KeyOf("Map")}"
        + (
            source.Names is null && keys.Any(key => key.AsSpan().ContainsAny('.', '/'))
                ? $". If they begin with the turbine's name, set {source.KeyOf("Names")}"
                : ""
        );

    // Twin's own form: the sample stands for itself, with or without values, and each signal comes from its likeliest key.
    private string? AddWholeSample(Entry entry)
    {
        var ownTimes = entry.Heading is { Time: null, Date: null };
        if (ownTimes && !source.TimeOfArrival && !entry.Fields.Exists(field => field.Time is not null))
        {
            return times.Missing;
        }

        var hasOnlyChannels = !entry.HasSignal && entry.Fields.Exists(field => field.Key.Channel is not null);
        if (!entry.HasSignal && !hasOnlyChannels && entry.Fields.Exists(field => field.Text is not null || !double.IsNaN(field.Number)))
        {
            entry.Fields.ForEach(field => watch.NoteIgnored(field.Key));
            return NoKnownKey([.. entry.Fields.Select(field => field.Key.Path).Take(UnknownKeysNamed)]);
        }

        Array.Clear(likeliest);
        var fields = CollectionsMarshal.AsSpan(entry.Fields);
        foreach (ref readonly var field in fields)
        {
            if (
                field.Key is { IsSignal: true, Meaning: { } meaning }
                && meaning.Cost <= (likeliest[(int)meaning.Role]?.Meaning!.Cost ?? int.MaxValue)
            )
            {
                likeliest[(int)meaning.Role] = field.Key;
            }
        }

        var own = ++wholeSamples;
        var first = values.Count;
        foreach (ref readonly var field in fields)
        {
            if (field.Key.IsSignal && likeliest[(int)field.Key.Meaning!.Role] is var winner && winner != field.Key)
            {
                watch.NoteOutranked(field.Key, winner!);
            }
            else if (AddValue(entry, field, ownTimes ? field.Time : null, own, onChange: false) is { } problem)
            {
                return problem;
            }
        }

        return values.Count > first || hasOnlyChannels ? null : AddEmptySample(entry, own);
    }

    private string? AddEmptySample(Entry entry, int own)
    {
        if (owner.Of(entry, null, out var turbine) is { } whose)
        {
            return whose;
        }

        var problem = times.Of(entry.Heading, null, out var timeMs);
        if (problem is null && turbine is { } id)
        {
            values.Add(new Value(id, timeMs, own, OnChange: false));
        }

        return problem;
    }

    private string? AddSingleValues(Entry entry, bool onChange)
    {
        var first = values.Count;
        var firstChannel = channels.Count;
        foreach (var field in entry.Fields)
        {
            if (AddValue(entry, field, field.Time, own: 0, onChange) is { } problem)
            {
                return problem;
            }
        }

        if (!onChange)
        {
            return null;
        }

        // In Twin's own form, temperatures alone may be a file of them that is replayed, which says nothing of the signals.
        if (values.Count == first && !(entry.IsOwnForm && channels.Count > firstChannel))
        {
            AddSignOfLife(entry);
        }
        else if (entry.IsSnapshot && values.Count > first)
        {
            // Each value holds as of the newest, though it last changed before a silence.
            var newestMs = Math.Max(values.Skip(first).Max(value => value.TimeMs), channels.NewestMs(firstChannel));
            channels.Restate(firstChannel, newestMs);
            values.AddRange([
                .. values
                    .Skip(first)
                    .Where(value => value.TimeMs < newestMs)
                    .Select(value => value with { TimeMs = newestMs, Restated = true }),
            ]);
        }

        // A heartbeat repeats a value with its old stamp, in a message with a new one.
        if (
            values.Count > first
            && entry.Heading.Time is not null
            && times.Of(entry.Heading, null, out var sentMs) is null
            && sentMs - values[^1].TimeMs >= EventTime.SlotMs
        )
        {
            AddSignOfLife(values[^1].Turbine, sentMs);
        }

        return null;
    }

    // Tags that are no signal still show that the turbine is not silent. One sample a slot says so, however many there are.
    private void AddSignOfLife(Entry entry)
    {
        Field? field = entry.Fields.Count > 0 ? entry.Fields[0] : null;
        if (
            field?.Bad != true
            && owner.Of(entry, field?.Key, out var turbine, counts: false) is null
            && turbine is { } id
            && choice.Knows(id)
            && times.Of(entry.Heading, field?.Time, out var timeMs) is null
        )
        {
            AddSignOfLife(id, timeMs);
        }
    }

    private void AddSignOfLife(TurbineId turbine, long timeMs)
    {
        if (lastSignOfLifeMs.GetValueOrDefault(turbine) != EventTime.StartOfSlot(timeMs))
        {
            lastSignOfLifeMs[turbine] = EventTime.StartOfSlot(timeMs);
            values.Add(new Value(turbine, lastSignOfLifeMs[turbine], Own: 0, OnChange: true));
        }
    }

    // Returns why the entry is rejected, or null.
    private string? AddValue(Entry entry, in Field field, string? ownTime, int own, bool onChange)
    {
        if (field.Key.Channel is not null)
        {
            return AddChannel(entry, field, ownTime, own, onChange);
        }

        var raw = field.Number;
        var isNumber =
            field.Text is null || field.Bad || (field.Text != JsonFields.NoScalar && NumberText.TryParse(field.Text, decimalMark, out raw));
        if (!field.Key.IsSignal || !isNumber)
        {
            return Ignore(entry, field);
        }

        var signal = (Signal)field.Key.Meaning!.Role;

        // A number that no sensor gives, such as a wrapped register's, costs only its own signal.
        var unit = field.Key.Meaning.Unit ?? Unit.Named(field.Unit, signal.AsRole()) ?? Unit.ShownBy(signal, raw);
        var bad = !Readings.TryConvert(signal, unit, raw, out var reading) || field.Bad || unit.IsShareOfRating;
        if (owner.Of(entry, field.Key, out var turbine) is { } whose)
        {
            return whose;
        }

        var problem = times.Of(entry.Heading, ownTime, out var timeMs);
        if (problem is null && turbine is { } id)
        {
            values.Add(
                new Value(id, timeMs, own, onChange)
                {
                    Key = field.Key,
                    Reading = bad ? double.NaN : reading,
                    Bad = bad,
                }
            );
        }

        return problem;
    }

    private string? AddChannel(Entry entry, in Field field, string? ownTime, int own, bool onChange)
    {
        if (owner.Of(entry, field.Key, out var turbine) is { } whose)
        {
            return whose;
        }

        var problem = times.Of(entry.Heading, ownTime, out var timeMs);
        if (problem is null && turbine is { } id)
        {
            channels.Add(id, timeMs, field, onChange, isChosen: own == 0);
        }

        return problem;
    }

    private string? Ignore(Entry entry, in Field field)
    {
        // A vague key with text, such as "direction": "inbound", was not a signal after all.
        if (entry.IsOwnForm && field.Key.IsSignal && field.Key.Meaning is not { Vague: true, Cost: >= 0 })
        {
            return $"{SafeText.Quote(field.Key.Path)} is not a number{(field.Text == JsonFields.NoScalar ? "" : $": {SafeText.Quote(field.Text)}")}";
        }

        // Text in a gateway's heading, such as a message's id, is no tag.
        if (field.Key.StatusRank < 0 && (field.Text is null || entry.Fields.Count == 1))
        {
            watch.NoteIgnored(field.Key);
            if (unknownKeys.Count < UnknownKeysNamed && !unknownKeys.Contains(field.Key.Tag))
            {
                unknownKeys.Add(field.Key.Tag);
            }
        }

        return null;
    }

    private int IndexOfSample(in Value value)
    {
        if (!sampleIndex.TryGetValue(value.Place, out var index))
        {
            sampleIndex[value.Place] = index = Samples.Count;
            Samples.Add((value.Turbine, new Sample(value.TimeMs) { Hold = new Hold(value.OnChange ? source.SilenceMinutes : 0) }));
        }

        return index;
    }

    private void AddToSample(ref Sample sample, in Value value)
    {
        sample.Hold = sample.Hold with { Outage = sample.Hold.Outage || value.Outage };
        if (value.Key is not { Meaning.Role: var role } key)
        {
            return;
        }

        var signal = (Signal)role;
        var winner = value.Own == 0 ? choice.Of(value.Turbine, signal) ?? key : key;
        if (winner.Name != key.Name)
        {
            watch.NoteOutranked(key, winner);
            return;
        }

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

    /// <summary>One signal of one turbine at one time. With no key, it only says that the turbine was heard.</summary>
    /// <param name="Own">The number of the sample of Twin's own form that it belongs to, or 0.</param>
    private readonly record struct Value(TurbineId Turbine, long TimeMs, int Own, bool OnChange)
    {
        /// <summary>What the values of one sample share.</summary>
        public (TurbineId, long, int) Place => (Turbine, TimeMs, Own);

        public PayloadKey? Key { get; init; }

        public double Reading { get; init; }

        public bool Bad { get; init; }

        public bool Outage { get; init; }

        public bool Restated { get; init; }
    }
}
