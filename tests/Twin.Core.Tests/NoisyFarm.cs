using MathNet.Numerics.Distributions;
using Twin.Core.Reports;
using Twin.Core.Telemetry;

namespace Twin.Core.Tests;

/// <summary>
/// Hourly means of paper turbines in one wind. Each has gusts of its own, and an anemometer with its own noise. They are named
/// A, B, C and so on.
/// </summary>
internal sealed record NoisyFarm(int Turbines = 5, int Days = 120)
{
    /// <summary>By the turbine's index and the day, a factor on its power. So are the next two, on what they name.</summary>
    public Func<int, int, double> Output { get; init; } = (_, _) => 1;

    public Func<int, int, double> Reading { get; init; } = (_, _) => 1;

    public Func<int, int, double> Wind { get; init; } = (_, _) => 1;

    /// <summary>By the turbine's index, the row in which it stands. A row shares some of its gusts.</summary>
    public Func<int, int> Row { get; init; } = _ => 0;

    /// <summary>A factor that the first turbine has from that day on.</summary>
    public static Func<int, int, double> OnFirst(double factor, int fromDay, int untilDay = int.MaxValue) =>
        (turbine, day) => turbine == 0 && day >= fromDay && day < untilDay ? factor : 1;

    public List<Sample>[] Samples()
    {
        var random = new Random(1);
        List<Sample>[] samples = [.. Enumerable.Range(0, Turbines).Select(_ => new List<Sample>())];
        for (var hour = 0; hour < 24 * Days; hour++)
        {
            var day = hour / 24;
            var farmMs = double.Lerp(5, 14, random.NextDouble());
            double[] rows = [Normal.Sample(random, 1, 0.04), Normal.Sample(random, 1, 0.04)];
            for (var turbine = 0; turbine < Turbines; turbine++)
            {
                var windMs = farmMs * rows[Row(turbine)] * Normal.Sample(random, 1, 0.02) * Wind(turbine, day);
                var powerKw = PaperTurbine.CurveKw(windMs);
                samples[turbine]
                    .Add(
                        PaperTurbine.At(
                            3600.0 * hour,
                            (Signal.WindSpeedMs, windMs * Normal.Sample(random, 1, 0.02) * Reading(turbine, day)),
                            (Signal.PowerKw, powerKw < 2000 ? powerKw * Output(turbine, day) : Normal.Sample(random, powerKw, 1)),
                            (Signal.TemperatureC, 15)
                        )
                    );
            }
        }

        return samples;
    }

    public IReadOnlyList<TurbineReport> Analyze() => PaperFarm.Of(_ => PaperTurbine.Datasheet, Samples()).Turbines;
}
