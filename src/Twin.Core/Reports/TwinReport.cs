using Twin.Core.Days;
using Twin.Core.Telemetry;

namespace Twin.Core.Reports;

/// <summary>What the twin is made of, and how far it can be trusted.</summary>
internal sealed record TwinReport
{
    /// <summary>polynomial, table, rotor_model or fitted. Null while there is none.</summary>
    public required string? Curve { get; init; }

    /// <summary>The turbine whose twin it uses, or null. It then has no reference period and no error of its own.</summary>
    public required string? BorrowedFrom { get; init; }

    /// <summary>A fitted curve's coefficients, from the constant term upwards.</summary>
    public required IReadOnlyList<double>? Polynomial { get; init; }

    /// <summary>NaN unless it is configured or full load has been seen.</summary>
    public required double RatedKw { get; init; }

    public required bool RatedEstimated { get; init; }

    public required double CutInMs { get; init; }

    public required double CutOutMs { get; init; }

    public required bool Calibrated { get; init; }

    /// <summary>Whether the reference period is still open, so that past figures may yet change.</summary>
    public required bool Learning { get; init; }

    public required DateTime? ReferenceFrom { get; init; }

    public required DateTime? ReferenceUntil { get; init; }

    public required int ReferenceIntervals { get; init; }

    /// <summary>The corrections in use.</summary>
    public required IReadOnlyList<string> Uses { get; init; }

    /// <summary>On the intervals that it learned from.</summary>
    public required double RmseKw { get; init; }

    /// <summary>On the normal intervals of the days since.</summary>
    public required double RmseSinceKw { get; init; }

    public static TwinReport Of(TurbineTwin twin)
    {
        var model = twin.Model;
        var learned = model.Calibration;
        var epoch = model.Lender is null ? twin.Epochs.LastOrDefault(candidate => candidate.Calibration is not null) : null;
        var since = twin
            .Days.Where(day => epoch is not null && twin.Span.Holds(day.Day) && day.Day > EventTime.Day(epoch.LearnedUntilMs))
            .ToList();
        (string Name, bool Used)[] corrections =
        [
            ("temperature", learned is { KnowsAir: true }),
            ("pressure", learned?.Air.PressureHpa > 0),
            ("humidity", learned?.Air.HumidityPct >= 0),
            ("turbulence", learned?.Turbulence is not null),
            ("direction", learned?.Direction is not null),
            ("vane", learned?.Vane is { IsUsed: true }),
        ];
        return new TwinReport
        {
            Curve = model.CurveKind,
            BorrowedFrom = model.Lender,
            Polynomial = learned?.FittedCurve?.Coefficients,
            RatedKw = model.KnownRatedKw,
            RatedEstimated = model.Settings.RatedKw is null && !double.IsNaN(model.KnownRatedKw),
            CutInMs = model.CutInMs,
            CutOutMs = model.CutOutMs,
            Calibrated = epoch is not null,
            Learning = !twin.Epochs[^1].Plan.Final,
            ReferenceFrom = epoch is null ? null : EventTime.ToUtc(EventTime.StartOfDay(epoch.Plan.StartDay)),
            ReferenceUntil = epoch is null ? null : EventTime.ToUtc(epoch.LearnedUntilMs + EventTime.SlotMs),
            ReferenceIntervals = epoch?.Calibration!.Intervals ?? 0,
            Uses = [.. corrections.Where(correction => correction.Used).Select(correction => correction.Name)],
            RmseKw = epoch?.Calibration!.RmseKw ?? double.NaN,
            RmseSinceKw = Math.Sqrt(since.Sum(day => day.Sums.SquaredErrorKw2) / since.Sum(day => day.Sums.NormalIntervals)),
        };
    }
}
