using System.Text.Json;
using Twin.Core.Telemetry;
using Twin.Scada.Payloads;

namespace Twin.Scada.Sources;

/// <summary>
/// Where values come one at a time, two tags that could be the same signal would take turns. So each signal of each
/// turbine is taken from one tag: the likeliest that has been seen, also before a restart.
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
            if (key.IsSignal)
            {
                Choose(new TurbineId(stored.Farm, stored.Turbine), key);
            }
            else if (key.Channel is not null)
            {
                ChooseChannel(new TurbineId(stored.Farm, stored.Turbine), key);
            }
        }
    }

    public bool Any => chosen.Count + channels.Count > 0;

    public bool Knows(TurbineId turbine) => chosen.ContainsKey(turbine);

    public PayloadKey? Of(TurbineId turbine, Signal signal) => KeysOf(turbine)?[(int)signal];

    public void Offer(TurbineId turbine, PayloadKey key)
    {
        if (Choose(turbine, key))
        {
            memory.Set(
                $"{Prefix}{(int)key.Meaning!.Role}/{turbine.Farm.Length}/{turbine}",
                JsonSerializer.Serialize(new Stored(turbine.Farm, turbine.Turbine, [.. key.Steps()]))
            );
        }
    }

    public PayloadKey? OfChannel(TurbineId turbine, string channel) => channels.GetValueOrDefault((turbine, channel));

    public void OfferChannel(TurbineId turbine, PayloadKey key)
    {
        if (ChooseChannel(turbine, key))
        {
            memory.Set(
                $"{Prefix}{Channels.KeyOf(key.Channel!.Channel)}/{turbine.Farm.Length}/{turbine}",
                JsonSerializer.Serialize(new Stored(turbine.Farm, turbine.Turbine, [.. key.Steps()]))
            );
        }
    }

    private static bool IsLikelier(PayloadKey key, int cost, PayloadKey known, int knownCost) =>
        known.Name != key.Name && (cost == knownCost ? string.CompareOrdinal(key.Name, known.Name) < 0 : cost < knownCost);

    private bool ChooseChannel(TurbineId turbine, PayloadKey key)
    {
        var known = OfChannel(turbine, key.Channel!.Channel);
        var better = known is null ? channels.Count < Limits.SourceTags : IsLikelier(key, key.Channel.Cost, known, known.Channel!.Cost);
        if (better)
        {
            channels[(turbine, key.Channel.Channel)] = key;
        }

        return better;
    }

    // A turbine's tags mostly follow each other.
    private PayloadKey?[]? KeysOf(TurbineId turbine)
    {
        if (last.Keys is null || last.Turbine != turbine)
        {
            last = (turbine, chosen.GetValueOrDefault(turbine));
        }

        return last.Keys;
    }

    private bool Choose(TurbineId turbine, PayloadKey key)
    {
        if (KeysOf(turbine) is not { } keys)
        {
            if (chosen.Count >= 2 * Limits.Turbines)
            {
                return false;
            }

            chosen[turbine] = keys = new PayloadKey[Signals.Count];
        }

        ref var known = ref keys[(int)key.Meaning!.Role];
        var better = known is null || IsLikelier(key, key.Meaning.Cost, known, known.Meaning!.Cost);
        known = better ? key : known;
        return better;
    }

    /// <summary>This is part of the store's format.</summary>
    private sealed record Stored(string Farm, string Turbine, string[] Keys);
}
