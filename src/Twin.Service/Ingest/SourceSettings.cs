using System.ComponentModel.DataAnnotations;
using Twin.Core.Telemetry;
using Twin.Scada.Payloads;
using Twin.Scada.Sources;
using Twin.Scada.Sparkplug;
using Twin.Scada.Topics;

namespace Twin.Service.Ingest;

/// <summary>One way in which a plant publishes. It takes nothing over from <c>Input</c>.</summary>
internal sealed record SourceSettings : InputSettings
{
    /// <summary>A filter, which may hold {farm}, {turbine} and {signal}.</summary>
    public string Topic { get; init; } = "";

    /// <summary>How a tag's name splits into the same three.</summary>
    public string? Names { get; init; }

    public string? Farm { get; init; }

    public bool OnChange { get; init; }

    /// <summary>Values sent on change end when the turbine has sent nothing at all for longer than this.</summary>
    [Range(Hold.LeastSilenceMinutes, Hold.MostSilenceMinutes)]
    public int SilenceMinutes { get; init; } = Hold.UsualSilenceMinutes;

    public bool TimeOfArrival { get; init; }

    public JsonPaths Paths { get; init; } = new();

    /// <summary>This and <see cref="RequestRebirth"/> publish on the plant's broker, so both are off by default.</summary>
    public string? PrimaryHost { get; init; }

    public bool RequestRebirth { get; init; }

    /// <summary>For settings that have passed <see cref="Check"/>.</summary>
    public SourceOptions ToOptions(string name, IReadOnlyList<string> farms) =>
        new(
            name,
            TopicTemplate.TryParseFilter(Topic, out var topic, out var problem) ? topic : throw new InvalidOperationException(problem),
            ToReadOptions()
        )
        {
            Names = Names is not null && NameTemplate.TryParse(Names, out var names, out _) ? names : null,
            Farm = Farm,
            Farms = farms,
            OnChange = OnChange,
            SilenceMinutes = SilenceMinutes,
            TimeOfArrival = TimeOfArrival,
            Paths = Paths,
            PrimaryHost = PrimaryHost,
            RequestRebirth = RequestRebirth,
        };

    public override IEnumerable<(string Key, string Problem)> Check()
    {
        if (!TopicTemplate.TryParseFilter(Topic, out _, out var problem))
        {
            yield return (nameof(Topic), problem);
        }

        if (Names is not null && !NameTemplate.TryParse(Names, out _, out problem))
        {
            yield return (nameof(Names), problem);
        }

        if (Paths is { Samples: not null, Tags: not null })
        {
            yield return (nameof(Paths), "must have only one of Samples and Tags.");
        }

        if ((PrimaryHost is not null || RequestRebirth) && !Topic.StartsWith($"{SparkplugPayload.Namespace}/", StringComparison.Ordinal))
        {
            yield return (
                RequestRebirth ? nameof(RequestRebirth) : nameof(PrimaryHost),
                $"is for Sparkplug, whose Topic begins with {SparkplugPayload.Namespace}/."
            );
        }
        else if (
            PrimaryHost is not null
            && (PrimaryHost.AsSpan().ContainsAny('/', '+', '#') || Scada.Names.Problem(PrimaryHost) is not null)
        )
        {
            yield return (nameof(PrimaryHost), "must be a printable name with no /, + or #.");
        }

        foreach (var error in (ToReadOptions() with { Farm = Farm }).Validate())
        {
            yield return error;
        }
    }
}
