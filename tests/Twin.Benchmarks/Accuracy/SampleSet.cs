using Twin.Core.Events;
using Twin.Core.Farm;
using Twin.Core.Settings;
using Twin.Core.Telemetry;
using Twin.Scada;
using Twin.Scada.Files;
using Twin.Scada.Options;
using Twin.Scada.Reading;
using Twin.Simulator;
using Twin.Testing;

namespace Twin.Benchmarks.Accuracy;

/// <summary>Samples in memory, to be changed or cut short and put through the engine that <c>twin analyze</c> uses.</summary>
internal sealed class SampleSet : List<(TurbineId Turbine, Sample Sample)>, ISampleSink
{
    public static SampleSet Read(params string[] dataFiles)
    {
        var set = new SampleSet();
        foreach (var file in dataFiles)
        {
            using var input = new InputPath(Prerequisite.DataFile(file));
            ScadaReader.Read(input, new ReadOptions(), set, _ => { });
        }

        return set;
    }

    public static IEnumerable<(TurbineId Turbine, Sample Sample)> Of(SyntheticFarm farm)
    {
        var (samples, present) = (new Sample[farm.Turbines.Count], new bool[farm.Turbines.Count]);
        while (farm.Next(samples, present))
        {
            for (var i = 0; i < samples.Length; i++)
            {
                if (present[i])
                {
                    yield return (farm.Turbines[i], samples[i]);
                }
            }
        }
    }

    public static FarmTwin Analyze(
        IEnumerable<(TurbineId Turbine, Sample Sample)> samples,
        TurbineSettings settings,
        params (TurbineId Turbine, TurbineEvent Event)[] events
    )
    {
        var analysis = new BatchRun(_ => settings);
        foreach (var (turbine, sample) in samples)
        {
            analysis.Add(turbine, sample);
        }

        Array.ForEach(events, pair => analysis.Add(pair.Turbine, pair.Event));
        return analysis.Run().Single();
    }

    public static long Ms(int year, int month, int day) => EventTime.FromUtc(new DateTime(year, month, day));

    public void Accept(TurbineId turbine, in Sample sample) => Add((turbine, sample));

    public void Reject(string where, string reason) => throw new InvalidDataException($"{where}: {reason}");
}
