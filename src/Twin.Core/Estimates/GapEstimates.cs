using Twin.Core.Days;
using Twin.Core.Numerics;
using Twin.Core.Stops;
using Twin.Core.Sums;
using Twin.Core.Telemetry;

namespace Twin.Core.Estimates;

/// <summary>
/// Estimates what a farm's turbines should have made while that could not be measured, hour by hour.
/// <list type="number">
/// <item>A turbine's load is what its twin expects from its own wind, over its rating. So a neighbour's stop does not lower it.</item>
/// <item>Its scale is Σ expected kW / Σ mean load of the others, over all earlier days. It starts from the rating.</item>
/// <item>An hour's estimate is its own expectation if its wind is known for part of the hour, and otherwise scale × mean load of
/// the others.</item>
/// <item>A logged stop takes the median load in place of the mean. Its loss may be claimed from someone, so one neighbour's odd
/// anemometer must not move it.</item>
/// </list>
/// One scale serves all directions, so hours in or out of a wake are off by more than days are. A turbine counts as
/// silent from its own first interval to the farm's last. Its strays count for nothing.
/// </summary>
internal sealed class GapEstimates
{
    // The rating weighs as much as this many hours at full load.
    private const double RatingWeight = 3;

    // Sums of single precision fall this far short of a whole.
    private const double LeastHours = 1e-4;

    private List<Member> members = [];
    private Dictionary<TurbineTwin, Member> byTwin = [];

    // Worked out when first asked for, so that a report of every turbine goes through the farm once.
    private LastDayLoads? lastDay;

    /// <summary>The farm's last day, which is still filling, as of the last <see cref="Settle"/>.</summary>
    public int LastDay { get; private set; }

    /// <summary>Goes through the days before the farm's last. To be called whenever one of those has changed.</summary>
    public void Settle(IEnumerable<TurbineTwin> farm)
    {
        var before = byTwin;
        members = [.. farm.Where(twin => twin.Days.Count > 0).Select(twin => new Member(twin))];
        byTwin = members.ToDictionary(member => member.Twin);
        LastDay = members.Select(member => member.Twin.Span.LastDay).DefaultIfEmpty().Max();
        ForgetLastDay();
        for (var day = members.Select(member => member.Twin.Span.FirstDay).DefaultIfEmpty().Min(); day < LastDay; day++)
        {
            var loads = LoadsOn(day);
            foreach (var member in members)
            {
                member.Finish(day, loads);
            }
        }

        foreach (var member in members)
        {
            var changed = member.Finished.ToHashSet();
            changed.SymmetricExceptWith(before.GetValueOrDefault(member.Twin)?.Finished ?? []);
            member.ChangedFromDay = changed.Min(finished => (int?)EventTime.Day(finished.FromMs));
        }
    }

    /// <summary>The first day on which the last <see cref="Settle"/> changed what is unmeasured of the turbine, if any.</summary>
    public int? ChangedFromDay(TurbineTwin twin) => byTwin.GetValueOrDefault(twin)?.ChangedFromDay;

    /// <summary>To be called whenever the farm's last day has changed.</summary>
    public void ForgetLastDay() => lastDay = null;

    /// <summary>With the farm's last day as it stands now.</summary>
    public Unmeasured Of(TurbineTwin twin, Period period)
    {
        Unmeasured total = default;
        if (!byTwin.TryGetValue(twin, out var member) || twin.Days.Count == 0)
        {
            return total;
        }

        var unfinished = period.UtcDays.Holds(LastDay) ? member.Estimate(LastDay, UntilMs(twin), OnLastDay().Loads) : [];
        foreach (var (fromMs, unmeasured) in member.Finished.Concat(unfinished))
        {
            if (period.Holds(fromMs))
            {
                total += unmeasured;
            }
        }

        return total;
    }

