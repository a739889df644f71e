using Twin.Scada.Options;
using Twin.Service.Settings;

namespace Twin.Service.Ingest;

/// <summary>How payloads and files are read. Flags override these for files.</summary>
internal record InputSettings : ICheckedSettings
{
    /// <summary>From a signal, or time, farm or turbine, to its column or its dotted key in a payload.</summary>
    public IReadOnlyDictionary<string, string> Map { get; init; } = new Dictionary<string, string>();

    public string? TimeZone { get; init; }

    public string? TimeFormat { get; init; }

    public bool? StampsAtEnd { get; init; }

    /// <summary>The period that a stamp at the end closes.</summary>
    public double? PeriodSeconds { get; init; }

    public ReadOptions ToReadOptions() =>
        new()
        {
            Map = Map,
            TimeZone = TimeZone,
            TimeFormat = TimeFormat,
            StampsAtEnd = StampsAtEnd,
            PeriodSeconds = PeriodSeconds,
        };

    public virtual IEnumerable<(string Key, string Problem)> Check() => ToReadOptions().Validate();
}
