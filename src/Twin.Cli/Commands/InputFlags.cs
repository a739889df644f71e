using System.CommandLine;
using System.Globalization;
using Twin.Core;
using Twin.Scada;
using Twin.Scada.Options;
using Twin.Scada.Reading;
using Twin.Service.Configuration;

namespace Twin.Cli.Commands;

/// <summary>The flags of every command that reads SCADA files.</summary>
internal sealed class InputFlags
{
    private static readonly string[] StartFormats =
    [
        "yyyy-MM-dd",
        "yyyy-MM-dd'T'HH:mmK",
        "yyyy-MM-dd HH:mmK",
        "yyyy-MM-dd'T'HH:mm:ssK",
        "yyyy-MM-dd HH:mm:ssK",
    ];

    private readonly Option<string> farm = Flag<string>(
        "--farm",
        "ID",
        "The farm's name. Where the input has several farms, the one to read."
    );
    private readonly Option<string> turbine = Flag<string>(
        "--turbine",
        "ID",
        "The turbine's name. Where the input has several turbines, the one to read."
    );
    private readonly Option<string[]> map = Flag<string[]>(
        "--map",
        "signal=column",
        "The column of a signal, of a temperature such as gear_oil_temperature_c, or of time, farm or turbine. "
            + "Repeatable. Add a unit as in \"power_kw=P [W]\"; leave the column out to ignore the signal."
    );
    private readonly Option<string> timeZone = Flag<string>(
        "--time-zone",
        "ZONE",
        "The zone of stamps without an offset, such as Europe/Paris or +01:00. Default: what the file says, else UTC."
    );
    private readonly Option<string> timeFormat = Flag<string>(
        "--time-format",
        "FORMAT",
        "dmy, mdy or ymd, or a pattern such as \"dd/MM/yyyy HH:mm\"."
    );
    private readonly Option<string> start = Flag<string>(
        "--start",
        "DATE",
        "When a file that counts cycles and has no dates begins, such as 2020-01-01."
    );
    private readonly Option<string> stamps = Flag<string>(
        "--stamps",
        "start|end",
        "Which end of its period a mean is stamped with. Default: what the file says, else start."
    );
    private readonly Option<double?> period = Flag<double?>(
        "--period",
        "SECONDS",
        "The length of a cycle, or of the period that a stamp ends."
    );
    private readonly Option<string> decimalMark = Flag<string>(
        "--decimal",
        "point|comma",
        "The decimal mark, where the numbers leave it open."
    );
    private readonly Option<string> encoding = Flag<string>(
        "--encoding",
        "NAME",
        "The code page of text that is not Unicode, such as gbk or windows-1250. Default: what its letters suggest."
    );
    private readonly Option<string> tagColumn = Flag<string>(
        "--tag-column",
        "COLUMN",
        "In a table with a row for each tag and time, the column of the tags."
    );
    private readonly Option<string> valueColumn = Flag<string>(
        "--value-column",
        "COLUMN",
        "In a table with a row for each tag and time, the column of the values."
    );
    private readonly Option<bool> onChange = new("--on-change")
    {
        Description = "The values were logged on change: each holds until the next, or until an hour passes with no row.",
    };

    public Option<string[]> Events { get; } =
        Flag<string[]>(
            "--events",
            "[TURBINE=]FILE",
            "A status log, or a folder of them. Repeatable. Name the turbine of a log that does not."
        );

    /// <param name="command">The command that takes the flags.</param>
    /// <param name="ofTurbines">False leaves out --events, --farm, --turbine and --on-change, for a command that reads no turbine.</param>
    public void AddTo(Command command, bool ofTurbines = true)
    {
        Option[] first = ofTurbines ? [Events, farm, turbine, onChange] : [];
        List<Option> flags = [.. first, map, timeZone, timeFormat, start, stamps, period, decimalMark, encoding, tagColumn, valueColumn];
        flags.ForEach(command.Options.Add);
    }

