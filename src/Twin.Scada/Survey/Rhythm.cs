using Twin.Core.Telemetry;

namespace Twin.Scada.Survey;

/// <summary>How often one signal comes, over all turbines of a source.</summary>
/// <param name="StepS">The median time between two values of one turbine. NaN where none has sent two.</param>
/// <param name="Repeats">Whether a value has come again unchanged, with a new stamp.</param>
internal sealed record Rhythm(int Values, double StepS, bool Repeats, double Latest)
{
    public static Rhythm Of(Signal signal, IEnumerable<(TurbineId Turbine, Sample Sample)> samples) =>
        Of(sample => sample[signal], signal != Signal.YawCount, samples);

    public static Rhythm Of(string channel, IEnumerable<(TurbineId Turbine, Sample Sample)> samples) =>
        Of(
            sample =>
                (sample.Channels ?? []).Where(value => value.Channel == channel).Select(value => value.Celsius).LastOrDefault(double.NaN),
            mayRepeat: true,
            samples
        );

    private static Rhythm Of(Func<Sample, double> valueOf, bool mayRepeat, IEnumerable<(TurbineId Turbine, Sample Sample)> samples)
    {
        var readings = samples
            .Where(record => !double.IsNaN(valueOf(record.Sample)))
            .GroupBy(record => record.Turbine, record => (record.Sample.TimeMs, Value: valueOf(record.Sample)))
            .Select(turbine => turbine.DistinctBy(reading => reading.TimeMs).OrderBy(reading => reading.TimeMs).ToList())
            .ToList();
        var pairs = readings.SelectMany(turbine => turbine.Zip(turbine.Skip(1))).ToList();
        return new Rhythm(
            readings.Sum(turbine => turbine.Count),
            Core.Numerics.Quantile.Median(
                pairs.Select(pair => (double)(pair.Second.TimeMs - pair.First.TimeMs) / EventTime.SecondMs).ToArray()
            ),
            mayRepeat && pairs.Exists(pair => pair.First.Value == pair.Second.Value),
            readings.Count > 0 ? readings[0][^1].Value : double.NaN
        );
    }
}
