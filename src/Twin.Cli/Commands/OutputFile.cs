using System.CommandLine;
using Twin.Core;
using Twin.Scada;

namespace Twin.Cli.Commands;

internal static class OutputFile
{
    /// <summary>The file that a flag names, if it does. It must have a folder to go in, and must not be one of the inputs.</summary>
    public static string? Named(ParseResult parsed, Option<string> flag, IEnumerable<string> inputs)
    {
        if (parsed.GetValue(flag) is not { } path)
        {
            return null;
        }

        InputGuard.Require(path.Length > 0 && !Directory.Exists(path), $"{flag.Name} needs the name of a file.");
        var fullPath = Path.GetFullPath(path);
        InputGuard.Require(
            Directory.Exists(Path.GetDirectoryName(fullPath)),
            $"{flag.Name}: the folder of {SafeText.Quote(path)} does not exist."
        );
        InputGuard.Require(
            !inputs
                .Where(input => input.Length > 0)
                .Select(Path.GetFullPath)
                .Contains(fullPath, OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase),
            $"{flag.Name} would overwrite the input {SafeText.Quote(path)}. Choose another name."
        );
        return path;
    }
}
