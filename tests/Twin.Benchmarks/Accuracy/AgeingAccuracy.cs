using Twin.Core.Analyses.Ageing;
using Twin.Core.Analyses.Shifts;
using Twin.Core.Days;
using Twin.Core.Farm;
using Twin.Core.Settings;
using Twin.Core.Telemetry;
using Twin.Simulator;

namespace Twin.Benchmarks.Accuracy;

/// <summary>Whether the rate of degradation and its interval mean what they say.</summary>
internal static class AgeingAccuracy
{
    private const int TurbinesPerRate = 100;
    private const double PlantedPctPerYear = -1.6;

    public static IEnumerable<Figure> RealTurbineWithNoTrend()
    {
        var samples = SampleSet.Read("ge-1.5mw/2010-2013.csv");
        var first = EventTime.ToUtc(samples.Min(pair => pair.Sample.TimeMs));
        var lastMs = samples.Max(pair => pair.Sample.TimeMs);
        var cuts = Enumerable
            .Range(1, 1200)
            .Select(month => EventTime.FromUtc(new DateTime(first.Year, first.Month, 1).AddMonths(month)))
            .TakeWhile(cutMs => cutMs <= lastMs)
            .Append(lastMs + 1)
            .AsParallel()
            .AsOrdered()
            .Select(cutMs => SampleSet.Analyze(samples.Where(pair => pair.Sample.TimeMs < cutMs), new TurbineSettings()))
            .ToList();
        var verdicts = cuts.ConvertAll(farm => AgeingOf(farm).Verdict);
        yield return new Figure(
            $"GE 1.5 MW: monthly cut-offs with a verdict, of {cuts.Count}",
            verdicts.Count(verdict => verdict != Verdict.InsufficientData),
            AtLeast: 1
        );
        yield return new Figure(
            "... that say degrading or improving",
            verdicts.Count(verdict => verdict is Verdict.Degrading or Verdict.Improving),
            AtMost: 0
        );
        yield return new Figure(
            "underperformance alerts over the whole record",
            cuts[^1].AlertsOf(cuts[^1].Turbines[0]).Count(alert => alert.Rule == ShiftAnalysis.Underperformance)
        );
    }

    public static IEnumerable<Figure> SimulatedTurbines()
    {
        var (ageing, healthy) = (Rates(PlantedPctPerYear, firstSeed: 1000), Rates(0, firstSeed: 2000));
        var covered =
            ageing.Count(run => run.Rate.Low <= PlantedPctPerYear && PlantedPctPerYear <= run.Rate.High)
            + healthy.Count(run => run.Rate.Low <= 0 && run.Rate.High >= 0);
        yield return new Figure(
            $"share of {2 * TurbinesPerRate} lone eight-year turbines whose 95 % interval covers the planted rate",
            covered / (2.0 * TurbinesPerRate),
            AtLeast: 0.92,
            AtMost: 0.98
        );
        yield return new Figure("mean rate found where -1.6 %/yr was planted", ageing.Average(run => run.Rate.PctPerYear));
        yield return new Figure(
            "mean half-width of the interval (%/yr)",
            ageing.Concat(healthy).Average(run => (run.Rate.High - run.Rate.Low) / 2)
        );
        yield return new Figure(
            "share called degrading at -1.6 %/yr",
            ageing.Average(run => run.Rate.Verdict == Verdict.Degrading ? 1.0 : 0),
            AtLeast: 0.80
        );
        yield return new Figure(
            "share called degrading with no ageing",
            healthy.Average(run => run.Rate.Verdict == Verdict.Degrading ? 1.0 : 0),
            AtMost: 0.05
        );
        yield return new Figure(
            "share with no ageing that raised degradation at any time",
            healthy.Average(run => run.Rules.Contains(AgeingAnalysis.Degradation) ? 1.0 : 0)
        );
        yield return new Figure(
            "underperformance alerts per year on a lone turbine with no ageing",
            healthy.Average(run => run.Rules.Count(rule => rule == ShiftAnalysis.Underperformance) / 8.0)
        );
    }

    /// <summary>Five years of farms of four, in which one turbine ages.</summary>
    public static IEnumerable<Figure> AgainstTheFarm()
    {
        var scenario = new Scenario
        {
            Days = 5 * 365,
            Signals = [Signal.WindSpeedMs, Signal.PowerKw, Signal.NacellePositionDeg, Signal.TemperatureC],
            Faults = [new Ageing("T02", 0, -PlantedPctPerYear)],
        };
        var farms = Enumerable
            .Range(3000, 12)
            .AsParallel()
            .Select(seed => SampleSet.Analyze(SampleSet.Of(new SyntheticFarm(scenario with { Seed = seed })), new TurbineSettings()))
            .ToList();
        var turbines = farms
            .SelectMany(farm =>
                farm.Turbines.Select(twin => (Planted: twin.Id.Turbine == "T02" ? PlantedPctPerYear : 0, Own: AgeingOf(farm, twin)))
            )
            .ToList();
        var ageing = turbines.FindAll(turbine => turbine.Planted != 0);
        var covered = turbines.Average(turbine =>
            turbine.Own.AgainstFarm.Low <= turbine.Planted && turbine.Planted <= turbine.Own.AgainstFarm.High ? 1.0 : 0
        );
        yield return new Figure(
            $"share of {turbines.Count} five-year turbines whose interval against the farm covers the planted rate",
            covered,
            AtLeast: 0.88
        );
        yield return new Figure(
            "mean half-width against the farm (%/yr)",
            turbines.Average(turbine => (turbine.Own.AgainstFarm.High - turbine.Own.AgainstFarm.Low) / 2)
        );
        yield return new Figure("mean half-width by itself (%/yr)", turbines.Average(turbine => (turbine.Own.High - turbine.Own.Low) / 2));
        yield return new Figure(
            "share of -1.6 %/yr found against the farm",
            ageing.Average(turbine => turbine.Own.AgainstFarm.Verdict == Verdict.Degrading ? 1.0 : 0),
            AtLeast: 0.80
        );
        yield return new Figure("share found by itself", ageing.Average(turbine => turbine.Own.Verdict == Verdict.Degrading ? 1.0 : 0));
        yield return new Figure(
            $"farms of {farms.Count} whose own rate has a verdict of no trend",
            farms.Count(farm => ((AgeingRate)farm.Sections()[AgeingAnalysis.Degradation]).Verdict == Verdict.NoTrendFound),
            AtLeast: 10
        );
    }

    private static AgeingReport AgeingOf(FarmTwin farm, TurbineTwin? twin = null) =>
        (AgeingReport)farm.FindingsOf(twin ?? farm.Turbines[0]).Sections()[AgeingAnalysis.Degradation];

    // Each turbine stands alone, so that no two share their weather or their wander.
    private static List<(AgeingReport Rate, List<string> Rules)> Rates(double pctPerYear, int firstSeed) =>
        [
            .. Enumerable
                .Range(firstSeed, TurbinesPerRate)
                .AsParallel()
                .Select(seed =>
                {
                    var scenario = new Scenario
                    {
                        Turbines = 1,
                        Days = 8 * 365,
                        Seed = seed,
                        Faults = pctPerYear == 0 ? [] : [new Ageing(Scenario.TurbineName(0), 0, -pctPerYear)],
                    };
                    var farm = SampleSet.Analyze(SampleSet.Of(new SyntheticFarm(scenario)), new TurbineSettings());
                    return (AgeingOf(farm), farm.AlertsOf(farm.Turbines[0]).ConvertAll(alert => alert.Rule));
                }),
        ];
}
