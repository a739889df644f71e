using Twin.Core.Analyses.Comparisons;
using Twin.Core.Compare;
using Twin.Core.Days;

namespace Twin.Core.Analyses.Shifts;

/// <summary>
/// Walks through a farm's days and sets each turbine against its <see cref="Peers"/>. Whether a turbine counts among them
/// follows from its verdicts so far, so the table is made one day at a time.
/// </summary>
internal static class FarmComparison
{
    public static void Run(IReadOnlyList<TurbineTwin> twins, IReadOnlyList<ShiftWatch> watches, Neighbours neighbours)
    {
        var indexes = twins.Index().ToDictionary(one => one.Item, one => one.Index);
        int[][] closest = [.. twins.Select(twin => neighbours.Of(twin).Select(other => indexes[other]).ToArray())];
        var days = new ObservedDay?[twins.Count];
        var ratios = new double[twins.Count];
        foreach (var present in FarmDays.Of(twins))
        {
            foreach (var one in present)
            {
                (days[one.Turbine], ratios[one.Turbine]) = watches[one.Turbine].Open(one.Summary);
            }

            var peers = new Peers(present.Select(one => ratios[one.Turbine]), ShiftLimits.RatiosTooFarApart);
            foreach (var one in present.Where(one => one.Finished))
            {
                watches[one.Turbine].Judge(peers.For(ratios[one.Turbine]), Array.ConvertAll(closest[one.Turbine], other => days[other]));
            }

            present.ForEach(one => days[one.Turbine] = null);
        }
    }
}
