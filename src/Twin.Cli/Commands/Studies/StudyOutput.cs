using System.CommandLine;
using System.Text;
using System.Text.Json;
using Twin.Core.Reports;
using Twin.Scada;

namespace Twin.Cli.Commands.Studies;

/// <summary>Where <c>twin resource</c> and <c>twin scaling</c> put their results.</summary>
internal sealed class StudyOutput
{
    public Option<bool> Json { get; } = new("--json") { Description = "Print JSON in place of the tables." };

    public Option<string> Html { get; } =
        new("--html") { HelpName = "F", Description = "Also write one self-contained page with the plots." };

    public static void Warn(string message) => Console.Error.WriteLine($"twin: {SafeText.ForTerminal(message)}");

    /// <summary>Writes the file that a flag names, if it does. The byte order mark makes a spreadsheet read names as UTF-8.</summary>
    public static void Save(ParseResult parsed, Option<string> flag, IEnumerable<string> inputs, Func<string> content)
    {
        if (OutputFile.Named(parsed, flag, inputs) is not { } path)
        {
            return;
        }

        var text = content();
        File.WriteAllText(path, text, new UTF8Encoding(encoderShouldEmitUTF8Identifier: !Ascii.IsValid(text)));
        Console.Error.WriteLine($"Wrote {SafeText.ForTerminal(path)}");
    }

    /// <summary>The notes come last, where a reader at a terminal sees them.</summary>
    public void Print<TReport>(ParseResult parsed, TReport report, Action<TReport> asText, IEnumerable<string> notes)
    {
        if (parsed.GetValue(Json))
        {
            Console.WriteLine(JsonSerializer.Serialize(report, ReportJson.Indented));
        }
        else
        {
            asText(report);
        }

        notes.ToList().ForEach(Warn);
    }
}
