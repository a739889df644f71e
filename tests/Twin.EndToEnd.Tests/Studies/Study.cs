using System.Text.Json.Nodes;

namespace Twin.EndToEnd.Tests.Studies;

/// <summary>Runs <c>twin resource</c> or <c>twin scaling</c>, and reads what it printed.</summary>
internal static class Study
{
    public static async Task<JsonNode> JsonAsync(params string[] arguments) =>
        JsonNode.Parse((await HostedCommand.RunAsync([.. arguments, "--json"])).Succeeded())!;

    public static async Task AssertRefusedAsync(string cause, params string[] arguments)
    {
        var result = await HostedCommand.RunAsync(arguments);

        Assert.Contains(cause, result.Error);
        Assert.Equal((2, ""), (result.ExitCode, result.Output));
    }

    public static double Number(this JsonNode? node, string key) => (double)node![key]!;

    public static string? Text(this JsonNode? node, string key) => (string?)node![key];

    public static JsonArray List(this JsonNode? node, string key) => node![key]!.AsArray();

    public static string Notes(this JsonNode report) => string.Join('\n', report.List("notes").Select(note => (string?)note));
}
