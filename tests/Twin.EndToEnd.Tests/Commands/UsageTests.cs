using System.Net;
using System.Text.RegularExpressions;

namespace Twin.EndToEnd.Tests.Commands;

public sealed partial class UsageTests
{
    [Fact]
    public async Task Every_command_has_an_example_and_a_place_in_the_docs()
    {
        var commands = CommandName()
            .Matches((await HostedCommand.RunAsync("--help")).Succeeded().Split("Commands:")[1])
            .Select(match => match.Groups[1].Value)
            .ToList();
        var readme = File.ReadAllText(Path.Combine(Prerequisite.RepositoryRoot, "README.md"));

        Assert.Superset(
            new HashSet<string> { "demo", "run", "replay", "simulate", "analyze", "resource", "scaling", "resync", "backup" },
            commands.ToHashSet()
        );
        foreach (var command in commands)
        {
            Assert.Matches($@"Example:\s+twin {command}", (await HostedCommand.RunAsync(command, "--help")).Succeeded());
            Assert.Contains($"twin {command}", readme, StringComparison.Ordinal);
        }
    }

    [Theory]
    [InlineData("Required argument", "analyze")]
    [InlineData("absent.csv", "analyze", "absent.csv")]
    [InlineData("Http:Port", "run", "--port", "eighty")]
    [InlineData("absent.json", "run", "--config", "absent.json")]
    [InlineData("No channel", "test-notification")]
    public async Task Wrong_usage_ends_with_status_2_and_its_cause(string cause, params string[] arguments)
    {
        var run = await HostedCommand.RunAsync(arguments);

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(cause, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_test_notification_says_how_each_channel_fared_and_a_variable_sets_a_key()
    {
        var (working, dead) = ($"http://127.0.0.1:{Loopback.FreePort()}/", $"http://127.0.0.1:{Loopback.FreePort()}/hunter2");
        using var listener = new HttpListener { Prefixes = { working } };
        listener.Start();

        using var run = new ChildProcess(
            TwinProgram.Path,
            ["test-notification"],
            new Dictionary<string, string>
            {
                ["TWIN_Notifications__Webhooks__good__Url"] = working,
                ["TWIN_Notifications__Webhooks__bad__Url"] = dead,
            }
        );
        var call = await listener.GetContextAsync().WaitAsync(Eventually.Limit, TestContext.Current.CancellationToken);
        call.Response.Close();
        await run.FinishAsync();

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("webhook good: sent", run.Output, StringComparison.Ordinal);
        Assert.Contains("webhook bad: failed", run.Output, StringComparison.Ordinal);
        Assert.DoesNotContain("hunter2", run.Output + run.Error, StringComparison.Ordinal);
    }

    [GeneratedRegex(@"^  ([a-z-]+)", RegexOptions.Multiline)]
    private static partial Regex CommandName();
}
