using Twin.Core.Analyses.Comparisons;
using Twin.Core.Analyses.Shifts;
using Twin.Core.Days;
using Twin.Core.Farm;
using Twin.Core.RollUps;
using Twin.Core.Settings;
using Twin.Core.Telemetry;

namespace Twin.Benchmarks.Accuracy;

/// <summary>A real farm on which faults can be planted.</summary>
internal sealed class RealFarm
{
    private readonly TurbineSettings settings;
    private readonly Dictionary<TurbineId, Dictionary<int, Interval[]>> days = [];

    public RealFarm(SampleSet samples, TurbineSettings settings)
    {
        this.settings = settings;
        Untouched = SampleSet.Analyze(samples, settings);
        foreach (var turbine in samples.Where(pair => !pair.Sample.IsOnlyChannels).GroupBy(pair => pair.Turbine, pair => pair.Sample))
        {
            var packed = new PackedSamples();
            turbine.ToList().ForEach(sample => packed.Add(sample));
            var intervals = packed.ToIntervals();
            days[turbine.Key] = packed.Days.ToDictionary(day => day, day => intervals.Day(day).ToArray());
        }
    }

    public delegate void Fault(ref Interval interval);

    /// <summary>With every analysis.</summary>
    public FarmTwin Untouched { get; }

    /// <summary>The farm as it stood at the end of a day. It looks only for drops and drifts, which is much quicker.</summary>
    public FarmTwin Until(int lastDay)
    {
        var farm = new FarmTwin(Untouched.Name, [new ShiftAnalysis(new Neighbours())]);
        days.Keys.ToList().ForEach(turbine => farm.Add(Twin(turbine, lastDay, int.MaxValue, null)));
        farm.Judge();
        return farm;
    }

    /// <summary>The turbine's twin with a reference period that ends before that day.</summary>
    public TurbineTwin LearnedUntil(TurbineId turbine, int day)
    {
        var until = DateOnly.FromDateTime(EventTime.ToUtc(EventTime.StartOfDay(day)));
        var twin = TwinOf(turbine, settings with { ReferenceUntil = until }, days[turbine]);
        twin.Follow(Untouched.Turbines.Single(one => one.Id == turbine).Directions);
        return twin;
    }

    /// <summary>One turbine until the end of a day, with a fault from an earlier one.</summary>
    public TurbineTwin Twin(TurbineId turbine, int lastDay, int onsetDay, Fault? fault)
    {
        // A day is judged once the next has begun.
        var kept = days[turbine].Where(day => day.Key <= lastDay + 1).ToDictionary();
        foreach (var day in kept.Keys.Where(day => day >= onsetDay).ToList())
        {
            kept[day] = [.. kept[day]];
            foreach (ref var interval in kept[day].AsSpan())
            {
                fault?.Invoke(ref interval);
            }
        }

        return TwinOf(turbine, settings, kept);
    }

    /// <summary>Takes a share of the power below rated.</summary>
    public Fault Loss(double share) =>
        (ref interval) =>
        {
            if (interval[Signal.PowerKw] > 0 && interval[Signal.PowerKw] < 0.97 * settings.RatedKw)
            {
                interval[Signal.PowerKw] *= 1 - share;
            }
        };

    public static Fault AnemometerStep(double share) =>
        (ref interval) =>
        {
            interval[Signal.WindSpeedMs] *= 1 + share;
            interval[Signal.WindSpeedStdMs] *= 1 + share;
        };

    private static TurbineTwin TwinOf(TurbineId turbine, TurbineSettings settings, Dictionary<int, Interval[]> days)
    {
        var twin = new TurbineTwin(turbine, settings, new Source(days));
        twin.Update(days.Keys.ToDictionary(day => day, EventTime.StartOfDay));
        return twin;
    }

    private sealed class Source(Dictionary<int, Interval[]> days) : IIntervalSource
    {
        public ReadOnlySpan<Interval> Day(int day) => days.GetValueOrDefault(day);
    }
}
