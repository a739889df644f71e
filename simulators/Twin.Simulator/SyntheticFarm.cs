using Twin.Core;
using Twin.Core.Telemetry;
using Twin.Simulator.Physics;

namespace Twin.Simulator;

/// <summary>A seeded wind farm with planted faults. Its physics shares no code with the twin that it tests.</summary>
internal sealed class SyntheticFarm
{
    private readonly SiteWeather weather;
    private readonly SimulatedTurbine[] turbines;
    private readonly HashSet<int> standing = [];
    private readonly long endMs;

    // Per signal, the steps per unit to which a reading is rounded. NaN blanks a signal that is not sent.
    private readonly double[] resolution;

    /// <exception cref="InputException">The scenario is not possible.</exception>
    public SyntheticFarm(Scenario scenario)
    {
        var problems = scenario.Problems().Select(problem => $"{problem.Key}: {problem.Problem}").ToList();
        InputGuard.Require(problems.Count == 0, $"The scenario cannot be run: {string.Join("; ", problems)}.");

        TimeMs = scenario.TimeMsAt(0);
        endMs = scenario.TimeMsAt(scenario.Days);
        CadenceSeconds = scenario.CadenceSeconds;
        weather = new SiteWeather(scenario, new RandomStream(scenario.Seed, 0));
        var before = weather.NextSlot(TimeMs - EventTime.SlotMs);
        turbines = [.. Enumerable.Range(0, scenario.Turbines).Select(index => new SimulatedTurbine(scenario, index, before))];
        Turbines = [.. turbines.Select(turbine => turbine.Id)];
        resolution =
        [
            .. Signals.All.Select(signal =>
                !scenario.Signals.Contains(signal) ? double.NaN
                : signal == Signal.WindSpeedMs ? 1000
                : 100
            ),
        ];
    }

    public IReadOnlyList<TurbineId> Turbines { get; }

    /// <summary>The stamp of the next samples.</summary>
    public long TimeMs { get; private set; }

    /// <summary>
    /// As in <see cref="Scenario.CadenceSeconds"/>. It may be changed whenever <see cref="TimeMs"/> is on a 10-minute boundary.
    /// </summary>
    public int CadenceSeconds
    {
        get;
        set
        {
            if (!Scenario.IsCadence(value))
            {
                throw new ArgumentOutOfRangeException(nameof(value), value, "No farm runs at this cadence.");
            }

            if (value != field && TimeMs % EventTime.SlotMs != 0)
            {
                throw new InvalidOperationException("The cadence can change only on a 10-minute boundary.");
            }

            field = value;
        }
    }

    /// <summary>What each turbine has really done so far, in the order of <see cref="Turbines"/>.</summary>
    public IReadOnlyList<TurbineTruth> Truth => [.. turbines.Select(turbine => turbine.Truth)];

    /// <summary>Steps the whole farm by one cadence.</summary>
    /// <param name="present">False for a turbine that is in a gap; its sample is then not to be used.</param>
    /// <returns>False at the end of the scenario, with nothing written.</returns>
    public bool Next(Span<Sample> onePerTurbine, Span<bool> present)
    {
        if (TimeMs >= endMs)
        {
            return false;
        }

        if (TimeMs % EventTime.SlotMs == 0)
        {
            var air = weather.NextSlot(TimeMs);
            standing.Clear();
            for (var index = 0; index < turbines.Length; index++)
            {
                if (turbines[index].StandsAt(TimeMs))
                {
                    standing.Add(index);
                }
            }

            foreach (var turbine in turbines)
            {
                turbine.BeginSlot(air, standing);
            }
        }

        for (var index = 0; index < turbines.Length; index++)
        {
            ref var sample = ref onePerTurbine[index];
            sample = new Sample(TimeMs);
            present[index] =
                CadenceSeconds == Scenario.SlotSeconds
                    ? turbines[index].RunSlot(ref sample)
                    : turbines[index].RunSeconds(CadenceSeconds, ref sample);
            Round(ref sample);
        }

        TimeMs += CadenceSeconds * EventTime.SecondMs;
        return true;
    }

    private void Round(ref Sample sample)
    {
        Span<double> values = sample.Values;
        for (var signal = 0; signal < values.Length; signal++)
        {
            // Adding zero turns a negative zero into the plain one.
            values[signal] = (Math.Round(values[signal] * resolution[signal]) / resolution[signal]) + 0.0;
        }

        foreach (var bearing in (ReadOnlySpan<Signal>)[Signal.WindDirectionDeg, Signal.NacellePositionDeg])
        {
            sample[bearing] = sample[bearing] == 360 ? 0 : sample[bearing];
        }
    }
}