    /// <summary>What the turbine should have made in the part of a stretch whose loss is not measured.</summary>
    public Estimate Of(TurbineTwin twin, Stretch stretch)
    {
        if (stretch.UnmeasuredHours == 0)
        {
            return default;
        }

        var day = EventTime.Day(stretch.FromMs);
        var hour = (int)(stretch.FromMs % EventTime.DayMs / EventTime.HourMs);
        var expectedKw = double.NaN;
        if (byTwin.TryGetValue(twin, out var member))
        {
            expectedKw = day == LastDay ? member.HourlyKw(day, OnLastDay().Loads)[hour] : member.FinishedKw(day, hour);
        }

        var estimatedHours = double.IsNaN(expectedKw) ? 0 : stretch.UnmeasuredHours;
        return Estimate.Of(stretch.UnmeasuredHours, estimatedHours, estimatedHours * expectedKw);
    }

    /// <summary>
    /// How far the turbine's record reaches: to the farm's last interval, if it is silent. Turbines do not report in the same second,
    /// so one that is only a little behind the others is not.
    /// </summary>
    public long UntilMs(TurbineTwin twin)
    {
        var farmEndMs = OnLastDay().EndMs;
        return farmEndMs - twin.EndMs > twin.Settings.Alerts.NoDataMs ? farmEndMs : twin.EndMs;
    }

    private LastDayLoads OnLastDay() =>
        lastDay ??= new LastDayLoads(members.Select(member => member.Twin.EndMs).DefaultIfEmpty().Max(), LoadsOn(LastDay));

    private FarmLoads LoadsOn(int day)
    {
        var loads = new FarmLoads();
        foreach (var member in members)
        {
            if (member.SummaryOn(day) is { } summary)
            {
                loads.Add(summary.Spread, member.Twin.RatedKwOn(day));
            }
        }

        return loads;
    }

    private sealed record LastDayLoads(long EndMs, FarmLoads Loads);

    private sealed class Member(TurbineTwin twin)
    {
        // The estimates of the days in Finished, which the timeline asks for.
        private readonly Dictionary<int, Distributions.ByHour> finishedKw = [];
        private double ownKw;
        private double othersLoad;

        public TurbineTwin Twin => twin;

        /// <summary>What <see cref="Estimate"/> gave for the days before the farm's last.</summary>
        public List<(long FromMs, Unmeasured Unmeasured)> Finished { get; } = [];

        public int? ChangedFromDay { get; set; }

        public DaySummary? SummaryOn(int day) => twin.Span.Holds(day) ? twin.SummaryOn(day) : null;

        public void Finish(int day, FarmLoads loads)
        {
            var unmeasured = Estimate(day, long.MaxValue, loads);
            if (unmeasured.Length > 0)
            {
                Finished.AddRange(unmeasured);
                finishedKw[day] = HourlyKw(day, loads);
            }

            var summary = SummaryOn(day);
            var ratedKw = twin.RatedKwOn(day);
            var spread = summary?.Spread ?? default;
            for (var hour = 0; hour < Distributions.HoursPerDay && summary is not null; hour++)
            {
                var expectedKw = spread.ExpectedKwIn(hour);
                if (loads.Mean(hour).Weight > 1 && !double.IsNaN(expectedKw / ratedKw))
                {
                    var others = loads.Mean(hour);
                    others.Add(expectedKw / ratedKw, -1);
                    ownKw += expectedKw;
                    othersLoad += others.Value;
                }
            }
        }

