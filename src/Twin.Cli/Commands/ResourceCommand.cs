using System.CommandLine;
using Twin.Cli.Commands.Studies;
using Twin.Cli.Reports.Studies;
using Twin.Core.Resource;
using Twin.Scada.Files;
using Twin.Scada.Options;

namespace Twin.Cli.Commands;

internal static class ResourceCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("FILE")
        {
            Description = "A NASA POWER, mast or SCADA file, a folder or archive of them, or - for standard input.",
        };
        var height = NumberFlag.One("--height", "M", "The height of the measurement. Where column names give heights, the one to report.");
        var roughness = NumberFlag.One(
            "--roughness",
            "M",
            $"The roughness length. Default: from two heights of the file, else {LogLaw.OpenFarmlandRoughnessM}."
        );
        var year = new Option<int?>("--year") { HelpName = "Y", Description = "Use this calendar year alone." };
        var turbines = new Option<string[]>("--turbine")
        {
            HelpName = TurbineArgument.Form,
            Description = "A power curve to compute the yield of. Repeatable. The rating defaults to the curve's peak.",
        };
        var only = new Option<string>("--only")
        {
            HelpName = "ID",
            Description = "In a file of several turbines, the one whose wind to use. Default: all, pooled.",
        };
        var output = new StudyOutput();
        var reading = new InputFlags();
        var command = new Command(
            "resource",
            """
            Wind statistics of a site, and the yield of turbines there.
            Example: twin resource site.csv --year 2024 --turbine curve.csv:120:3500 --html site.html
            """
        )
        {
            file,
            height,
            roughness,
            year,
            turbines,
            only,
            output.Json,
            output.Html,
        };
        reading.AddTo(command, ofTurbines: false);

        command.SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(file);
            TurbineArgument[] arguments = [.. (parsed.GetValue(turbines) ?? []).Select(TurbineArgument.Parse)];
            CandidateTurbine[] candidates = [.. arguments.Select(argument => argument.Load())];
            using var input = new InputPath(path);
            var source = new WindInput(
                input,
                reading.Apply(parsed, new ReadOptions()) with
                {
                    Turbine = parsed.GetValue(only),
                },
                parsed.GetValue(year)
            );
            var report = ResourceReport.Of(source.Read(parsed.GetValue(height)), parsed.GetValue(roughness), candidates);
            report = report with { Notes = [.. report.Notes, .. source.Notes] };

            StudyOutput.Save(parsed, output.Html, arguments.Select(argument => argument.CurvePath).Append(path), () =>
                StudyPages.Resource(report)
            );
            output.Print(parsed, report, ResourceText.Print, report.Notes);
        });
        return command;
    }
}
