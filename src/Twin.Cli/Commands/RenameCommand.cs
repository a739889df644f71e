using System.CommandLine;

namespace Twin.Cli.Commands;

internal static class RenameCommand
{
    public static Command Create()
    {
        var turbine = new Argument<string>("FARM/TURBINE") { Description = "The turbine." };
        var name = new Argument<string>("NAME") { Description = "Its new name. If a turbine has that name, the two are merged." };
        var farm = new Option<string>("--farm")
        {
            HelpName = "ID",
            Description = "The farm, if the first argument is only the turbine's name.",
        };
        var toFarm = new Option<string>("--to-farm") { HelpName = "ID", Description = "Also move it to this farm." };
        var yes = ServiceClient.YesFlag();
        var command = new Command(
            "rename",
            """
            Rename a turbine in the running service and InfluxDB. What is sent under the old name goes to the new one.
            Example: twin rename north/T07 T7
            """
        )
        {
            turbine,
            name,
            farm,
            toFarm,
            yes,
        };
        var service = new ServiceClient(command);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var id = ServiceClient.TurbineIn(parsed.GetRequiredValue(turbine), parsed.GetValue(farm));

                // The new name may be written as the old one is, with its farm before it.
                var newName = parsed.GetRequiredValue(name);
                var prefix = $"{parsed.GetValue(toFarm) ?? id.Farm}/";
                var body = new
                {
                    to = newName.StartsWith(prefix, StringComparison.Ordinal) ? newName[prefix.Length..] : newName,
                    farm = parsed.GetValue(toFarm),
                };
                var done = await service.ConfirmAndSendAsync(
                    parsed,
                    parsed.GetValue(yes),
                    HttpMethod.Post,
                    $"{ServiceClient.PathOf(id)}/rename?",
                    body,
                    cancellation
                );
                return done is null ? ExitStatus.Failure : ExitStatus.Success;
            }
        );
        return command;
    }
}