        /// <summary>For the day, or for each side of the site's midnight in it. Empty where nothing is unmeasured.</summary>
        public (long FromMs, Unmeasured Unmeasured)[] Estimate(int day, long endMs, FarmLoads loads)
        {
            var summary = SummaryOn(day);
            var startMs = EventTime.StartOfDay(day);
            var fromMs = Math.Max(startMs, twin.Days[twin.Span.FirstIndex].Received.FirstMs);
            var untilMs = Math.Min(EventTime.StartOfDay(day + 1), endMs);
            var silentHours = HoursBetween(fromMs, untilMs) - (summary?.Sums.PowerHours ?? 0);
            var blindHours = summary is null ? 0 : summary.Sums.PowerHours - summary.Sums.ExpectedHours;
            if (silentHours < LeastHours && blindHours < LeastHours)
            {
                return [];
            }

            if (twin.Calendar.CutIn(day) is not { } cutMs)
            {
                return [(startMs, Between(startMs, long.MaxValue, summary?.Sums ?? default, silentHours))];
            }

            // A coarse mean may reach past the cut, so the sides share the day's silence and never have more between them.
            var before = summary?.Parts[0].Sums ?? default;
            var after = summary?.Parts[1].Sums ?? default;
            var silentBefore = Math.Max(0, Math.Min(silentHours, HoursBetween(fromMs, Math.Min(cutMs, untilMs)) - before.PowerHours));
            return
            [
                (startMs, Between(startMs, cutMs, before, silentBefore)),
                (cutMs, Between(cutMs, long.MaxValue, after, silentHours - silentBefore)),
            ];

            Unmeasured Between(long sideFromMs, long sideUntilMs, in PeriodSums sums, double sideSilentHours)
            {
                var ratedKw = twin.RatedKwOn(day);
                var spread = summary?.Spread ?? default;
                Share silent = default;
                Share blind = default;
                for (var hour = 0; hour < Distributions.HoursPerDay; hour++)
                {
                    var hourMs = startMs + (hour * EventTime.HourMs);
                    var shareOnSide = OfHour(hourMs, sideFromMs, sideUntilMs);
                    var expectedKw = ExpectedKw(spread.ExpectedKwIn(hour), loads.Mean(hour).Value, ratedKw);
                    silent.Add(shareOnSide * (OfHour(hourMs, fromMs, untilMs) - spread.PowerHours[hour]), expectedKw);
                    blind.Add(shareOnSide * spread.NoExpectationHours[hour], expectedKw);
                }

                return new Unmeasured(
                    silent.Over(sideSilentHours),
                    blind.Over(sums.PowerHours - sums.ExpectedHours),
                    sums.NoExpectationKwh,
                    sums.FrozenKwh
                );
            }
        }

        /// <summary>NaN for an hour with no estimate.</summary>
        public Distributions.ByHour HourlyKw(int day, FarmLoads loads)
        {
            var ratedKw = twin.RatedKwOn(day);
            var spread = SummaryOn(day)?.Spread ?? default;
            Distributions.ByHour hourly = default;
            for (var hour = 0; hour < Distributions.HoursPerDay; hour++)
            {
                hourly[hour] = (float)ExpectedKw(spread.ExpectedKwIn(hour), loads.Median(hour), ratedKw);
            }

            return hourly;
        }

        public double FinishedKw(int day, int hour) => finishedKw.TryGetValue(day, out var hourly) ? hourly[hour] : double.NaN;

        private static double HoursBetween(long fromMs, long untilMs) => Math.Max(0, (double)(untilMs - fromMs) / EventTime.HourMs);

        private static double OfHour(long hourMs, long fromMs, long untilMs) =>
            HoursBetween(Math.Max(fromMs, hourMs), Math.Min(untilMs, hourMs + EventTime.HourMs));

        private double ExpectedKw(double byOwnWindKw, double loadOfOthers, double ratedKw)
        {
            var scaleKw = (ownKw + (RatingWeight * ratedKw)) / (othersLoad + RatingWeight);
            return double.IsNaN(byOwnWindKw) ? Math.Min(ratedKw, scaleKw * loadOfOthers) : byOwnWindKw;
        }
    }

    /// <summary>Says when in the day its unmeasured time lies. The day's sums say exactly how long that is.</summary>
    private struct Share
    {
        private double hours;
        private WeightedMean expectedKw;

        public void Add(double inHour, double kw)
        {
            if (inHour >= LeastHours)
            {
                hours += inHour;
                expectedKw.Add(kw, inHour);
            }
        }

        public readonly Estimate Over(double totalHours)
        {
            if (totalHours < LeastHours)
            {
                return default;
            }

            var estimatedHours = hours > 0 ? totalHours * expectedKw.Weight / hours : 0;
            return Estimate.Of(totalHours, estimatedHours, estimatedHours * expectedKw.Value);
        }
    }
}
