using System.Runtime.InteropServices;
using Twin.Core.Events;
using Twin.Core.Telemetry;
using Twin.Scada.Payloads;
using Twin.Scada.Topics;
using Twin.Scada.Values;
using Twin.Scada.Vocabulary;

namespace Twin.Scada.Sources;

/// <summary>
/// Turns the entries of one message into values, whatever their form: it finds each one's turbine and time, and converts
/// it. Nothing is handed on until the whole message has been read.
/// </summary>
internal sealed class EntryReader : IEntrySink
{
    private const int UnknownKeysNamed = 8;

    private readonly SourceOptions source;
    private readonly SourceWatch watch;
    private readonly char decimalMark;
    private readonly EntryOwner owner;
    private readonly EntryTime times;
    private readonly SignsOfLife signsOfLife;
    private readonly SampleAssembler assembler;
    private readonly StatusTags statuses = new();
    private readonly List<MessageValue> values = [];
    private readonly List<string> unknownKeys = [];
    private readonly List<string> problems = [];
    private readonly List<(TurbineId Turbine, Sample Sample)> samples = [];
    private readonly List<(TurbineId Turbine, TurbineEvent Event)> events = [];
    private readonly PayloadKey?[] likeliest = new PayloadKey[Signals.Count];
    private int wholeSamples;

    public EntryReader(SourceOptions source, TagChoice choice, SourceWatch watch)
    {
        this.source = source;
        this.watch = watch;
        decimalMark = NumberText.MarkNamed(source.Read.DecimalMark) ?? NumberText.UnknownMark;
        owner = new EntryOwner(source, watch);
        times = new EntryTime(source);
        signsOfLife = new SignsOfLife(owner, times, choice, values);
        assembler = new SampleAssembler(source, choice, watch);
    }

    public int? Position { private get; set; }

    public void Begin(in Message message, NameParts topic)
    {
        owner.Begin(topic);
        times.Begin(message);
        values.Clear();
        unknownKeys.Clear();
        samples.Clear();
        events.Clear();
        statuses.Clear();
        problems.Clear();
        Position = null;
        wholeSamples = 0;
    }

    public void Reject(string reason) => problems.Add(Position is { } number ? $"sample {number}: {reason}" : reason);

    public void AddOutage(NameParts turbine, long timeMs) => signsOfLife.AddOutage(turbine, timeMs);

