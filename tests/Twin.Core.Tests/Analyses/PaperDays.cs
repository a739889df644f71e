using Twin.Core.Alerts;
using Twin.Core.Analyses.Comparisons;
using Twin.Core.Days;
using Twin.Core.Sums;
using Twin.Core.Telemetry;

namespace Twin.Core.Tests.Analyses;

/// <summary>Turbines that consist of nothing but the days that a test gives them.</summary>
internal static class PaperDays
{
    public const int FirstDay = 100;

    /// <summary>Each day has a weight of 1. The turbine has one more, which is still filling.</summary>
    /// <param name="logRatio">Of actual over expected energy, by the day's index.</param>
    /// <param name="change">Gives a day, by its index, whatever else it needs.</param>
    public static TurbineTwin Turbine(int days, Func<int, double> logRatio, Action<int, DaySummary>? change = null)
    {
        var twin = new TurbineTwin(new TurbineId("paper", "T"), PaperTurbine.Datasheet, new NoIntervals());
        twin.Restore(Enumerable.Range(0, days + 1).Select(DayAt), []);
        return twin;

        DaySummary DayAt(int index)
        {
            const double expectedKwh = 12 * 0.28 * 2000;
            var day = new DaySummary(FirstDay + index)
            {
                Sums = new PeriodSums
                {
                    PartialHours = 12,
                    PartialExpectedKwh = expectedKwh,
                    PartialActualKwh = Math.Exp(logRatio(index)) * expectedKwh,
                },
            };
            change?.Invoke(index, day);
            return day;
        }
    }

    /// <summary>The first turbine's days before the index, and from it on.</summary>
    /// <param name="shifts">The alerts of the farm's last turbine.</param>
    public static BeforeAndAfter Sides(int index, TurbineTwin[] farm, params Alert[] shifts)
    {
        var neighbours = new Neighbours();
        neighbours.Search(farm);
        neighbours.SetShifts(farm[^1], shifts);
        return BeforeAndAfter.OfFault(farm[0], neighbours, FirstDay + index, DayRange.All with { FirstDay = FirstDay + index });
    }

    private sealed class NoIntervals : IIntervalSource
    {
        public ReadOnlySpan<Interval> Day(int day) => [];
    }
}
