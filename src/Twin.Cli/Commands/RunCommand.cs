using System.CommandLine;
using System.Runtime.InteropServices;
using Twin.Service;
using Twin.Service.Configuration;

namespace Twin.Cli.Commands;

internal static class RunCommand
{
    public static Command Create()
    {
        var command = new Command(
            "run",
            """
            Run the service. With no broker named it hosts one; with no InfluxDB named it only stores.
            Example: twin run --mqtt mqtt://127.0.0.1:1883 --influx http://127.0.0.1:8086
            """
        );
        var flags = new ServiceFlags(command, SettingUse.All, "--mqtt", "--mqtt-port", "--influx", "--data", "--port");
        command.SetAction(
            async (parsed, cancellation) =>
            {
                await using var service = await TwinService.StartAsync(flags.Load(parsed), TimeProvider.System, cancellation);
                using var hangUp = OperatingSystem.IsWindows() ? null : PosixSignalRegistration.Create(PosixSignal.SIGHUP, signal =>
                    {
                        // A refusal shows in the status and the log.
                        signal.Cancel = true;
                        _ = service.ReloadAsync(cancellation);
                    });
                await service.RunAsync(cancellation);
            }
        );
        return command;
    }
}
