using System.CommandLine;
using Twin.Service;
using Twin.Service.Configuration;

namespace Twin.Cli.Commands;

internal static class ResyncCommand
{
    public static Command Create()
    {
        var command = new Command(
            "resync",
            """
            Replace what InfluxDB holds of the store's farms with what the store holds. The service may be running.
            Example: twin resync --data twin-data --influx http://127.0.0.1:8086
            """
        );
        var flags = new ServiceFlags(command, SettingUse.Store | SettingUse.Influx, "--influx", "--data");
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var settings = flags.Load(parsed).Service;
                var points = await Resync.RunAsync(settings, TimeProvider.System, cancellation);
                Console.WriteLine(
                    points is null
                        ? "The running service writes to this InfluxDB, and now writes everything again. "
                            + "It is done when /api/status shows 0 unsent_days."
                        : FormattableString.Invariant($"Wrote {points:#,0} points to '{settings.Influx.Bucket}' at {settings.Influx.Url}.")
                );
            }
        );
        return command;
    }
}
