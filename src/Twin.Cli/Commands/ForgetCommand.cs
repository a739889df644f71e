using System.CommandLine;
using Twin.Core;

namespace Twin.Cli.Commands;

internal static class ForgetCommand
{
    public static Command Create()
    {
        var turbine = new Argument<string?>("FARM/TURBINE")
        {
            Arity = ArgumentArity.ZeroOrOne,
            Description = "The turbine. With no other flag, all of it is forgotten.",
        };
        var farm = new Option<string>("--farm") { HelpName = "ID", Description = "The farm, if the argument is only the turbine's name." };
        Option<string>[] limits =
        [
            new("--from")
            {
                HelpName = "TIME",
                Description = "Only from this time on. With no offset it is in the farm's SiteTimeZone, or else UTC.",
            },
            new("--until") { HelpName = "TIME", Description = "Only before this time." },
            new("--signal") { HelpName = "NAME", Description = "Only this signal, such as power_kw or gear_oil_temperature_c." },
        ];
        var undo = new Option<long?>("--undo") { HelpName = "ID", Description = "Bring back what that action forgot." };
        var yes = ServiceClient.YesFlag();
        var command = new Command(
            "forget",
            """
            Take data out of the running service and InfluxDB. It can be brought back for 30 days.
            Example: twin forget north/T7 --from 2024-05-01 --until 2024-05-08
            """
        )
        {
            turbine,
            farm,
            limits[0],
            limits[1],
            limits[2],
            undo,
            yes,
        };
        var service = new ServiceClient(command);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var query = limits
                    .Where(limit => parsed.GetValue(limit) is not null)
                    .Select(limit => $"{limit.Name[2..]}={Uri.EscapeDataString(parsed.GetValue(limit)!)}")
                    .ToList();
                if (parsed.GetValue(undo) is { } id)
                {
                    InputGuard.Require(
                        parsed.GetValue(turbine) is null && query.Count == 0,
                        "--undo brings back all that the action forgot, and takes no turbine, time or signal."
                    );
                    await service.SendAsync(parsed, HttpMethod.Post, FormattableString.Invariant($"actions/{id}/undo"), null, cancellation);
                    return ExitStatus.Success;
                }

                var name = parsed.GetValue(turbine)
                    ?? throw new InputException("Name the turbine as FARM/TURBINE, or an action with --undo.");
                var path = $"{ServiceClient.PathOf(ServiceClient.TurbineIn(name, parsed.GetValue(farm)))}?{string.Join('&', query)}";
                if (
                    await service.ConfirmAndSendAsync(parsed, parsed.GetValue(yes), HttpMethod.Delete, path, null, cancellation)
                    is not { } done
                )
                {
                    return ExitStatus.Failure;
                }

                Console.WriteLine($"To bring it back: twin forget --undo {done["id"]}");
                return ExitStatus.Success;
            }
        );
        return command;
    }
}
