using Twin.Core.Telemetry;
using Twin.Scada.Payloads;
using Twin.Scada.Topics;
using Twin.Scada.Vocabulary;

namespace Twin.Scada.Sources;

/// <summary>Finds the turbine of a value: from the topic, else from its tag's name, else from a key of its entry.</summary>
internal sealed class EntryOwner(SourceOptions source, SourceWatch watch)
{
    private readonly HashSet<string> named = [];
    private readonly Dictionary<string, bool> devices = [];
    private NameParts topic;
    private Checked? last;

    public void Begin(NameParts topicParts)
    {
        topic = topicParts;
        named.Clear();
    }

    /// <summary>Returns why the value is rejected, or null.</summary>
    /// <param name="turbine">Null for a turbine that another instance takes, and for a device that is no turbine.</param>
    /// <param name="counts">Whether the value is taken, so that its turbine counts among those that the message names.</param>
    public string? Of(Entry entry, PayloadKey? key, out TurbineId? turbine, bool counts = true)
    {
        var heading = entry.Heading;
        var parts = key?.Parts is { Signal: not null } own ? own : entry.Node?.Parts ?? default;
        if (counts && topic.Turbine is not null && (parts.Turbine ?? (heading.TurbineIsSure ? heading.Turbine : null)) is { } inMessage)
        {
            named.Add(Names.Normalize(inMessage));
        }

        // The unnamed source has always put the turbines of a topic with no farm in the default one.
        var inEntry = source.Name is null ? null : heading.Farm;
        var farm = topic.Farm ?? parts.Farm ?? (entry.FarmIsSure ? inEntry : null) ?? source.Farm ?? inEntry ?? TurbineId.DefaultFarm;
        if ((topic.Turbine ?? parts.Turbine ?? heading.Turbine) is not { } name)
        {
            turbine = null;
            return $"nothing names the turbine{(key is null ? "" : $" of {SafeText.Quote(key.Tag)}")}; "
                + $"put {{turbine}} in {source.KeyOf("Topic")} or in {source.KeyOf("Names")}, "
                + $"or name its key as \"turbine\" in {source.KeyOf("Map")}";
        }

        return Check(farm, name, out turbine);
    }

    /// <summary>Null where it is not taken.</summary>
    public TurbineId? Of(NameParts parts) =>
        Check(topic.Farm ?? parts.Farm!, topic.Turbine ?? parts.Turbine!, out var turbine) is null ? turbine : null;

    /// <exception cref="PayloadException">The topic names one turbine, and the message several.</exception>
    public void Finish()
    {
        if (named.Count > 1)
        {
            throw new PayloadException(
                $"the topic names the turbine {SafeText.Quote(topic.Turbine)}, but the message names several: "
                    + $"{SafeText.QuoteSome(named)}; take it with a source under Sources whose Topic has no {{turbine}}"
            );
        }
    }

    private bool IsOtherDevice(string name)
    {
        if (!devices.TryGetValue(name, out var isOther))
        {
            isOther = OtherDevices.Include(new NameText(name));
            if (devices.Count < Limits.Turbines)
            {
                devices[name] = isOther;
            }
        }

        return isOther;
    }

    private string? Check(string farm, string name, out TurbineId? turbine)
    {
        if (last is null || last.Farm != farm || last.Turbine != name)
        {
            last = Examine(farm, name);
        }

        turbine = last.Id;
        return last.Problem;
    }

    private Checked Examine(string farm, string name)
    {
        var id = new TurbineId(Names.Normalize(farm), Names.Normalize(name));
        var problem = Names.Problem(id);
        var taken = Names.IsAmong(id.Farm, source.Farms);

        // A gateway's one topic may carry the farms of other instances too.
        problem ??= taken || source.Name is not null ? null : $"The farm '{id.Farm}' is not among this service's Mqtt:Farms.";
        if (source.Name is not null && IsOtherDevice(id.Turbine))
        {
            watch.NoteIgnored($"{id.Turbine} (no turbine)");
            taken = false;
        }

        return new Checked(farm, name, taken && problem is null ? id : null, problem);
    }

    private sealed record Checked(string Farm, string Turbine, TurbineId? Id, string? Problem);
}