    /// <summary>As <see cref="Apply(ParseResult, ReadOptions)"/>, for the files of turbines.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="defaults">The configured options.</param>
    /// <param name="paths">All that the command reads, since a file's neighbours can name its turbine.</param>
    /// <param name="fleet">Gives the ratings. It is called only for power in per cent.</param>
    public ReadOptions Apply(ParseResult parsed, ReadOptions defaults, string[] paths, Func<FleetSettings> fleet)
    {
        var settings = new Lazy<FleetSettings>(fleet);
        var options = Apply(parsed, defaults);
        return options with { Files = FileNameSearch.Of(paths, options), RatedKwOf = turbine => settings.Value.For(turbine).RatedKw };
    }

    /// <summary>The configured options with the given flags laid over them.</summary>
    public ReadOptions Apply(ParseResult parsed, ReadOptions defaults)
    {
        var columns = new Dictionary<string, string>(defaults.Map, StringComparer.OrdinalIgnoreCase);
        var given = (parsed.GetValue(map) ?? []).Select(ParseMapping).ToList();
        given.ForEach(pair => columns[pair.Signal] = pair.Column);

        var options = defaults with
        {
            Farm = parsed.GetValue(farm) ?? defaults.Farm,
            Turbine = parsed.GetValue(turbine) ?? defaults.Turbine,
            Map = columns,
            OptionalMapKeys = [.. defaults.Map.Keys.Except(given.Select(pair => pair.Signal), StringComparer.OrdinalIgnoreCase)],
            TimeZone = parsed.GetValue(timeZone) ?? defaults.TimeZone,
            TimeFormat = parsed.GetValue(timeFormat) ?? defaults.TimeFormat,
            Start = parsed.GetValue(start) is { } date ? ParseStart(date) : defaults.Start,
            StampsAtEnd = parsed.GetValue(stamps) is { } end ? ParseStamps(end) : defaults.StampsAtEnd,
            PeriodSeconds = parsed.GetValue(period) ?? defaults.PeriodSeconds,
            DecimalMark = parsed.GetValue(decimalMark) ?? defaults.DecimalMark,
            OnChange = parsed.GetValue(onChange),
            Encoding = parsed.GetValue(encoding) ?? defaults.Encoding,
            TagColumn = parsed.GetValue(tagColumn) ?? defaults.TagColumn,
            ValueColumn = parsed.GetValue(valueColumn) ?? defaults.ValueColumn,
        };

        var problems = options.Validate().Select(error => $"{FlagFor(error.Key).Name}: {error.Problem}").ToList();
        return problems.Count == 0 ? options : throw new InputException(string.Join('\n', problems));
    }

    private static Option<T> Flag<T>(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    private static (string Signal, string Column) ParseMapping(string text) =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [var signal, var column]
            ? (signal, column)
            : throw new InputException($"--map: {SafeText.Quote(text)} is not of the form signal=column, such as power_kw=P_avg.");

    private static DateTime ParseStart(string text) =>
        DateTime.TryParseExact(
            text,
            StartFormats,
            CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal,
            out var date
        )
            ? date
            : throw new InputException($"--start: {SafeText.Quote(text)} is not a date such as 2020-01-31 or 2020-01-31T12:00.");

    private static bool ParseStamps(string text) =>
        text.ToLowerInvariant() switch
        {
            "start" => false,
            "end" => true,
            _ => throw new InputException("--stamps: must be start or end."),
        };

    private Option FlagFor(string key) =>
        key switch
        {
            nameof(ReadOptions.Farm) => farm,
            nameof(ReadOptions.Turbine) => turbine,
            nameof(ReadOptions.TimeZone) => timeZone,
            nameof(ReadOptions.TimeFormat) => timeFormat,
            nameof(ReadOptions.Start) => start,
            nameof(ReadOptions.PeriodSeconds) => period,
            nameof(ReadOptions.DecimalMark) => decimalMark,
            nameof(ReadOptions.Encoding) => encoding,
            _ => map,
        };
}
