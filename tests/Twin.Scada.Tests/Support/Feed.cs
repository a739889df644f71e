using System.Text;
using Twin.Core.Telemetry;
using Twin.Scada.Options;
using Twin.Scada.Payloads;
using Twin.Scada.Sources;
using Twin.Scada.Topics;

namespace Twin.Scada.Tests;

/// <summary>One source, and what it has made of the messages so far.</summary>
internal sealed class Feed(SourceOptions options)
{
    /// <summary>2026-03-02 00:00 UTC, and an hour later the clock.</summary>
    public const long StartMs = 1_772_409_600_000;
    public const long NowMs = StartMs + 3_600_000;

    public SourceReader Reader { get; } = new(options, SourceMemory.Blank());

    public List<(TurbineId Turbine, Sample Sample)> Samples { get; } = [];

    public List<string> Problems { get; } = [];

    /// <summary>Each sample as its turbine, its minute from the start, its values, and with ! what it ends.</summary>
    public IEnumerable<string> Lines =>
        Samples.Select(record =>
            string.Join(
                ' ',
                [
                    record.Turbine.ToString(),
                    FormattableString.Invariant($"{(record.Sample.TimeMs - StartMs) / 60_000.0}"),
                    .. Outcome.Show(record.Sample).Split(' ').Skip(1),
                    .. Signals
                        .All.Where(signal => (record.Sample.Hold.Ended & (1 << (int)signal)) != 0)
                        .Select(signal => $"!{signal.Name()}"),
                    .. record.Sample.Hold.Outage ? ["!all"] : Array.Empty<string>(),
                ]
            )
        );

    public static SourceOptions Source(string topic, string? names = null, ReadOptions? read = null) =>
        new("plant", PayloadParser.Topic(topic), read ?? new ReadOptions())
        {
            Names = names is not null && NameTemplate.TryParse(names, out var template, out _) ? template : null,
        };

    /// <summary>Single quotes stand for double ones, and @ for the start in milliseconds.</summary>
    public Feed Send(string topic, string payload, bool retained = false) =>
        Send(topic, Encoding.UTF8.GetBytes(payload.Replace('\'', '"').Replace("@", $"{StartMs}", StringComparison.Ordinal)), retained);

    public Feed Send(string topic, byte[] payload, bool retained = false)
    {
        var result = Reader.Read(new Message(topic, payload, NowMs, retained), options.Topic.Match(topic)!.Value);
        Samples.AddRange(result.Samples);
        Problems.AddRange(result.Problems);
        Assert.DoesNotContain(result.Problems, problem =>
            problem.Contains("fault in Twin", StringComparison.Ordinal) || problem.Any(char.IsControl)
        );
        return this;
    }
}
