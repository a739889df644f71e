using System.Text.Json;
using Twin.Core.Telemetry;
using Twin.Scada.Payloads;

namespace Twin.Scada.Sources;

/// <summary>
/// Where values come one at a time, two tags that could be the same signal would take turns. So each signal and each
/// component's temperature of a turbine is taken from one tag: the likeliest that has been seen, also before a restart.
/// </summary>
internal sealed class TagChoice
{
    private const string Prefix = "tag/";

    private readonly SourceMemory memory;
    private readonly Dictionary<TurbineId, PayloadKey?[]> chosen = [];
    private readonly Dictionary<(TurbineId Turbine, string Channel), PayloadKey> channels = [];
    private (TurbineId Turbine, PayloadKey?[]? Keys) last;

    public TagChoice(SourceMemory memory, PayloadKey root)
    {
        this.memory = memory;
        foreach (var (_, json) in memory.StartingWith(Prefix))
        {
            // Its meaning is worked out anew, since the map may have changed.
            var stored = JsonSerializer.Deserialize<Stored>(json)!;
            root.BeginPayload();
            var key = stored.Keys.Aggregate(root, (parent, name) => parent.Child(name));
            if (key.IsReading)
            {
                Choose(new TurbineId(stored.Farm, stored.Turbine), key);
            }
        }
    }

    public bool Any => chosen.Count + channels.Count > 0;

    public bool Knows(TurbineId turbine) => chosen.ContainsKey(turbine);

    public PayloadKey? Of(TurbineId turbine, Signal signal) => KeysOf(turbine)?[(int)signal];

    /// <summary>The tag that is taken for the signal or the temperature that this one holds, or null.</summary>
    public PayloadKey? InPlaceOf(TurbineId turbine, PayloadKey key) =>
        key.Channel is { } channel ? channels.GetValueOrDefault((turbine, channel.Channel)) : Of(turbine, (Signal)key.Meaning!.Role);

    public void Offer(TurbineId turbine, PayloadKey key)
    {
        if (Choose(turbine, key))
        {
            var reading = key.Channel is { } channel ? Channels.KeyOf(channel.Channel) : $"{(int)key.Meaning!.Role}";
            memory.Set(
                $"{Prefix}{reading}/{turbine.Farm.Length}/{turbine}",
                JsonSerializer.Serialize(new Stored(turbine.Farm, turbine.Turbine, [.. key.Steps()]))
            );
        }
    }

    private static bool IsLikelier(PayloadKey key, PayloadKey known) =>
        known.Name != key.Name && (key.Cost == known.Cost ? string.CompareOrdinal(key.Name, known.Name) < 0 : key.Cost < known.Cost);

    // A turbine's tags mostly follow each other.
    private PayloadKey?[]? KeysOf(TurbineId turbine)
    {
        if (last.Keys is null || last.Turbine != turbine)
        {
            last = (turbine, chosen.GetValueOrDefault(turbine));
        }

        return last.Keys;
    }

    // Returns whether the key is now the one that is taken, and was not before.
    private bool Choose(TurbineId turbine, PayloadKey key)
    {
        var isTaken = InPlaceOf(turbine, key) is { } known ? IsLikelier(key, known) : HasRoom(turbine, key);
        if (isTaken && key.Channel is { } channel)
        {
            channels[(turbine, channel.Channel)] = key;
        }
        else if (isTaken)
        {
            chosen.TryAdd(turbine, new PayloadKey[Signals.Count]);
            chosen[turbine][(int)key.Meaning!.Role] = key;
        }

        return isTaken;
    }

    private bool HasRoom(TurbineId turbine, PayloadKey key) =>
        key.IsSignal ? Knows(turbine) || chosen.Count < 2 * Limits.Turbines : channels.Count < Limits.SourceTags;

    /// <summary>This is part of the store's format.</summary>
    private sealed record Stored(string Farm, string Turbine, string[] Keys);
}
