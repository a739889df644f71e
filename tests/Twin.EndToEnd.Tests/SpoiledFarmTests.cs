using CsCheck;
using Twin.Benchmarks.Accuracy;
using Twin.Core.Farm;
using Twin.Core.Reports;
using Twin.Core.Settings;
using Twin.Core.Telemetry;
using Twin.Core.Windows;
using Twin.Simulator;
using Reading = (Twin.Core.Telemetry.TurbineId Turbine, Twin.Core.Telemetry.Sample Sample);

namespace Twin.EndToEnd.Tests;

/// <summary>
/// No figure is silently wrong: when a healthy farm's data is spoiled, each stays within 1 %, or is unknown, or the output names the cause.
/// </summary>
[Trait("Kind", "Trial")]
public sealed class SpoiledFarmTests
{
    private const int Days = 60;
    private const double RatedKw = 2050;
    private const double Tolerance = 0.01;

    private static readonly Dictionary<string, Spoiler> Spoilers = new()
    {
        ["dead"] = new("borrows that of", Throughout: true, Set(Signal.PowerKw, _ => -3)),
        ["blank"] = new("held no value", Throughout: true, sample => new Sample(sample.TimeMs)),
        ["capped"] = new("flattens at", Throughout: true, Set(Signal.PowerKw, kw => Math.Min(kw, 600))),
        ["only light wind"] = new("Full load was not seen|borrows that of|no_data", Throughout: true, sample =>
            sample[Signal.WindSpeedMs] < 8 ? sample : null
        ),
        ["only producing rows"] = new("standstills seem to be filtered out", Throughout: true, sample =>
            sample[Signal.PowerKw] > 0 ? sample : null
        ),
        ["limit in MW"] = new("power_limit_kw", Throughout: true, Set(Signal.PowerLimitKw, _ => RatedKw / 1000)) { KeepsEnergy = true },
        ["silent"] = new("no_data|its data ends", Throughout: false, _ => null),
        ["frozen anemometer"] = new("Wind speed repeated", Throughout: false, Set(Signal.WindSpeedMs, _ => 6.37)) { KeepsEnergy = true },
        ["impossible wind"] = new("wind_speed_ms", Throughout: false, Set(Signal.WindSpeedMs, _ => 655.3)) { KeepsEnergy = true },
        ["repeated values"] = new("power repeated an earlier value", Throughout: false, sample =>
            Set(Signal.WindSpeedMs, _ => 8.5)(Set(Signal.PowerKw, _ => 846.1)(sample)!.Value)
        ),
        ["watts"] = new("power_kw", Throughout: false, Set(Signal.PowerKw, kw => 1000 * kw)),
        ["counter"] = new("power_kw", Throughout: false, sample =>
            sample.TimeMs % EventTime.DayMs == 0 ? Set(Signal.PowerKw, _ => 4_200_868)(sample) : sample
        )
        {
            KeepsEnergy = true,
        },
        ["small counter"] = new("power_kw", Throughout: false, sample =>
            sample.TimeMs % EventTime.DayMs == 0 ? Set(Signal.PowerKw, _ => 31_000)(sample) : sample
        )
        {
            KeepsEnergy = true,
        },
        ["unsigned wrap"] = new("power_kw", Throughout: true, Set(Signal.PowerKw, kw => kw < 0 ? 65_536 + kw : kw)) { KeepsEnergy = true },
        ["stuck thermometer"] = new("temperature_c", Throughout: false, Set(Signal.TemperatureC, _ => -200)) { KeepsEnergy = true },
        ["pressure in Pa"] = new("pressure_hpa", Throughout: false, Set(Signal.PressureHpa, hPa => 100 * hPa)) { KeepsEnergy = true },
        ["wrong year"] = new("wrong year", Throughout: false, sample => sample with { TimeMs = sample.TimeMs - (365 * EventTime.DayMs) })
        {
            KeepsEnergy = true,
            MostDays = 1,
        },
    };

