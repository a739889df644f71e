using Spectre.Console;

namespace Twin.Cli.Reports;

internal static class StandardOutput
{
    /// <summary>A console for tables. A file or a pipe gets no styles, and has no width of its own to wrap at.</summary>
    public static IAnsiConsole Open(int pipedWidth)
    {
        var console = AnsiConsole.Create(
            new()
            {
                Ansi = Console.IsOutputRedirected ? AnsiSupport.No : AnsiSupport.Detect,
                Enrichment = new() { UseDefaultEnrichers = false },
            }
        );
        if (Console.IsOutputRedirected || console.Profile.Width <= 0)
        {
            console.Profile.Width = pipedWidth;
        }

        return console;
    }
}
