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
/// <item>A turbine's deviation on a day is the median over its hours of how far it lies from that, less its
/// <see cref="SectorOffsets"/> for each hour's wind.</item>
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
            var deviations = present.ConvertAll(one => DeviationOf(one.Summary, watches[one.Turbine], farmDeg, scratch));
            double[] settled =
            [
                .. present.Zip(deviations, (one, deviation) => watches[one.Turbine].IsSettled ? deviation.Deg : double.NaN),
            ];
            var peers = new Peers(settled, DirectionLimits.TooFarApartDeg);
            foreach (var (index, (turbine, day, finished)) in present.Index())
            {
                var deviation = deviations[index];
                if (finished && !double.IsNaN(deviation.Deg))
                {
                    var others = peers.For(settled[index]);
                    var excessDeg = others.Count >= (isPair ? 1 : 2) ? Angle.Turn(others.Others, deviation.Deg) : double.NaN;
                    watches[turbine].Step(day.Day, day.Headings.WindLessHeadingDeg, deviation, excessDeg);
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

    private static DayDeviation DeviationOf(DaySummary day, DirectionWatch watch, double[] farmDeg, double[] scratch)
    {
        var deviation = new DayDeviation { Deg = double.NaN };
        for (var hour = 0; hour < farmDeg.Length; hour++)
        {
            var turnDeg = day.Headings[hour] - watch.UsualDeg - farmDeg[hour];
            if (!double.IsNaN(turnDeg))
            {
                var sector = Angle.Sector(farmDeg[hour]);
                var leftDeg = Angle.Turn(watch.Sectors[sector], turnDeg);
                deviation.BySector[sector].Add(leftDeg, 1);
                scratch[deviation.Hours++] = leftDeg;
            }
        }

        if (deviation.Hours >= DirectionLimits.LeastHours)
        {
            var hourly = scratch.AsSpan(0, deviation.Hours);
            var medianDeg = Angle.Median(hourly);
            var spreadDeg = Quantile.Of(hourly, 0.75) - Quantile.Of(hourly, 0.25);
            deviation.Deg = spreadDeg <= DirectionLimits.WidestSpreadDeg ? medianDeg : double.NaN;
        }

        return deviation;
    }
}
