using System.Text.Json.Serialization;
using Twin.Core.Performance;

namespace Twin.Core.Sums;

/// <summary>In kWh. Expected minus actual equals the sum of the losses.</summary>
internal sealed record EnergyReport(double Actual, double Expected, Losses Lost)
{
    /// <summary>It adds up to <see cref="Losses.Curtailed"/>. Null where only the sums are known.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public CurtailedBy? CurtailedBy { get; init; }

    public static EnergyReport Of(in PeriodSums sums) =>
        new(sums.PowerHours > 0 ? sums.ActualKwh : double.NaN, sums.ExpectedHours > 0 ? sums.ExpectedKwh : double.NaN, Losses.Of(sums));
}

/// <summary>An amount by cause, of energy or of money.</summary>
internal sealed record Losses(double Stopped, double Curtailed, double Icing, double Performance)
{
    public static Losses Of(in PeriodSums sums) =>
        sums.ExpectedHours > 0
            ? new(
                sums.LostKwh[(int)TurbineState.Stopped],
                sums.LostKwh[(int)TurbineState.Curtailed],
                sums.LostKwh[(int)TurbineState.Icing],
                sums.PerformanceLostKwh
            )
            : new(double.NaN, double.NaN, double.NaN, double.NaN);

    public double Total() => Stopped + Curtailed + Icing + Performance;

    public Losses Select(Func<double, double> convert) => new(convert(Stopped), convert(Curtailed), convert(Icing), convert(Performance));
}

/// <summary>See <see cref="Uptime"/>.</summary>
/// <param name="Coverage">The share of all the time on which the two rest.</param>
internal sealed record Availability(double Time, double Energy, double Coverage)
{
    /// <summary>
    /// After IEC 61400-26-1: the share of the time that counts in which the turbine was not stopped through a fault of its own.
    /// </summary>
    public double Technical { get; init; }

    /// <summary>What <see cref="Technical"/> rests on, for the totals of several turbines.</summary>
    [JsonIgnore]
    public Downtime Downtime { get; init; }

    public static Availability Of(in PeriodSums sums, Unmeasured unmeasured, Downtime downtime) =>
        new(sums.Uptime.TimeShare, sums.Uptime.EnergyShare, Math.Min(1, sums.Uptime.Hours / (sums.PowerHours + unmeasured.NoPower.Hours)))
        {
            Technical = sums.Uptime.TechnicalShare(downtime),
            Downtime = downtime,
        };
}
