using System.Collections.ObjectModel;
using Twin.Core.Telemetry;
using Twin.Scada.Files;
using Twin.Scada.Paths;
using Twin.Scada.Times;
using Twin.Scada.Vocabulary;

namespace Twin.Scada.Options;

/// <summary>What the user says about files and payloads. Whatever is left unset is worked out from the input.</summary>
internal sealed record ReadOptions
{
    /// <summary>The period of ordinary SCADA means, taken where nothing shows another.</summary>
    public const double DefaultPeriodSeconds = 600;

    private const double MaxPeriodSeconds = 86_400;

    /// <summary>Names the farm of a file, or picks one where the file has several.</summary>
    public string? Farm { get; init; }

    /// <summary>Names the turbine of a file, or picks one where the file has several.</summary>
    public string? Turbine { get; init; }

    /// <summary>From a signal's name, a component's temperature, or time, farm or turbine, to a column or a dotted nested key.</summary>
    public IReadOnlyDictionary<string, string> Map { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>Keys of <see cref="Map"/> whose column a file may lack, as a configured map also serves other sources.</summary>
    public IReadOnlyCollection<string> OptionalMapKeys { get; init; } = [];

    /// <summary>The zone of stamps that carry no offset: an IANA or Windows name, or an offset such as +01:00.</summary>
    public string? TimeZone { get; init; }

    /// <summary>dmy, mdy or ymd, or a whole pattern in .NET or strftime notation.</summary>
    public string? TimeFormat { get; init; }

    /// <summary>When a file that counts cycles begins, in UTC.</summary>
    public DateTime? Start { get; init; }

    /// <summary>Whether a mean is stamped with the end of its period.</summary>
    public bool? StampsAtEnd { get; init; }

    /// <summary>The length of a cycle, and of the period that a stamp at the end closes.</summary>
    public double? PeriodSeconds { get; init; }

    /// <summary>Whether a file was logged on change, so that an empty cell means that the value before it holds.</summary>
    public bool OnChange { get; init; }

    /// <summary>"point" or "comma".</summary>
    public string? DecimalMark { get; init; }

    /// <summary>The encoding of text files without a byte-order mark, such as gbk or windows-1250.</summary>
    public string? Encoding { get; init; }

    /// <summary>In a table with a row for each tag, the column of the tags.</summary>
    public string? TagColumn { get; init; }

    /// <summary>In a table with a row for each tag, the column of the values.</summary>
    public string? ValueColumn { get; init; }

    /// <summary>What the paths that are read together say about their turbines. Null where a path is read alone.</summary>
    public FileNames? Files { get; init; }

    /// <summary>Gives a turbine's rating, or null. It is asked only for power that is a share of the rating.</summary>
    public Func<TurbineId, double?> RatedKwOf { get; init; } = _ => null;

    /// <summary>
    /// False for a study of the wind alone, to which component temperatures and power that is absent or needs a rating do not matter.
    /// </summary>
    public bool NeedsPower { get; init; } = true;

    public TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <summary>The map's entries for the signals, the time, the farm and the turbine.</summary>
    public List<MapEntry> RoleEntries() => [.. Entries().Where(entry => entry.Channel is null)];

    /// <summary>The map's entries for component temperatures.</summary>
    public List<MapEntry> ChannelEntries() => [.. Entries().Where(entry => entry.Channel is not null)];

    public IEnumerable<MapEntry> Entries() =>
        Map.Select(pair => MapEntry.Of(pair.Key, pair.Value)).OfType<MapEntry>().OrderBy(entry => entry.Channel is not null);

    /// <summary>Whether the map names the signal's column, or switches it off.</summary>
    public bool Maps(Signal signal) => RoleEntries().Exists(entry => entry.Role == signal.AsRole());

    /// <summary>Whether input that lacks the entry's column is refused.</summary>
    public bool Requires(MapEntry entry) => !entry.IsOff && !OptionalMapKeys.Contains(entry.Key, StringComparer.OrdinalIgnoreCase);

    /// <summary>Null where none is given. Each call gives another, since a zone serves one thread.</summary>
    public Zone? GivenZone() => Zone.Find(TimeZone ?? "");

    public StampFormat GivenFormat() => StampFormat.TryParse(TimeFormat, out var format) ? format : StampFormat.Unknown;

    public System.Text.Encoding? GivenEncoding() => Encoding is null ? null : CodePages.Find(Encoding);

    public IEnumerable<(string Key, string Problem)> Validate()
    {
        if (Farm is not null && Names.Problem(Names.Normalize(Farm)) is { } farm)
        {
            yield return (nameof(Farm), $"the name {farm}.");
        }

        if (Turbine is not null && Names.Problem(Names.Normalize(Turbine)) is { } turbine)
        {
            yield return (nameof(Turbine), $"the name {turbine}.");
        }

        foreach (var key in Map.Keys.Where(key => MapEntry.Of(key, null) is null))
        {
            yield return (
                $"{nameof(Map)}:{key}",
                $"{SafeText.Quote(key)} is not a signal. "
                    + $"Use one of {string.Join(", ", Roles.MapKeys)}, or a component's temperature such as gear_oil_temperature_c."
            );
        }

        if (!string.IsNullOrWhiteSpace(TimeZone) && Zone.Find(TimeZone) is null)
        {
            yield return (
                nameof(TimeZone),
                $"{SafeText.Quote(TimeZone)} is not a known time zone. Use a name such as Europe/Paris, or an offset such as +01:00."
            );
        }

        if (!string.IsNullOrWhiteSpace(TimeFormat) && !StampFormat.TryParse(TimeFormat, out _))
        {
            yield return (
                nameof(TimeFormat),
                $"{SafeText.Quote(TimeFormat)} is not a time format. Use dmy, mdy or ymd, or a pattern with year, "
                    + "month and day such as \"dd/MM/yyyy HH:mm\" (MM is the month, mm the minute)."
            );
        }

        if (Start is { } start && StampRange.Problem(EventTime.FromUtc(start), StampRange.LatestMs(Clock)) is { } range)
        {
            yield return (nameof(Start), $"{range}.");
        }

        if (PeriodSeconds is not (null or (>= 0.001 and <= MaxPeriodSeconds)))
        {
            yield return (nameof(PeriodSeconds), $"must be from 0.001 to {MaxPeriodSeconds} seconds.");
        }

        if (!string.IsNullOrWhiteSpace(DecimalMark) && Values.NumberText.MarkNamed(DecimalMark) is null)
        {
            yield return (nameof(DecimalMark), "must be point or comma.");
        }

        if (Encoding is not null && CodePages.Find(Encoding) is null)
        {
            yield return (
                nameof(Encoding),
                $"{SafeText.Quote(Encoding)} is not a known encoding. Use a name such as gbk, big5, shift_jis, euc-kr or windows-1250."
            );
        }
    }

    /// <summary>Every problem in one message, or null where there is none.</summary>
    public string? Problems() =>
        Validate().Select(error => $"{error.Key}: {error.Problem}").ToList() is { Count: > 0 } lines ? string.Join('\n', lines) : null;
}
