using System.CommandLine;
using Twin.Core;
using Twin.Scada;
using Twin.Service.Configuration;
using Twin.Service.Notifications;

namespace Twin.Cli.Commands;

internal static class TestNotificationCommand
{
    public static Command Create()
    {
        var command = new Command(
            "test-notification",
            """
            Send a test notification through each configured channel, and say how each fared.
            Example: twin test-notification --config twin.json
            """
        );
        var flags = new ServiceFlags(command, SettingUse.Notifications | SettingUse.Mqtt, "--mqtt", "--mqtt-port");
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var settings = flags.Load(parsed).Service;
                var channels = IChannel.AllOf(settings.Notifications, settings.Mqtt, TimeProvider.System);
                InputGuard.Require(
                    channels.Count > 0,
                    "No channel is configured. "
                        + "Set Notifications:Webhooks, Notifications:MqttTopic or Notifications:Mail, and name the file with --config."
                );
                var notification = Notification.Test(DateTime.UnixEpoch.AddSeconds(DateTimeOffset.UtcNow.ToUnixTimeSeconds()));
                var status = ExitStatus.Success;
                foreach (var channel in channels)
                {
                    try
                    {
                        await channel.SendAsync(notification, cancellation);
                        Console.WriteLine(SafeText.ForTerminal($"{channel.Name}: sent"));
                    }
                    catch (DeliveryException error)
                    {
                        Console.WriteLine(SafeText.ForTerminal($"{channel.Name}: failed: {error.Message}"));
                        status = ExitStatus.Failure;
                    }
                }

                return status;
            }
        );
        return command;
    }
}
