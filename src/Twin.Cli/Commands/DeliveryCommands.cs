using System.CommandLine;

namespace Twin.Cli.Commands;

/// <summary>For the problems that stand until an operator has dealt with them.</summary>
internal static class DeliveryCommands
{
    public static Command Resend() =>
        ServiceClient.Posting(
            "resend",
            path: "notifications/resend",
            """
            Have the running service send the notifications again that it has set aside.
            Example: twin resend --config twin.json
            """
        );

    public static Command Dismiss()
    {
        var problem = new Argument<string>("problem")
        {
            Description =
                "gap: a lost broker session, once you have replayed its period. notifications: those set aside, which are discarded.",
        };
        problem.AcceptOnlyFromAmong("gap", "notifications");
        var command = new Command(
            "dismiss",
            """
            End a standing problem of the running service.
            Example: twin dismiss gap --config twin.json
            """
        )
        {
            problem,
        };
        var service = new ServiceClient(command);
        command.SetAction(
            (parsed, cancellation) =>
                service.SendAsync(parsed, HttpMethod.Delete, $"problems/{parsed.GetValue(problem)}", null, cancellation)
        );
        return command;
    }
}
