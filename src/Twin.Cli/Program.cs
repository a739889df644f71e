using System.CommandLine;
using Twin.Cli.Commands;
using Twin.Core;

namespace Twin.Cli;

internal static class Program
{
    /// <summary>Runs a command line, and returns its exit status.</summary>
    /// <param name="standardOutput">Takes the output that is too large to pass through <see cref="Console.Out"/>.</param>
    public static async Task<int> RunAsync(string[] args, Stream standardOutput, CancellationToken cancellation)
    {
        var root = new RootCommand("Twin: a real-time digital twin for wind turbines.")
        {
            DemoCommand.Create(),
            RunCommand.Create(),
            ListenCommand.Create(),
            ReplayCommand.Create(),
            SimulateCommand.Create(),
            AnalyzeCommand.Create(standardOutput),
            ResourceCommand.Create(),
            ScalingCommand.Create(),
            ForgetCommand.Create(),
            RenameCommand.Create(),
            ReloadCommand.Create(),
            DeliveryCommands.Resend(),
            DeliveryCommands.Dismiss(),
            ResyncCommand.Create(),
            BackupCommand.Create(),
            TestNotificationCommand.Create(),
        };

        var parsed = root.Parse(args);
        if (parsed.Errors.Count > 0)
        {
            foreach (var error in parsed.Errors)
            {
                Console.Error.WriteLine($"twin: {error.Message}");
            }

            var command = parsed.CommandResult.Command == root ? "" : $"{parsed.CommandResult.Command.Name} ";
            Console.Error.WriteLine($"See 'twin {command}--help'.");
            return ExitStatus.BadInput;
        }

        try
        {
            return await parsed.InvokeAsync(
                new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = TimeSpan.FromSeconds(30) },
                cancellation
            );
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            Console.Error.WriteLine($"twin: {error.Message}");
            return error is InputException ? ExitStatus.BadInput : ExitStatus.Failure;
        }
        catch (OperationCanceledException)
        {
            Console.Error.WriteLine("twin: interrupted.");
            return ExitStatus.Failure;
        }
    }

    private static Task<int> Main(string[] args) => RunAsync(args, Console.OpenStandardOutput(), CancellationToken.None);
}
