using System.CommandLine;

namespace Twin.Cli.Commands;

internal static class ReloadCommand
{
    public static Command Create() =>
        ServiceClient.Posting(
            "reload",
            path: "reload",
            """
            Have the running service read its configuration again. A faulty one is refused, and the old one stays.
            Example: twin reload --config twin.json
            """
        );
}
