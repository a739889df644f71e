using System.CommandLine;
using System.Text.Json;
using Twin.Cli.Analyze;
using Twin.Cli.Commands.Studies;
using Twin.Core;
using Twin.Core.Events;
using Twin.Core.Packing;
using Twin.Core.Reports;
using Twin.Scada;
using Twin.Service.Configuration;

namespace Twin.Cli.Commands;

internal static class AnalyzeCommand
{
    public static Command Create(Stream standardOutput)
    {
        var files = new Argument<string[]>("FILE")
        {
            Arity = ArgumentArity.OneOrMore,
            Description = "SCADA files, archives or folders. - reads standard input.",
        };
        var json = new Option<bool>("--json") { Description = "Print all results as JSON." };
        var intervals = new Option<string>("--intervals")
        {
            HelpName = "FILE.csv",
            Description = "Write a row for each interval, with the twin's figures and its state.",
        };
        var html = new Option<string>("--html")
        {
            HelpName = "FILE.html",
            Description = "Write one self-contained report with the findings and charts.",
        };
        var monthly = new Option<string>("--monthly")
        {
            HelpName = "DIR",
            Description = "Write a report for each farm and month into this folder, as HTML and as CSV.",
        };
        var month = new Option<string>("--month") { HelpName = "YYYY-MM", Description = "With --monthly, only this month." };
        var command = new Command(
            "analyze",
            """
            Give the service's results for files, with no server.
            Example: twin analyze scada-2024.csv --config twin.json --intervals intervals.csv
            """
        )
        {
            files,
            json,
            intervals,
            html,
            monthly,
            month,
        };
        var settings = new ServiceFlags(command, SettingUse.Turbines | SettingUse.Input);
        var input = new InputFlags();

        input.AddTo(command);
        command.SetAction(parsed =>
        {
            var asJson = parsed.GetValue(json);
            Rehearsal.Start(rehearsed =>
            {
                if (asJson)
                {
                    WriteJson(rehearsed, Stream.Null);
                }
            });

            var configuration = settings.Load(parsed);
            var paths = parsed.GetRequiredValue(files);
            var logs = parsed.GetValue(input.Events) ?? [];
            string[] inputs = [.. paths, .. logs];
            var intervalsPath = OutputFile.Named(parsed, intervals, inputs);

            // A faulty name is refused before the work, and not after it.
            OutputFile.Named(parsed, html, inputs);
            var folder = parsed.GetValue(monthly);
            InputGuard.Require(folder is null || (folder.Length > 0 && !File.Exists(folder)), "--monthly needs the name of a folder.");
            var onlyMonth = MonthlyReport.MonthIn(parsed.GetValue(month) ?? "");
            InputGuard.Require(
                parsed.GetValue(month) is null || (onlyMonth is not null && folder is not null),
                "--month takes a month such as 2024-05, and needs --monthly."
            );
            var options = input.Apply(parsed, configuration.Service.Input.ToReadOptions(), paths, () => configuration.Fleet);
            var results = FileAnalysis.Run(paths, logs, options, configuration.Fleet, Console.Error.WriteLine);
            if (WithoutPower(results.Turbines) is { } warning)
            {
                var first = asJson ? Console.Error : Console.Out;
                first.WriteLine(warning);
            }

            if (intervalsPath is not null)
            {
                IntervalsCsv.Write(intervalsPath, results.Twins);
            }

            StudyOutput.Save(parsed, html, paths, () => HtmlReport.Of(results));
            if (folder is not null)
            {
                MonthlyFiles.Write(folder, onlyMonth, results);
            }

            if (asJson)
            {
                WriteJson(results, standardOutput);
            }
            else
            {
                TerminalReport.Print(results);
            }
        });
        return command;
    }

    private static void WriteJson(AnalysisResults results, Stream output)
    {
        JsonSerializer.Serialize(
            output,
            new JsonResults(results.Samples, results.Events, results.Turbines, results.Farms),
            ReportJson.Indented
        );
        output.WriteByte((byte)'\n');
    }

    /// <summary>Without this, a report with no alert and no figure would pass for good news.</summary>
    private static string? WithoutPower(IReadOnlyList<TurbineReport> turbines)
    {
        string[] names = [.. turbines.Where(turbine => double.IsNaN(turbine.EnergyKwh.Actual)).Select(turbine => turbine.Turbine)];
        return names.Length == 0
            ? null
            : $"No column holds power for {SafeText.QuoteSome(names)}, so energy, losses and availability are unknown. "
                + "If one does, name it with --map power_kw=COLUMN.";
    }

    private sealed record JsonResults(
        SampleCounts Samples,
        EventCounts Events,
        IReadOnlyList<TurbineReport> Turbines,
        IReadOnlyList<FarmReport> Farms
    );
}
