using Twin.Core.Compare;
using Twin.Core.Days;
using Twin.Core.Thermal;

namespace Twin.Core.Analyses.Temperatures;

/// <summary>The histories of one turbine's channels. A new day adds to them, and a change to an earlier one has them made anew.</summary>
internal sealed class TurbineHeat(TurbineTwin twin)
{
    private readonly List<(int Day, HeatDay Heat, int FromDay, int HealthyUntilDay)> taken = [];

    /// <summary>By name.</summary>
    public SortedList<string, ChannelHistory> Channels { get; } = new(StringComparer.Ordinal);

    /// <summary>The air's mean temperature on each day, in order.</summary>
    public IEnumerable<DayValue> Air => taken.Select(day => new DayValue(day.Day, day.Heat.Setting.AirC));

    public void Update()
    {
        var days = twin.FinishedDays.Where(day => day.Heat is not null).ToList();
        var stands = days.Count >= taken.Count;
        for (var i = 0; stands && i < taken.Count; i++)
        {
            var epoch = twin.EpochOn(days[i].Day);
            stands =
                ReferenceEquals(days[i].Heat, taken[i].Heat)
                && epoch.FromDay == taken[i].FromDay
                && epoch.HealthyUntilDay == taken[i].HealthyUntilDay;
        }

        if (!stands)
        {
            taken.Clear();
            Channels.Clear();
        }

        foreach (var day in days.Skip(taken.Count))
        {
            Take(day.Day, day.Heat!, twin.EpochOn(day.Day));
        }
    }

    private void Take(int day, HeatDay heat, Epoch epoch)
    {
        taken.Add((day, heat, epoch.FromDay, epoch.HealthyUntilDay));
        foreach (var channel in heat.Channels)
        {
            if (!Channels.TryGetValue(channel.Name, out var history))
            {
                Channels[channel.Name] = history = new ChannelHistory(channel.Name, twin.Settings.Alerts.OverheatingK);
            }

            history.Step(day, channel, hasAir: !float.IsNaN(heat.Setting.AirC), epoch);
        }

        // A dead sensor may send a bad quality, or on change nothing at all. Where most are missing, it is their file or their source.
        if (
            heat.Channels.Length < Channels.Count
            && 2 * heat.Channels.Count(channel => channel.Terms.Hours >= TermSums.LeastHours) > Channels.Count
        )
        {
            foreach (var history in Channels.Values.Where(history => history.Verdicts[^1].Day != day))
            {
                history.Miss(day);
            }
        }
    }
}
