using Twin.Testing;

namespace Twin.EndToEnd.Tests.Dashboards;

/// <summary>The files that docker-compose.yml mounts.</summary>
internal static class Stack
{
    public static string PathOf(string name) => Path.Combine(Prerequisite.RepositoryRoot, "deploy", name);

    public static string Read(string name) => File.ReadAllText(PathOf(name));
}
