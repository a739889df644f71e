using System.CommandLine;

namespace Twin.Cli.Commands;

internal static class ReloadCommand
{
    public static Command Create()
    {
        var command = new Command(
            "reload",
            """
            Have the running service read its configuration again. A faulty one is refused, and the old one stays.
            Example: twin reload --config twin.json
            """
        );
        var service = new ServiceClient(command);
        command.SetAction((parsed, cancellation) => service.SendAsync(parsed, HttpMethod.Post, "reload", null, cancellation));
        return command;
    }
}
