using Twin.Core.Compare;
using Twin.Core.Days;
using Twin.Core.Directions;
using Twin.Core.Numerics;
using Twin.Core.Sums;
using Twin.Core.Telemetry;

namespace Twin.Core.Farm;

/// <summary>
/// Sets the directions of a farm's turbines against each other, day by day, from the days before only.
/// <list type="number">
/// <item>The farm's direction in an hour is the median of the turbines' headings, each less its usual offset.</item>
/// <item>A turbine's deviation on a day is the median over its hours of how far it lies from that.</item>
/// <item>Its excess is that deviation less the median of the others'. <see cref="DirectionWatch"/> finds the jumps in it.</item>
/// </list>
/// It takes three turbines to say which one jumped. In a farm of two, both get the jump, and in a larger farm a day on which
/// only two ran is passed over. A jump that most of the farm makes at once is put down to the rest.
/// </summary>
internal static class DirectionSurvey
{
    private const int LeastHours = 4;

    // Two neighbours that differ by more than this are not both believed.
    private const double TooFarApartDeg = 5;

    // The middle half of a day's hours lies within this. A nacelle that is stuck, or a sensor that is frozen, has no one offset.
    private const double WidestSpreadDeg = 15;

    public static List<(TurbineTwin Twin, DirectionTrack Track)> Of(IEnumerable<TurbineTwin> farm)
    {
        TurbineTwin[] twins = [.. farm];
        var isPair = twins.Count(twin => twin.Days.Count > 0 && twin.FinishedDays.Any(HasHeading)) == 2;
        var watches = Array.ConvertAll(twins, _ => new DirectionWatch(isPair));
        var peers = new Peers(twins.Length, TooFarApartDeg);
        var deviations = new (double Deg, int Hours)[twins.Length];
        var farmDeg = new double[Distributions.HoursPerDay];
        var scratch = new double[Math.Max(twins.Length, Distributions.HoursPerDay)];
        foreach (var present in FarmDays.Of(twins))
        {
            if (present.Count < 2)
            {
                continue;
            }

            FillFarmDirections(present, watches, farmDeg, scratch);
            peers.Clear();
            foreach (var (turbine, day, _) in present)
            {
                deviations[turbine] = DeviationOf(day, watches[turbine].UsualDeg, farmDeg, scratch);
                peers.Add(turbine, deviations[turbine].Deg, watches[turbine].IsSettled);
            }

            foreach (var (turbine, day, finished) in present)
            {
                var (deviationDeg, hours) = deviations[turbine];
                if (finished && !double.IsNaN(deviationDeg))
                {
                    var others = peers.For(turbine);
                    var excessDeg = others.Count >= (isPair ? 1 : 2) ? Angle.Turn(others.Others, deviationDeg) : double.NaN;
                    watches[turbine].Step(day.Day, day.Headings.WindLessHeadingDeg, deviationDeg, excessDeg, hours);
                }
            }
        }

        return [.. twins.Zip(watches, (twin, watch) => (twin, watch.Finish()))];
    }

    private static bool HasHeading(DaySummary day) =>
        Enumerable.Range(0, Distributions.HoursPerDay).Any(hour => !double.IsNaN(day.Headings[hour]));

    private static void FillFarmDirections(List<TurbineDay> present, DirectionWatch[] watches, double[] farmDeg, double[] scratch)
    {
        for (var hour = 0; hour < farmDeg.Length; hour++)
        {
            var count = 0;
            foreach (var (turbine, day, _) in present)
            {
                scratch[count] = day.Headings[hour] - watches[turbine].UsualDeg;
                count += double.IsNaN(scratch[count]) ? 0 : 1;
            }

            farmDeg[hour] = count < 2 ? double.NaN : Angle.Median(scratch.AsSpan(0, count));
        }
    }

    private static (double Deg, int Hours) DeviationOf(DaySummary day, double usualDeg, double[] farmDeg, double[] scratch)
    {
        var count = 0;
        for (var hour = 0; hour < farmDeg.Length; hour++)
        {
            scratch[count] = day.Headings[hour] - usualDeg - farmDeg[hour];
            count += double.IsNaN(scratch[count]) ? 0 : 1;
        }

        if (count < LeastHours)
        {
            return (double.NaN, count);
        }

        var hourly = scratch.AsSpan(0, count);
        var medianDeg = Angle.Median(hourly);
        var spreadDeg = Quantile.Of(hourly, 0.75) - Quantile.Of(hourly, 0.25);
        return (spreadDeg <= WidestSpreadDeg ? medianDeg : double.NaN, count);
    }
}
