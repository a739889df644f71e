using Twin.Core.Compare;
using Twin.Core.Days;

namespace Twin.Core.Analyses.Shifts;

/// <summary>
/// Walks through a farm's days and sets each turbine against the median of the others, which share its weather.
/// Turbines under an alert do not count for the rest.
/// </summary>
internal static class FarmComparison
{
    public static void Run(IReadOnlyList<TurbineTwin> twins, IReadOnlyList<ShiftWatch> watches)
    {
        var performance = new Peers(twins.Count, tooFarApart: 0.08);
        var wind = new Peers(twins.Count, tooFarApart: 0.04);
        foreach (var present in FarmDays.Of(twins))
        {
            performance.Clear();
            wind.Clear();
            foreach (var (turbine, day, _) in present)
            {
                var (ratio, speed) = watches[turbine].Open(day);
                performance.Add(turbine, ratio, watches[turbine].Trusted);
                wind.Add(turbine, speed, watches[turbine].Trusted);
            }

            foreach (var (turbine, _, finished) in present)
            {
                if (finished)
                {
                    watches[turbine].Judge(performance.For(turbine), wind.For(turbine));
                }
            }
        }
    }
}
