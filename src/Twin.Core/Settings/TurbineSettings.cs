using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using Twin.Core.Events;
using Twin.Core.Rotor;
using Twin.Core.Telemetry;

namespace Twin.Core.Settings;

/// <summary>What is known about one turbine. Whatever is left out is estimated from its data or assumed, and reported as such.</summary>
internal sealed record TurbineSettings
{
    public const double UsualCutInMs = 3;
    public const double UsualCutOutMs = 25;

    [Range(0.01, 100_000)]
    public double? RatedKw { get; init; }

    [Range(0.0, 15)]
    public double? CutInMs { get; init; }

    [Range(5.0, 60)]
    public double? CutOutMs { get; init; }

    [Range(0.1, 500)]
    public double? RotorDiameterM { get; init; }

    [Range(1.0, 500)]
    public double? HubHeightM { get; init; }

    /// <summary>Ground level above the sea.</summary>
    [Range(-500.0, 6000)]
    public double? ElevationM { get; init; }

    /// <summary>The days and months of totals, and the clock of times that people read. The statistics keep UTC days.</summary>
    public SiteCalendar SiteTimeZone { get; init; }

    public CurveSettings Curve { get; init; } = new();

    /// <summary>The twin learns from the days before this one. By default it learns from the first year.</summary>
    public DateOnly? ReferenceUntil { get; init; }

    /// <summary>Days on which a new reference period starts, as after a repair. Earlier days keep the earlier twin.</summary>
    public IReadOnlyList<DateOnly> ReferenceFrom { get; init; } = [];

    [Range(0.1, 100)]
    public double HorizonYears { get; init; } = 9;

    [Range(1, 3650)]
    public IReadOnlyList<int> WindowDays { get; init; } = [1, 7, 30, 90, 365];

    /// <summary>
    /// The SD of yearly mean performance on a turbine that is not ageing. The default was measured over eight years on a GE 1.5 MW.
    /// </summary>
    [Range(0.1, 20)]
    public double WanderPct { get; init; } = 2;

    public YawSettings Yaw { get; init; } = new();

    public RotorModel Rotor { get; init; } = new();

    public AlertSettings Alerts { get; init; } = new();

    public MoneySettings Money { get; init; } = new();

    public EventSettings Events { get; init; } = new();

    /// <summary>For a turbine that was replaced or uprated. Each starts a new reference period.</summary>
    public IReadOnlyList<RatingChange> RatingChanges { get; init; } = [];

    /// <summary>Not a setting of its own, but what the operator's entries exclude, in order.</summary>
    [JsonInclude]
    public IReadOnlyList<TimeRange> Excluded { get; private init; } = [];

    /// <summary>Not a setting of its own, but the days since 1970 on which the operator's entries start a reference period.</summary>
    [JsonInclude]
    public IReadOnlyList<int> EnteredReferenceDays { get; private init; } = [];

    /// <summary>
    /// When a silence from this time on raises <c>no_data</c>. One that runs into an excluded period counts anew from its end.
    /// </summary>
    public long SilenceDueMs(long fromMs)
    {
        foreach (var range in Excluded)
        {
            fromMs = range.Overlaps(fromMs, fromMs + Alerts.NoDataMs) ? range.UntilMs!.Value : fromMs;
        }

        return fromMs + Alerts.NoDataMs;
    }

    /// <summary>
    /// With what the operator's entries say in place of what they said before. A reference period begins with a whole day.
    /// </summary>
    public TurbineSettings WithEntries(EventLog events) =>
        this with
        {
            Excluded =
            [
                .. events
                    .Entries(EventCategory.Exclude)
                    .Select(entry => (entry.StartMs, entry.EndMs))
                    .Distinct()
                    .Order()
                    .Select(range => new TimeRange(range.StartMs, range.EndMs)),
            ],
            EnteredReferenceDays =
            [
                .. events
                    .Entries(EventCategory.Reference)
                    .Select(entry => EventTime.Day(entry.StartMs + EventTime.DayMs - 1))
                    .Distinct()
                    .Order(),
            ],
        };
}

/// <summary>
/// The rating from a day on. A configured polynomial or table belongs to the old rating, so a curve is fitted from then on.
/// </summary>
internal sealed record RatingChange
{
    public DateOnly? From { get; init; }

    [Range(0.01, 100_000)]
    public double? RatedKw { get; init; }

    /// <summary>Where the rotor has changed too.</summary>
    [Range(0.1, 500)]
    public double? RotorDiameterM { get; init; }
}

/// <summary>The power curve: at most one kind. With none, a polynomial is fitted to the turbine's own data.</summary>
internal sealed record CurveSettings
{
    /// <summary>Coefficients in kW, from the constant term upwards.</summary>
    public IReadOnlyList<double> Polynomial { get; init; } = [];

    /// <summary>A table of wind speed and power, read into <see cref="Table"/> when the configuration loads.</summary>
    public string? File { get; init; }

    /// <summary>Derives the curve from rated power, diameter and the Cp(λ, β) model.</summary>
    public bool RotorModel { get; init; }

    /// <summary>Not a setting of its own.</summary>
    [JsonInclude]
    public IReadOnlyList<(double WindSpeedMs, double PowerKw)> Table { get; private init; } = [];

    public CurveSettings WithTable(IReadOnlyList<(double WindSpeedMs, double PowerKw)> table) => this with { Table = table };
}
