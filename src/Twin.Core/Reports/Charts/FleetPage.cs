using Twin.Core.Alerts;
using Twin.Core.Days;
using Twin.Core.Farm;
using Twin.Core.Numerics;
using Twin.Core.Sums;
using Twin.Core.Telemetry;

namespace Twin.Core.Reports.Charts;

/// <summary>One line of the fleet's ranking.</summary>
/// <param name="Newest">The start of the interval that <paramref name="Latest"/> describes.</param>
/// <param name="Alerts">Those that are open, the most urgent first.</param>
internal sealed record RankedTurbine(
    string Farm,
    string Turbine,
    DateTime Newest,
    LatestInterval Latest,
    RangeTotals Totals,
    IReadOnlyList<TurbineAlert> Alerts
);

/// <summary>All that the overview shows, in the console and in the HTML report.</summary>
/// <param name="NeedAttention">Turbines with an open alert.</param>
/// <param name="Matching">Turbines that the search finds, of which <paramref name="Ranking"/> holds the first.</param>
internal sealed record FleetPage(
    ShownRange Range,
    int Turbines,
    int NeedAttention,
    int OpenAlerts,
    int Unacknowledged,
    RangeTotals Totals,
    Series Bars,
    int Matching,
    IReadOnlyList<RankedTurbine> Ranking
)
{
    /// <summary>Takes one turbine at a time from its daily sums, so that the service can let go of its engine in between.</summary>
    internal sealed class Builder(DayRange dates, Coverage coverage, int turbines)
    {
        private readonly Timeline timeline = new(dates, coverage, turbines, Timeline.MostBars);
        private readonly List<RankedTurbine> rows = [];
        private PeriodSums all;

        public void Add(FarmTwin farm, TurbineTwin twin, IEnumerable<TurbineAlert> alerts)
        {
            var period = Period.AtSiteOf(twin, dates);
            var sums = twin.Stops.SumsIn(period);
            all.Add(sums);
            timeline.Add(twin);
            rows.Add(
                new RankedTurbine(
                    twin.Id.Farm,
                    twin.Id.Turbine,
                    EventTime.ToUtc(Coverage.Of(twin).NewestMs),
                    twin.Days[twin.Span.LastIndex].Latest,
                    RangeTotals.Of(sums, farm, twin, period),
                    [.. TurbineAlert.ByUrgency(alerts.Where(listed => listed.Alert.Cleared is null))]
                )
            );
        }

        /// <summary>Ranks by the worst open alert, then by what the open alerts have cost, then by the energy lost in the range.</summary>
        /// <param name="search">Part of a farm's or a turbine's name. It narrows the ranking, and not the totals.</param>
        public FleetPage Build(string search, int mostRanked)
        {
            var matching = rows.FindAll(row => $"{row.Farm}/{row.Turbine}".Contains(search, StringComparison.OrdinalIgnoreCase));
            var ranking = matching
                .OrderByDescending(row => row.Alerts.Max(listed => (Severity?)listed.Alert.Severity))
                .ThenByDescending(row => row.Alerts.Sum(listed => OrZero(listed.Alert.LostKwh)))
                .ThenByDescending(row => row.Totals.EnergyKwh.Lost.Total());
            var open = rows.SelectMany(row => row.Alerts).ToList();
            return new FleetPage(
                coverage.Showing(dates),
                rows.Count,
                rows.Count(row => row.Alerts.Count > 0),
                open.Count,
                open.Count(listed => listed.Acknowledged is null),
                Totals(),
                timeline.ToSeries(Timeline.Balance),
                matching.Count,
                [.. ranking.Take(mostRanked)]
            );
        }

        private static double OrZero(double value) => double.IsNaN(value) ? 0 : value;

        private RangeTotals Totals()
        {
            var unmeasured = rows.Aggregate(default(Unmeasured), (sum, row) => sum + row.Totals.Unmeasured);
            var downtime = rows.Aggregate(default(Downtime), (sum, row) => sum + row.Totals.Availability.Downtime);
            var active = rows.Select(row => row.Totals).Where(totals => totals.Hours > 0).ToList();
            if (active.Count == 0 || active.Exists(totals => totals.LostRevenue is null || totals.Currency != active[0].Currency))
            {
                return RangeTotals.Of(all, unmeasured, downtime, null, "");
            }

            double Sum(Func<Losses, double> cause) => active.Sum(totals => OrZero(cause(totals.LostRevenue!)));
            return RangeTotals.Of(
                all,
                unmeasured,
                downtime,
                new Losses(Sum(lost => lost.Stopped), Sum(lost => lost.Curtailed), Sum(lost => lost.Icing), Sum(lost => lost.Performance)),
                active[0].Currency
            );
        }
    }
}
