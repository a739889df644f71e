using System.CommandLine;
using Twin.Cli.Commands.Studies;
using Twin.Cli.Reports.Studies;
using Twin.Core;
using Twin.Core.Scaling;
using Twin.Scada;
using Twin.Scada.Tables;

namespace Twin.Cli.Commands;

internal static class ScalingCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("FILE") { Description = "A table with one turbine type per row, or - for standard input." };
        var x = new Option<string>("--x")
        {
            HelpName = "COLUMN",
            Description = "The rotor diameter, or another size.",
            Required = true,
        };
        var y = new Option<string[]>("--y")
        {
            HelpName = "COLUMN",
            Description = "A column to fit. Repeatable. Default: every other column of numbers.",
        };
        var name = new Option<string>("--name")
        {
            HelpName = "COLUMN",
            Description = "The column that names the rows. Default: the column of text that best tells them apart.",
        };
        var predict = NumberFlag.Many("--predict", "X", "Predict each column at this diameter. Repeatable.");
        var predictDensity = NumberFlag.One("--predict-density", "D", "The density to predict at, for a surface.");
        var csv = new Option<string>("--out") { HelpName = "F.csv", Description = "Also write the coefficients as CSV." };
        var output = new StudyOutput();
        var fitting = new VariantFlags();
        var command = new Command(
            "scaling",
            """
            Power-law fits, y = k * x^n, across turbine types.
            Example: twin scaling turbines.csv --x rotor_diameter --y nominal_power --predict 180
            """
        )
        {
            file,
            x,
            y,
            name,
            predict,
            predictDensity,
            output.Json,
            csv,
            output.Html,
        };
        fitting.All.ToList().ForEach(command.Options.Add);

        command.SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(file);
            var variant = fitting.Variant(parsed);
            var baseline = fitting.Baseline(parsed, variant);
            var designs = Designs(parsed.GetValue(predict) ?? [], parsed.GetValue(predictDensity), variant);
            var source = new ScalingInput(TableFile.Read(path));
            var table = source.Read(
                new(
                    parsed.GetRequiredValue(x),
                    parsed.GetValue(y) ?? [],
                    parsed.GetValue(name),
                    parsed.GetValue(fitting.Class),
                    parsed.GetValue(fitting.Density)
                )
            );
            CheckExcluded(table, variant);

            var model = ScalingModel.Fit(table, variant);
            string[] notes = [.. ScalingNotes.Of(table, model, variant), .. source.Notes];
            InputGuard.Require(model.Columns.Any(fit => fit.Law is not null), string.Join('\n', notes.Select(SafeText.ForTerminal)));
            var report = ScalingReport.Of(table, model, variant, baseline, designs) with { Notes = notes };

            StudyOutput.Save(parsed, csv, [path], () => CoefficientRow.ToCsv(report));
            StudyOutput.Save(parsed, output.Html, [path], () =>
                StudyPages.Scaling(Path.GetFileNameWithoutExtension(path), report, table, model)
            );
            output.Print(parsed, report, ScalingText.Print, report.Notes);
        });
        return command;
    }

    private static Design[] Designs(double[] sizes, double? density, ScalingVariant variant)
    {
        InputGuard.Require(
            density is not null || !variant.Surface || sizes.Length == 0,
            "A prediction from a surface needs --predict-density as well."
        );
        InputGuard.Require(density is null || (variant.Surface && sizes.Length > 0), "--predict-density needs --density and --predict.");
        return [.. sizes.Select(size => new Design(size, density))];
    }

    private static void CheckExcluded(ScalingTable table, ScalingVariant variant)
    {
        string[] names = [.. table.Rows.Select(row => row.Name)];
        if (variant.Excluded?.Except(names, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } unknown)
        {
            throw new InputException(
                $"--exclude: no row is named {SafeText.Quote(unknown)}. "
                    + $"The names are {SafeText.QuoteSome(names)}; --name takes them from another column."
            );
        }
    }
}
