using System.CommandLine;
using Twin.Service.Configuration;
using Twin.Service.Storage;

namespace Twin.Cli.Commands;

internal static class BackupCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("FILE") { Description = "The new file to write." };
        var command = new Command(
            "backup",
            """
            Copy the store to one file. The service may be running.
            Example: twin backup twin-2026-01-31.db --data twin-data
            """
        )
        {
            file,
        };
        var flags = new ServiceFlags(command, SettingUse.Store, "--data");
        command.SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(file);
            StoreFile.Backup(flags.Load(parsed).Service.Store.Folder, path);
            Console.WriteLine(
                FormattableString.Invariant($"Wrote {path} ({new FileInfo(path).Length / 1e6:0.0} MB). ")
                    + FormattableString.Invariant($"To restore it, copy it into an empty data folder as {StoreFile.Name}.")
            );
        });
        return command;
    }
}
