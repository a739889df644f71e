using System.Globalization;
using System.Text;
using CsCheck;

namespace Twin.Scada.Tests.Tables;

public sealed class SavedFormTests
{
    private static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    private static readonly Gen<Row[]> Rows = Gen.Select(
        Gen.Int[0, 2000],
        Gen.Select(Gen.Int[0, 2500], Gen.Int[-2000, 300_000], Gen.Int[0, 9]).Array[8, 40],
        (day, values) =>
            values
                .Select(
                    (value, index) =>
                        new Row(
                            index % 2 == 0 ? "Éole 1" : "Éole 2",
                            new DateTime(2014, 1, 1, 23, 30, 0).AddDays(day).AddMinutes(10 * (index / 2)),
                            value.Item1 / 100.0,
                            value.Item3 == 0 ? null : value.Item2 / 100.0
                        )
                )
                .ToArray()
    );

    private static readonly Gen<Form> Forms =
        from separator in Gen.OneOf(",", ";", "\t", "|", "; ")
        from lineEnd in Gen.OneOf("\n", "\r\n", "\r")
        from number in Gen.OneOf("0.##", "0.000", "#,0.00", "0.000000E+00")
        from time in Gen.OneOf(
            "s",
            "yyyy/MM/dd HH:mm",
            "dd.MM.yyyy HH:mm",
            "d/M/yyyy H:mm",
            "M/d/yyyy h:mm:ss tt",
            "dd MM yyyy HH:mm",
            "dd-MMM-yy HH:mm",
            "dd/MM/yyyy~HH:mm",
            "serial",
            "unix"
        )
        from missing in Gen.OneOf("", "NaN", "null", "N/A", "-", "-999", "9999")
        from top in Gen.OneOf(
            "",
            "Production report, all turbines\n\n",
            "# Exported 2024-01-05\n# Missing values are \"NaN\"\n#\n",
            "Site~North\nRated power~2050\n"
        )
        from encoding in Gen.OneOf("utf-8", "utf-8 mark", "utf-16 mark", "utf-16", "1252")
        from packing in Gen.OneOf("", "gzip", "zip")
        from habits in Gen.Int[0, 63]
        select new Form(separator, lineEnd, number, time, missing, top, encoding, packing, (Habits)habits);

    [Flags]
    private enum Habits
    {
        DecimalComma = 1,
        QuoteAll = 2,
        UnitsRow = 4,
        EmptyRows = 8,
        TrailingColumns = 16,
        NewestFirst = 32,
    }

    [Fact]
    public void Samples_saved_in_any_mix_of_ways_read_as_the_clean_ones() => Seeded.Check(Gen.Select(Rows, Forms), 400, pair =>
        {
            var (rows, form) = pair;

            var outcome = Outcome.OfBytes(Pack(Encode(Text(rows, form), form.Encoding), form.Packing));

            Assert.Empty(outcome.Rejections);
            Assert.Equal(
                rows.Select(row =>
                        FormattableString.Invariant($"{row.Turbine} {row.Time:s}Z wind_speed_ms={row.WindMs}")
                        + (row.PowerKw is null ? "" : FormattableString.Invariant($" power_kw={row.PowerKw}"))
                    )
                    .Order(),
                outcome.Lines.Order()
            );
        });

    private static string Text(Row[] rows, Form form)
    {
        var culture = form.Has(Habits.DecimalComma)
            ? new NumberFormatInfo { NumberDecimalSeparator = ",", NumberGroupSeparator = "." }
            : NumberFormatInfo.InvariantInfo;
        string[] Time(DateTime time) =>
            (
                form.Time switch
                {
                    "serial" => time.ToOADate().ToString("0.######", culture),
                    "unix" => (time - DateTime.UnixEpoch).TotalSeconds.ToString(culture),
                    _ => time.ToString(form.Time, CultureInfo.InvariantCulture),
                }
            ).Split('~');

        string[] timeNames = form.Time.Contains('~') ? ["Date", "Time"] : ["Time stamp"];
        List<string[]> table = form.Has(Habits.UnitsRow)
            ?
            [
                ["Turbine", .. timeNames, "Wind speed", "Power", "Power"],
                ["", .. timeNames.Select(_ => ""), "m/s", "kvar", "kW"],
            ]
            :
            [
                ["TURBINE", .. timeNames, "Wind speed (m/s)", "Reactive power", "Active power [kW]"],
            ];
        foreach (var row in form.Has(Habits.NewestFirst) ? rows.AsEnumerable().Reverse() : rows)
        {
            table.Add([
                row.Turbine,
                .. Time(row.Time),
                row.WindMs.ToString(form.Number, culture),
                "12",
                row.PowerKw?.ToString(form.Number, culture) ?? form.Missing,
            ]);
            table.AddRange(
                form.Has(Habits.EmptyRows)
                    ?
                    [
                        [""],
                        ["", "", ""],
                    ]
                    : []
            );
        }

        var lines = table.Select(cells =>
            string.Join(
                form.Separator,
                cells
                    .Concat(form.Has(Habits.TrailingColumns) ? ["", ""] : [])
                    .Select(cell => form.Has(Habits.QuoteAll) || cell.Contains(form.Separator[0]) ? $"\"{cell}\"" : cell)
            )
        );
        return (form.Top.Replace("~", form.Separator) + string.Join('\n', lines)).Replace("\n", form.LineEnd);
    }

    private static byte[] Encode(string text, string encoding) =>
        (encoding == "1252" ? Windows1252 : Encoding.GetEncoding(encoding.Split(' ')[0])).GetBytes(
            encoding.Contains(' ') ? "\uFEFF" + text : text
        );

    private static byte[] Pack(byte[] content, string packing) =>
        packing == "gzip" ? Packing.Gzip(content)
        : packing == "zip" ? Packing.Zip(("farm.csv", content))
        : content;

    private sealed record Row(string Turbine, DateTime Time, double WindMs, double? PowerKw);

    private sealed record Form(
        string Separator,
        string LineEnd,
        string Number,
        string Time,
        string Missing,
        string Top,
        string Encoding,
        string Packing,
        Habits Habits
    )
    {
        public bool Has(Habits habit) => Habits.HasFlag(habit);
    }
}
