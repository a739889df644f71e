using System.Text.RegularExpressions;
using YamlDotNet.Serialization;

namespace Twin.EndToEnd.Tests.Dashboards;

/// <summary>A service of docker-compose.yml that runs the project's image: its command, and its environment over the image's.</summary>
internal sealed partial record ComposeService(string[] Command, Dictionary<string, string> Environment)
{
    public const string Secret = "a-secret";

    /// <param name="places">What stands in for each address and path that exists only in the containers.</param>
    public static ComposeService Read(string name, Dictionary<string, string> places)
    {
        using var yaml = File.OpenText(Path.Combine(Prerequisite.RepositoryRoot, "docker-compose.yml"));
        var file = (Dictionary<object, object>)new Deserializer().Deserialize(yaml)!;
        var service = Entries(Entries(file["services"])[name]);

        string Here(string text) =>
            places.Aggregate(SecretVariable().Replace(text, Secret), (sofar, place) =>
                sofar.Replace(place.Key, place.Value, StringComparison.Ordinal)
            );
        var environment = File.ReadLines(Path.Combine(Prerequisite.RepositoryRoot, "Dockerfile"))
            .Where(line => line.StartsWith("ENV ", StringComparison.Ordinal))
            .SelectMany(line => line.Split(' ').Skip(1).Select(pair => pair.Split('=', 2)))
            .Where(pair => pair[0] != "PATH")
            .ToDictionary(pair => pair[0], pair => Here(pair[1]));
        foreach (var (key, value) in Entries(service["environment"]))
        {
            environment[key] = Here((string)value);
        }

        return new ComposeService([.. ((List<object>)service["command"]).Cast<string>().Select(Here)], environment);
    }

    /// <summary>Starts the service's own command, or another as <c>docker compose run</c> does.</summary>
    public ChildProcess Start(params string[] command) => new(TwinProgram.Path, command.Length > 0 ? command : Command, Environment);

    [GeneratedRegex(@"\$\{[^}]*\}")]
    private static partial Regex SecretVariable();

    // The key << merges another mapping into this one.
    private static Dictionary<string, object> Entries(object mapping)
    {
        var own = (Dictionary<object, object>)mapping;
        var entries = own.TryGetValue("<<", out var merged) ? Entries(merged) : [];
        foreach (var (key, value) in own.Where(entry => entry.Key is not "<<"))
        {
            entries[(string)key] = value;
        }

        return entries;
    }
}
