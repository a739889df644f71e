using Twin.Core.Telemetry;
using Twin.Scada.Options;
using Twin.Scada.Payloads;
using Twin.Scada.Topics;

namespace Twin.Scada.Sources;

/// <summary>One way in which a plant publishes.</summary>
/// <param name="Name">Null for the source that needs no name.</param>
internal sealed record SourceOptions(string? Name, TopicTemplate Topic, ReadOptions Read)
{
    public NameTemplate? Names { get; init; }

    /// <summary>Where neither the topic nor a tag's name says.</summary>
    public string? Farm { get; init; }

    /// <summary>The farms that are taken. By default all are.</summary>
    public IReadOnlyList<string> Farms { get; init; } = [];

    public bool OnChange { get; init; }

    public int SilenceMinutes { get; init; } = Hold.UsualSilenceMinutes;

    public bool TimeOfArrival { get; init; }

    public JsonPaths Paths { get; init; } = new();

    /// <summary>The id under which Twin is the primary host of this source's Sparkplug nodes.</summary>
    public string? PrimaryHost { get; init; }

    public bool RequestRebirth { get; init; }

    /// <summary>How users know it.</summary>
    public string Label => Name ?? "default";

    /// <summary>The key of one of its settings, for a message that says what to change.</summary>
    public string KeyOf(string setting)
    {
        if (Name is not null)
        {
            return $"Sources:{Name}:{setting}";
        }

        return setting is "Map" or "TimeZone" or "TimeFormat" ? $"Input:{setting}" : $"{setting} in a source under Sources";
    }
}