    public void Add(Entry entry)
    {
        var first = values.Count;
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
            Reject(problem);
        }
    }

    /// <exception cref="PayloadException">The message as a whole cannot be used.</exception>
    public MessageResult Finish()
    {
        owner.Finish();
        statuses.Finish(events);
        if (
            !watch.HasTaken
            && statuses.IsEmpty
            && unknownKeys.Count > 0
            && problems.Count == 0
            && !values.Exists(value => value.Key is not null)
        )
        {
            throw new PayloadException(NoKnownKey(unknownKeys));
        }

        assembler.Assemble(CollectionsMarshal.AsSpan(values), samples);
        return new MessageResult(samples, problems) { Events = events };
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
                && meaning.Cost <= (likeliest[(int)meaning.Role]?.Cost ?? int.MaxValue)
            )
            {
                likeliest[(int)meaning.Role] = field.Key;
            }
        }

        var blank = new MessageValue { SampleNumber = ++wholeSamples };
        var first = values.Count;
        foreach (ref readonly var field in fields)
        {
            if (field.Key.IsSignal && likeliest[(int)field.Key.Meaning!.Role] is var winner && winner != field.Key)
            {
                watch.NoteOutranked(field.Key, winner!);
            }
            else if (AddField(entry, field, ownTimes ? field.Time : null, blank) is { } problem)
            {
                return problem;
            }
        }

        return hasOnlyChannels || LastBesideChannels(first) >= 0 ? null : AddValue(entry, null, blank);
    }

    private string? AddSingleValues(Entry entry, bool onChange)
    {
        var first = values.Count;
        foreach (var field in entry.Fields)
        {
            if (AddField(entry, field, field.Time, new MessageValue { OnChange = onChange }) is { } problem)
            {
                return problem;
            }
        }

        if (onChange)
        {
            AddWhatStillHolds(entry, first);
        }

        return null;
    }

    /// <param name="first">The index of the entry's first value.</param>
    private void AddWhatStillHolds(Entry entry, int first)
    {
        // In Twin's own form, temperatures alone may be a file of them that is replayed, which says nothing of the signals.
        var hasSignal = LastBesideChannels(first) >= 0;
        if (!hasSignal && !(entry.IsOwnForm && values.Count > first))
        {
            signsOfLife.AddOtherTags(entry);
        }
        else if (hasSignal && entry.IsSnapshot)
        {
            // Each value holds as of the newest, though it last changed before a silence.
            var newestMs = values.Skip(first).Max(value => value.TimeMs);
            var older = values.Skip(first).Where(value => value.TimeMs < newestMs).ToList();
            values.AddRange(older.Select(value => value with { TimeMs = newestMs, Restated = true }));
        }

        if (LastBesideChannels(first) is >= 0 and var last)
        {
            signsOfLife.AddHeartbeat(entry, values[last]);
        }
    }

    // The index of the last value from that one on which is no component's temperature, or -1.
    private int LastBesideChannels(int first)
    {
        var all = CollectionsMarshal.AsSpan(values);
        var last = all.Length - 1;
        while (last >= first && all[last].IsChannel)
        {
            last--;
        }

        return last >= first ? last : -1;
    }

    /// <summary>Returns why the entry is rejected, or null. A number that no sensor gives costs only its own value.</summary>
    /// <param name="blank">What all values of the entry share.</param>
    private string? AddField(Entry entry, in Field field, string? ownTime, in MessageValue blank)
    {
        var raw = field.Number;
        var isNumber =
            field.Text is null || field.Bad || (field.Text != JsonFields.NoScalar && NumberText.TryParse(field.Text, decimalMark, out raw));
        if (field.Key.Channel is { } channel)
        {
            var stated = channel.Unit ?? Unit.Named(field.Unit, Signal.TemperatureC.AsRole());
            var celsius = isNumber && !field.Bad ? Readings.ToChannel(stated ?? Readings.ChannelUnitShownBy(raw), raw) : double.NaN;
            return AddValue(entry, ownTime, blank with { Key = field.Key, Reading = celsius });
        }

        if (!field.Key.IsSignal || !isNumber)
        {
            return Ignore(entry, field);
        }

        var signal = (Signal)field.Key.Meaning!.Role;
        var unit = field.Key.Meaning.Unit ?? Unit.Named(field.Unit, signal.AsRole()) ?? Unit.ShownBy(signal, raw);
        var bad = !Readings.TryConvert(signal, unit, raw, out var reading) || field.Bad || unit.IsShareOfRating;
        return AddValue(entry, ownTime, blank with { Key = field.Key, Reading = bad ? double.NaN : reading, Bad = bad });
    }

    // Gives the value its turbine and its time. Returns why the entry is rejected, or null.
    private string? AddValue(Entry entry, string? ownTime, in MessageValue value)
    {
        if (owner.Of(entry, value.Key, out var turbine) is { } whose)
        {
            return whose;
        }

        var problem = times.Of(entry.Heading, ownTime, out var timeMs);
        if (problem is null && turbine is { } id)
        {
            values.Add(value with { Turbine = id, TimeMs = timeMs });
        }

        return problem;
    }

    private string? Ignore(Entry entry, in Field field)
    {
        // A vague key with text, such as "direction": "inbound", was not a signal after all.
        if (entry.IsOwnForm && field.Key.IsSignal && field.Key.Meaning is not { Vague: true, Cost: >= 0 })
        {
            return $"{SafeText.Quote(field.Key.Path)} is not a "
                + $"number{(field.Text == JsonFields.NoScalar ? "" : $": {SafeText.Quote(field.Text)}")}";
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
}
