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
    public static List<(TurbineTwin Twin, DirectionTrack Track)> Of(IEnumerable<TurbineTwin> farm)
    {
        TurbineTwin[] twins = [.. farm];
        var isPair = twins.Count(twin => twin.Days.Count > 0 && twin.FinishedDays.Any(HasHeading)) == 2;
        var watches = Array.ConvertAll(twins, _ => new DirectionWatch(isPair));
        var farmDeg = new double[Distributions.HoursPerDay];
        var scratch = new double[Math.Max(twins.Length, Distributions.HoursPerDay)];
        foreach (var present in FarmDays.Of(twins))
        {
            if (present.Count < 2)
            {
                continue;
            }

            FillFarmDirections(present, watches, farmDeg, scratch);
            var deviations = present.ConvertAll(one => DeviationOf(one.Summary, watches[one.Turbine].UsualDeg, farmDeg, scratch));
            double[] settled =
            [
                .. present.Zip(deviations, (one, deviation) => watches[one.Turbine].IsSettled ? deviation.Deg : double.NaN),
            ];
            var peers = new Peers(settled, DirectionLimits.TooFarApartDeg);
            foreach (var (index, (turbine, day, finished)) in present.Index())
            {
                var (deviationDeg, hours) = deviations[index];
                if (finished && !double.IsNaN(deviationDeg))
                {
                    var others = peers.For(settled[index]);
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

        if (count < DirectionLimits.LeastHours)
        {
            return (double.NaN, count);
        }

        var hourly = scratch.AsSpan(0, count);
        var medianDeg = Angle.Median(hourly);
        var spreadDeg = Quantile.Of(hourly, 0.75) - Quantile.Of(hourly, 0.25);
        return (spreadDeg <= DirectionLimits.WidestSpreadDeg ? medianDeg : double.NaN, count);
    }
}
