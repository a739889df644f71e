using Twin.Core.Compare;
using Twin.Core.Days;

namespace Twin.Core.Analyses.Shifts;

/// <summary>
/// Walks through a farm's days and sets each turbine against its <see cref="Peers"/>. Whether a turbine counts among them
/// follows from its verdicts so far, so the table is made one day at a time.
/// </summary>
internal static class FarmComparison
{
    public static void Run(IReadOnlyList<TurbineTwin> twins, IReadOnlyList<ShiftWatch> watches)
    {
        foreach (var present in FarmDays.Of(twins))
        {
            var offered = present.ConvertAll(one => watches[one.Turbine].Open(one.Summary));
            var ratios = new Peers(offered.Select(one => one.Ratio), ShiftLimits.RatiosTooFarApart);
            var winds = new Peers(offered.Select(one => one.Wind), ShiftLimits.WindsTooFarApart);
            foreach (var (one, (ratio, wind)) in present.Zip(offered))
            {
                if (one.Finished)
                {
                    watches[one.Turbine].Judge(ratios.For(ratio), winds.For(wind));
                }
            }
        }
    }
}
