using Twin.Core.Telemetry;
using Twin.Scada.Options;
using Twin.Scada.Payloads;
using Twin.Scada.Sources;
using Twin.Scada.Sparkplug;
using Twin.Scada.Topics;

namespace Twin.Scada.Survey;

/// <summary>A source that would read some of a broker's topics, and what it made of the messages that were heard.</summary>
/// <param name="Name">Null for topics that Twin reads with no setting.</param>
/// <param name="OnChange">Null where the messages do not show it.</param>
/// <param name="Reason">Why a message was rejected, if any was.</param>
internal sealed record SurveyedSource(
    string? Name,
    SourceGuess Guess,
    IReadOnlyList<string> Topics,
    SourceReport Report,
    IReadOnlyList<TurbineId> Turbines,
    IReadOnlyDictionary<string, Rhythm> BySignal,
    bool? OnChange,
    string? Reason
)
{
    /// <summary>How many turbines have both wind and power, which tells a good guess from a poor one.</summary>
    public int WholeTurbines { get; init; }

    public bool IsSparkplug => Report.Forms.Contains(SparkplugForm.Name);

    /// <summary>Whether it is worth configuring. A Sparkplug node's tags show only at its next birth.</summary>
    public bool IsProposed =>
        Name is not null && (Turbines.Count > 0 || IsSparkplug || (Report.TagsIgnored.Count > 0 && Report.Forms.Any(JsonForm.IsGateway)));

    /// <summary>
    /// Holding a value does no harm where each comes anyway, so a gateway of tags gets the setting unless its values repeat.
    /// </summary>
    public bool SetsOnChange => !IsSparkplug && (OnChange ?? Report.Forms.Any(JsonForm.IsGateway));
}

/// <summary>Works out from the messages on a broker which sources would read them, and tries each on those messages.</summary>
internal static class BrokerSurvey
{
    public static List<SurveyedSource> Of(IEnumerable<Message> messages, TopicTemplate ownTopic, ReadOptions input, long nowMs)
    {
        var root = new PayloadKey(new KeyRules([], null, new JsonPaths(), isNamed: false));
        var forms = SourceReader.FormsFor(root, new JsonPaths(), SourceMemory.Blank());
        var probes = new OrderedDictionary<string, TopicProbe>();
        var heard = messages.ToList();
        foreach (var message in heard)
        {
            (probes.GetValueOrDefault(message.Topic) ?? (probes[message.Topic] = new TopicProbe(message.Topic))).Messages.Add(message);
        }

        foreach (var probe in probes.Values)
        {
            probe.Read(forms, root);
        }

        var names = new HashSet<string>();
        var sources = new List<SurveyedSource>();
        foreach (var group in probes.Values.GroupBy(KindOf).Select(group => group.ToList()))
        {
            var topics = group.Select(probe => probe.Messages[0].Topic).ToHashSet();
            var own = heard.FindAll(message => topics.Contains(message.Topic));
            if (
                topics.All(topic => ownTopic.Match(topic) is not null)
                && Try(new SourceOptions(null, ownTopic, input), new SourceGuess(ownTopic.ToString(), null, false), own, nowMs)
                    is { Reason: null, SetsOnChange: false } asItIs
            )
            {
                sources.Add(asItIs);
                continue;
            }

            // Of equals, the first is the likeliest.
            var name = NameFor(group[0], names);
            if (
                SourceGuess
                    .For(group, root)
                    .Select(guess => Try(name, guess, own, nowMs))
                    .OfType<SurveyedSource>()
                    .MaxBy(source => source.WholeTurbines) is
                { } best
            )
            {
                sources.Add(best);
            }
        }

        return sources;
    }

    // Topics of one kind can share a source. Below a turbine, a signal's name may span any number of levels.
    private static (string? Form, string Top, int Levels, bool IsOneSignal) KindOf(TopicProbe probe) =>
        probe.Form == SparkplugForm.Name
            ? (probe.Form, "", 0, false)
            : (
                probe.Form,
                probe.Levels[0],
                probe is { IsOneSignal: true, TurbineLevel: >= 0 } ? -probe.TurbineLevel : probe.Levels.Length,
                probe.IsOneSignal
            );

    private static SurveyedSource? Try(string name, SourceGuess guess, List<Message> messages, long nowMs)
    {
        if (!TopicTemplate.TryParseFilter(guess.Topic, out var topic, out _))
        {
            return null;
        }

        var options = new SourceOptions(name, topic, new ReadOptions { Map = guess.Map ?? [] })
        {
            Names = guess.Names is not null && NameTemplate.TryParse(guess.Names, out var template, out _) ? template : null,
            TimeOfArrival = guess.TimeOfArrival,
        };
        return Try(options, options.Names is null ? guess with { Names = null } : guess, messages, nowMs);
    }

    private static string NameFor(TopicProbe probe, HashSet<string> taken)
    {
        var word =
            probe.Form is { } form && (JsonForm.IsGateway(form) || form == SparkplugForm.Name) ? form.Split(' ')[0] : probe.Levels[0];
        var stem = string.Concat(word.ToLowerInvariant().Where(char.IsAsciiLetterOrDigit)) is { Length: > 0 } letters ? letters : "source";
        return Enumerable
            .Range(1, int.MaxValue)
            .Select(number => number == 1 ? stem : FormattableString.Invariant($"{stem}{number}"))
            .First(taken.Add);
    }

    private static SurveyedSource Try(SourceOptions options, SourceGuess guess, List<Message> messages, long nowMs)
    {
        var reader = new SourceReader(options, SourceMemory.Blank());
        var samples = new List<(TurbineId Turbine, Sample Sample)>();
        string? reason = null;
        foreach (var message in messages)
        {
            // A retained value shows its tag as well as a new one does.
            var result = reader.Read(message with { Retained = false }, options.Topic.Match(message.Topic) ?? default);
            samples.AddRange(result.Samples);
            reason = result.Problems.FirstOrDefault() ?? reason;
        }

        var report = reader.Watch.Report(nowMs);
        var rhythms = Signals.All.ToDictionary(signal => signal.Name(), signal => Rhythm.Of(signal, samples));
        var ofSignals = rhythms.Values.Where(rhythm => rhythm.Values > 0).ToList();
        foreach (var key in report.TagsTaken.Select(tag => tag.Signal).Where(key => !rhythms.ContainsKey(key)))
        {
            rhythms[key] = Rhythm.Of(key[..^Channels.Suffix.Length], samples);
        }

        return new SurveyedSource(
            options.Name,
            guess,
            [.. messages.Select(message => message.Topic).Distinct()],
            report,
            [.. samples.Select(record => record.Turbine).Distinct().Order()],
            rhythms,
            report.OnChange || samples.Exists(record => record.Sample.Hold.OnChange) ? report.OnChange : OnChangeIn(ofSignals),
            reason
        )
        {
            WholeTurbines = samples
                .GroupBy(record => record.Turbine, record => record.Sample)
                .Count(turbine =>
                    turbine.Any(sample => !double.IsNaN(sample[Signal.WindSpeedMs]))
                    && turbine.Any(sample => !double.IsNaN(sample[Signal.PowerKw]))
                ),
        };
    }

    // Values on change never repeat, and some signals come more often than others.
    private static bool? OnChangeIn(List<Rhythm> rhythms)
    {
        if (rhythms.Exists(rhythm => rhythm.Repeats))
        {
            return false;
        }

        return rhythms.Count > 1 && rhythms.Max(rhythm => rhythm.Values) > rhythms.Min(rhythm => rhythm.Values) + 1 ? true : null;
    }
}
