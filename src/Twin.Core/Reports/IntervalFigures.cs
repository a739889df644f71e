using Twin.Core.Performance;
using Twin.Core.Telemetry;
using Twin.Core.Yaw;

namespace Twin.Core.Reports;

/// <summary>The numbers that are given for each interval, in a file and in InfluxDB alike.</summary>
internal static class IntervalFigures
{
    public static IReadOnlyList<string> Names { get; } =
    [
        .. Signals.All.Select(signal => signal.Name()),
        "curve_kw",
        "expected_kw",
        "deviation_pct",
        "duration_s",
        "yaw_moves",
        "yaw_travel_deg",
        "power_coefficient",
        "tip_speed_ratio",
        "thrust_kn",
    ];

    /// <summary>Fills in a value for each of <see cref="Names"/>, or NaN.</summary>
    public static void Fill(in AssessedInterval row, Span<double> values)
    {
        ((ReadOnlySpan<double>)row.Received).CopyTo(values);
        var yawKnown = row.YawSource != YawSource.None;
        ReadOnlySpan<double> derived =
        [
            row.CurveKw,
            row.ExpectedKw,
            row.DeviationPct,
            row.Interval.DurationS,
            yawKnown ? row.YawMoves : double.NaN,
            yawKnown ? row.YawTravelDeg : double.NaN,
            row.Rotor.PowerCoefficient,
            row.Rotor.TipSpeedRatio,
            row.Rotor.ThrustKn,
        ];
        derived.CopyTo(values[Signals.Count..]);
    }
}