    public static TheoryData<string> Kinds => [.. Spoilers.Keys];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Each_figure_stays_or_is_unknown_or_the_cause_is_named(string kind)
    {
        var spoiler = Spoilers[kind];
        Seeded.Check(
            Gen.Select(Gen.Int[1, 10_000], Gen.Int[0, 3], Gen.Int[1, Days - 8], Gen.Int[1, spoiler.MostDays], Gen.Bool),
            count: 8,
            chosen =>
            {
                var (seed, victim, fromDay, days, configured) = chosen;
                var scenario = new Scenario { Days = Days, Seed = seed };
                var settings = new TurbineSettings { RatedKw = configured ? RatedKw : null };
                var samples = SampleSet.Of(new SyntheticFarm(scenario)).ToList();
                bool IsHit(Reading reading) =>
                    reading.Turbine.Turbine == Scenario.TurbineName(victim)
                    && (
                        spoiler.Throughout
                        || (
                            reading.Sample.TimeMs >= scenario.TimeMsAt(fromDay) && reading.Sample.TimeMs < scenario.TimeMsAt(fromDay + days)
                        )
                    );

                var clean = Reports(SampleSet.Analyze(samples, settings));
                var spoiled = Reports(
                    SampleSet.Analyze(samples.SelectMany(reading => IsHit(reading) ? spoiler.Apply(reading) : [reading]), settings)
                );

                foreach (var (index, (before, after)) in clean.Zip(spoiled).Index())
                {
                    var moved = Moved(before, after);
                    if (index != victim)
                    {
                        Assert.Empty(moved);
                        Assert.Equal(before.Alerts.Count, after.Alerts.Count);
                    }
                    else if (moved.Count > 0)
                    {
                        Assert.Matches(
                            spoiler.Named,
                            string.Join('\n', [.. after.Notes, .. after.Alerts.Select(alert => $"{alert.Rule} {alert.Message}")])
                        );
                    }
                }

                // Naming a cause excuses missing energy, and never invented energy.
                Assert.False(
                    spoiled[victim].EnergyKwh.Actual > (1 + Tolerance) * clean[victim].EnergyKwh.Actual,
                    "The spoiled turbine gained energy."
                );
                Assert.True(
                    !spoiler.KeepsEnergy || !Moved(clean[victim], spoiled[victim]).Contains("actual"),
                    "The spoiled turbine lost energy."
                );
            }
        );
    }

    private static Func<Sample, Sample?> Set(Signal signal, Func<double, double> change) =>
        sample =>
        {
            sample[signal] = change(sample[signal]);
            return sample;
        };

    private static List<TurbineReport> Reports(FarmTwin farm) =>
        [.. farm.Turbines.Select(twin => TurbineReport.Of(farm, twin, new RollingWindows(twin), farm.AlertsOf(twin)))];

    // A comparison with an unknown figure is false, so that one has not moved.
    private static List<string> Moved(TurbineReport before, TurbineReport after) =>
        [
            .. Figures(before, before)
                .Zip(Figures(after, before))
                .Where(pair => Math.Abs(pair.First.Share - pair.Second.Share) > Tolerance)
                .Select(pair => pair.First.Name),
        ];

    // Each as a share of its clean value, or of the clean energy for a loss, or of the whole for what is a share itself.
    private static (string Name, double Share)[] Figures(TurbineReport report, TurbineReport clean) =>
        [
            ("actual", report.EnergyKwh.Actual / clean.EnergyKwh.Actual),
            ("expected", report.EnergyKwh.Expected / clean.EnergyKwh.Expected),
            ("stopped", report.EnergyKwh.Lost.Stopped / clean.EnergyKwh.Actual),
            ("curtailed", report.EnergyKwh.Lost.Curtailed / clean.EnergyKwh.Actual),
            ("icing", report.EnergyKwh.Lost.Icing / clean.EnergyKwh.Actual),
            ("performance", report.EnergyKwh.Lost.Performance / clean.EnergyKwh.Actual),
            ("time availability", report.Availability.Time),
            ("energy availability", report.Availability.Energy),
            ("capacity factor", report.CapacityFactor / clean.CapacityFactor),
            ("rating", report.Twin.RatedKw / clean.Twin.RatedKw),
            ("mean wind", report.Resource.MeanMs / clean.Resource.MeanMs ?? double.NaN),
            ("month's performance", report.Windows[2].PerformancePct / 100),
            ("month's deviation", report.Windows[2].DeviationPct / 100),
        ];

    /// <param name="Named">A pattern that the turbine's notes or alerts must match if a figure has moved.</param>
    /// <param name="Throughout">Whether it hits the whole record, or only some days.</param>
    /// <param name="Spoil">Returns null for a row that is lost.</param>
    private sealed record Spoiler(string Named, bool Throughout, Func<Sample, Sample?> Spoil)
    {
        public int MostDays { get; init; } = 7;

        public bool KeepsEnergy { get; init; }

        public Reading[] Apply(Reading reading) => Spoil(reading.Sample) is { } sample ? [(reading.Turbine, sample)] : [];
    }
}
