using Twin.Core.Days;
using Twin.Core.Sums;
using Twin.Core.Telemetry;
using Twin.Core.Yaw;

namespace Twin.Core.Reports;

/// <summary>Yaw over the whole record. With no nacelle position and no wind direction, its figures are NaN.</summary>
internal sealed record YawReport
{
    public required double Moves { get; init; }

    /// <summary>From means this is a lower bound: they hide moves back and forth.</summary>
    public required double TravelDeg { get; init; }

    public required double EnergyKwh { get; init; }

    public required double KineticJ { get; init; }

    /// <summary>The source of most of the record.</summary>
    public required YawSource? Source { get; init; }

    public required double ShareOfProductionPct { get; init; }

    /// <summary>
    /// What the rotor loses by pointing off the wind, by the twin's fit to the vane. It is an estimate, and NaN with no vane.
    /// </summary>
    public required double ErrorLossKwh { get; init; }

    public required double ErrorLossPct { get; init; }

    public required double DriveKw { get; init; }

    public required bool DriveAssumed { get; init; }

    public required double InertiaKgM2 { get; init; }

    public required Phases PhasesKwh { get; init; }

    public required IReadOnlyList<Sector> Sectors { get; init; }

    public required IReadOnlyList<StayClass> Stays { get; init; }

    public required IReadOnlyList<SizeClass> MoveSizes { get; init; }

    public required IReadOnlyList<Month> Months { get; init; }

    public required YawRegressions? Regressions { get; init; }

    public static YawReport Of(TurbineTwin twin, PeriodSums sums, Distributions spread)
    {
        var drive = twin.Drive;
        var source = new[] { YawSource.Measured, YawSource.IntervalMeans, YawSource.WindDirection }.MaxBy(kind =>
            sums.YawSourceHours[(int)kind]
        );
        var known = sums.YawSourceHours[(int)source] > 0;
        var (moves, travelDeg) = known ? (sums.YawMoves, sums.YawTravelDeg) : (double.NaN, double.NaN);
        var energy = drive.Energy(moves, travelDeg);
        var days = twin
            .Days.Where(day => day.Sums.YawSourceHours[(int)YawSource.None] < day.Sums.Hours)
            .Select(day => (Summary: day, Kinetics: drive.Kinetics(day.Sums.YawTurningIntervals, day.Sums.YawTravelDeg)))
            .ToList();
        return new YawReport
        {
            Moves = moves,
            TravelDeg = travelDeg,
            EnergyKwh = energy.TotalKwh,
            KineticJ = known ? days.Sum(day => day.Kinetics.EnergyJ) : double.NaN,
            Source = known ? source : null,
            ShareOfProductionPct = Share(energy.TotalKwh, sums.ActualKwh),
            ErrorLossKwh = sums.YawErrorLossKwh,
            ErrorLossPct = Share(sums.YawErrorLossKwh, sums.ActualKwh),
            DriveKw = drive.PowerKw,
            DriveAssumed = twin.Settings.Yaw.DriveKw is null,
            InertiaKgM2 = drive.InertiaKgM2,
            PhasesKwh = new Phases(energy.StartKwh, energy.RunKwh, energy.BrakeKwh),
            Sectors =
            [
                .. Enumerable
                    .Range(0, known ? Angle.Sectors : 0)
                    .Select(i => new Sector(
                        i * Angle.SectorWidthDeg,
                        Rounded(spread.SectorHours[i]),
                        spread.SectorStays[i],
                        Rounded(spread.SectorHours[i] / spread.SectorStays[i])
                    )),
            ],
            Stays =
            [
                .. Enumerable
                    .Range(0, known ? Distributions.StayFromHours.Length : 0)
                    .Select(i => new StayClass(Distributions.StayFromHours[i], spread.StayLengths[i])),
            ],
            MoveSizes =
            [
                .. Enumerable
                    .Range(0, known ? Telemetry.MoveSizes.Classes : 0)
                    .Select(i => new SizeClass(Telemetry.MoveSizes.FromDeg[i], spread.Moves[i])),
            ],
            Months =
            [
                .. days.GroupBy(day => MonthOf(day.Summary.Day))
                    .Select(month =>
                    {
                        var (monthMoves, monthDeg) = (
                            month.Sum(day => day.Summary.Sums.YawMoves),
                            month.Sum(day => day.Summary.Sums.YawTravelDeg)
                        );
                        var used = drive.Energy(monthMoves, monthDeg);
                        return new Month(
                            $"{month.Key.Year:0000}-{month.Key.Month:00}",
                            monthMoves,
                            monthDeg,
                            used.TotalKwh,
                            new Phases(used.StartKwh, used.RunKwh, used.BrakeKwh),
                            month.Sum(day => day.Kinetics.EnergyJ),
                            month.Sum(day => day.Kinetics.PowerW),
                            Share(used.TotalKwh, month.Sum(day => day.Summary.Sums.ActualKwh))
                        );
                    }),
            ],
            Regressions = known ? YawRegressions.Fit([.. days.Select(day => day.Kinetics)]) : null,
        };
    }

    /// <summary>Histograms are summed in single precision, whose last digits are noise.</summary>
    public static double Rounded(float hours) => Math.Round(hours, 2);

    private static double Share(double kwh, double producedKwh) => producedKwh > 0 ? 100 * kwh / producedKwh : double.NaN;

    private static (int Year, int Month) MonthOf(int day) =>
        EventTime.ToUtc(EventTime.StartOfDay(day)) is var date ? (date.Year, date.Month) : default;

    internal sealed record Phases(double Start, double Run, double Brake);

    internal sealed record Sector(double FromDeg, double Hours, double Stays, double MeanStayHours);

    internal sealed record StayClass(double FromHours, double Stays);

    internal sealed record SizeClass(double FromDeg, double Moves);

    /// <param name="KineticW">The sum of its days' kinetic power.</param>
    internal sealed record Month(
        string Period,
        double Moves,
        double TravelDeg,
        double EnergyKwh,
        Phases PhasesKwh,
        double KineticJ,
        double KineticW,
        double ShareOfProductionPct
    );
}
