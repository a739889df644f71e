using MathNet.Numerics.Interpolation;
using Twin.Core.Alerts;
using Twin.Core.Analyses.Shifts;
using Twin.Core.Days;
using Twin.Core.Events;
using Twin.Core.Farm;
using Twin.Core.Numerics;
using Twin.Core.Performance;
using Twin.Core.Settings;
using Twin.Core.Telemetry;

namespace Twin.Benchmarks.Accuracy;

/// <summary>Three real Senvion MM82, with the twin fitted before August 2017 and tried after.</summary>
internal static class HauteBorne
{
    private const double RatedKw = 2050;

    private static readonly Lazy<SampleSet> Read = new(() =>
        SampleSet.Read("la-haute-borne/R80711.csv", "la-haute-borne/R80721.csv", "la-haute-borne/R80736.csv")
    );

    private static readonly TurbineSettings Settings = new()
    {
        RatedKw = RatedKw,
        CutInMs = 3.5,
        CutOutMs = 25,
        HubHeightM = 80,
        ElevationM = 411,
        ReferenceUntil = new DateOnly(2017, 8, 1),
    };

    public static long SplitMs { get; } = SampleSet.Ms(2017, 8, 1);

    public static SampleSet Samples => Read.Value;

    public static List<TurbineId> Turbines => [.. Samples.Select(pair => pair.Turbine).Distinct()];

    public static FarmTwin Analyze(
        IEnumerable<(TurbineId Turbine, Sample Sample)> samples,
        params (TurbineId Turbine, TurbineEvent Event)[] events
    ) => SampleSet.Analyze(samples, Settings, events);

    /// <summary>Takes a share of the power below rated. A negative share is a gain.</summary>
    public static Sample Lose(Sample sample, double share)
    {
        if (sample[Signal.PowerKw] is > 0 and < 0.97 * RatedKw)
        {
            sample[Signal.PowerKw] = Math.Min(RatedKw, sample[Signal.PowerKw] * (1 - share));
        }

        return sample;
    }

    public static IEnumerable<Figure> TwinError()
    {
        foreach (var twin in Analyze(Samples).Turbines)
        {
            // The filter is fixed, and takes no notice of the states that the twin gave.
            var rows = Rows(twin)
                .Where(row =>
                    row.Interval[Signal.WindSpeedMs] > 3.5
                    && row.PowerKw > 20
                    && (row.Interval[Signal.PitchDeg] < 2 || row.PowerKw > 1900)
                    && !double.IsNaN(row.Interval[Signal.TemperatureC])
                )
                .ToList();
            var bins = rows.Where(row => row.Interval.TimeMs < SplitMs)
                .GroupBy(row => (int)(NormalWindMs(row) / 0.5))
                .OrderBy(bin => bin.Key)
                .ToList();
            var curve = LinearSpline.InterpolateSorted(
                [.. bins.Select(bin => bin.Average(NormalWindMs))],
                [.. bins.Select(bin => bin.Average(row => row.PowerKw))]
            );
            var later = rows.Where(row => row.Interval.TimeMs >= SplitMs).ToList();
            var highestMs = bins[^1].Average(NormalWindMs);
            var binsKw = Math.Sqrt(
                later.Average(row => Math.Pow(row.PowerKw - curve.Interpolate(Math.Min(NormalWindMs(row), highestMs)), 2))
            );
            var twinKw = Math.Sqrt(
                later.Average(row => Math.Pow(row.PowerKw - twin.Model.ExpectedKw(row.Interval, row.NormalWindMs, row.VaneShare), 2))
            );
            yield return new Figure($"{twin.Id.Turbine}: RMSE of interpolated bins with density (kW)", binsKw);
            yield return new Figure($"{twin.Id.Turbine}: RMSE of the twin (kW)", twinKw);
            yield return new Figure($"{twin.Id.Turbine}: ratio", twinKw / binsKw, AtMost: 0.80);
            yield return new Figure(
                $"{twin.Id.Turbine}: cost of yaw error (% of production)",
                100 * twin.TotalSums().YawErrorLossKwh / twin.TotalSums().ActualKwh
            );
        }
    }

    public static IEnumerable<Figure> PlantedLoss()
    {
        var real = new RealFarm(Samples, Settings);
        var untouched = real.Untouched;
        yield return new Figure(
            "underperformance alerts on the untouched data",
            untouched.Turbines.Sum(twin => Drops(untouched, twin).Count),
            AtMost: 1
        );

        var onsetsMs = Enumerable.Range(0, 23).Select(step => SampleSet.Ms(2017, 8, 12) + (step * 5 * EventTime.DayMs));
        foreach (var (lossPct, mostDays, leastCaught, mostBlamed) in ((int, double?, int, int)[])[(5, 14, 66, 0), (3, null, 35, 0)])
        {
            var trials = Turbines.AsParallel().SelectMany(turbine => LossTrials(real, turbine, lossPct / 100.0, onsetsMs)).ToList();
            yield return new Figure(
                $"{lossPct} % losses caught before the data ends, of {trials.Count} planted",
                trials.Count(trial => double.IsFinite(trial.Days)),
                AtLeast: leastCaught
            );
            yield return new Figure(
                "    median days to the alert",
                trials.Select(trial => trial.Days).Order().ElementAt(trials.Count / 2),
                AtMost: mostDays
            );
            foreach (
                var own in trials.GroupBy(trial => trial.Id.Turbine, trial => trial.Days).OrderBy(own => own.Key, StringComparer.Ordinal)
            )
            {
                yield return new Figure($"        on {own.Key}", own.Order().ElementAt(own.Count() / 2));
            }

            yield return new Figure(
                "    days within which three in four are caught",
                trials.Select(trial => trial.Days).Order().ElementAt(trials.Count * 3 / 4)
            );
            var sizePct = Quantile.Median(trials.Select(trial => trial.SizePct).Where(double.IsFinite).ToArray());
            yield return mostDays is null
                ? new Figure("    median size reported (%)", sizePct)
                : new Figure("    median size reported (%)", sizePct, AtLeast: -6, AtMost: -4);
            yield return new Figure(
                "    alerts that it adds on the other turbines, in all trials",
                trials.Sum(trial => trial.Blamed),
                AtMost: mostBlamed
            );
        }
    }

    public static IEnumerable<Figure> Curtailment()
    {
        var twin = Analyze(Samples).Turbines[0];
        var windy = twin.Rows(EventTime.Day(SampleSet.Ms(2017, 9, 13)))
            .ToArray()
            .Where(row => row.Interval[Signal.WindSpeedMs] > 10)
            .ToList();
        yield return new Figure(
            "R80711 on 2017-09-13: share of intervals above 10 m/s that are curtailed",
            windy.Average(row => row.State == TurbineState.Curtailed ? 1.0 : 0),
            AtLeast: 0.5
        );
    }

    /// <summary>
    /// Takes three days out of one turbine, and sets the neighbours' estimate against what it made. Days on which it stopped say nothing.
    /// </summary>
    public static IEnumerable<Figure> Silence()
    {
        const int days = 3;
        const double mostIdleHours = 2;
        var whole = Analyze(Samples);
        var ranges = Enumerable
            .Range(0, 50)
            .Select(step => EventTime.Day(SampleSet.Ms(2017, 8, 12)) + (days * step))
            .Select(day => new DayRange(day, day + days - 1))
            .ToList();
        foreach (var twin in whole.Turbines)
        {
            bool IsSound(DayRange range) =>
                whole.Turbines.All(any => range.SumsOf(any).PowerHours >= (24 * days) - mostIdleHours)
                && range.SumsOf(twin).StateHours is var hours
                && hours[(int)TurbineState.Stopped] + hours[(int)TurbineState.Curtailed] <= mostIdleHours;

            var errorsPct = ranges
                .Where(IsSound)
                .AsParallel()
                .Select(range =>
                {
                    var farm = Analyze(Samples.Where(pair => pair.Turbine != twin.Id || !range.Holds(EventTime.Day(pair.Sample.TimeMs))));
                    var estimate = farm.Gaps.Of(farm.Turbines.Single(silent => silent.Id == twin.Id), range).NoPower;
                    return 100 * Math.Abs((estimate.ExpectedKwh / range.SumsOf(twin).ActualKwh) - 1);
                })
                .ToArray();
            yield return new Figure(
                $"{twin.Id.Turbine}: median error of the estimate for {errorsPct.Length} silences of {days} days (%)",
                Quantile.Median(errorsPct),
                AtMost: 8
            );
        }
    }

    private static IEnumerable<(TurbineId Id, double Days, double SizePct, int Blamed)> LossTrials(
        RealFarm real,
        TurbineId turbine,
        double share,
        IEnumerable<long> onsetsMs
    )
    {
        var farm = real.Until(DayRange.All.LastDay);
        foreach (var onsetMs in onsetsMs)
        {
            var faulty = real.Twin(turbine, DayRange.All.LastDay, EventTime.Day(onsetMs), real.Loss(share));
            farm.Add(faulty);
            farm.Judge();
            var caught = Drops(farm, faulty).Find(alert => alert.RaisedMs > onsetMs);
            yield return (
                turbine,
                (double?)(caught?.RaisedMs - onsetMs) / EventTime.DayMs ?? double.PositiveInfinity,
                caught?.SizePct ?? double.NaN,
                farm.Turbines.Where(twin => twin != faulty).Sum(twin => Drops(farm, twin).Count(alert => !HasAnyway(twin.Id, alert)))
            );
        }

        bool HasAnyway(TurbineId other, Alert alert) =>
            Drops(real.Untouched, real.Untouched.Turbines.Single(twin => twin.Id == other)).Exists(known => known.Covers(alert.RaisedMs));
    }

    private static IEnumerable<AssessedInterval> Rows(TurbineTwin twin) => twin.Days.SelectMany(day => twin.Rows(day.Day).ToArray());

    private static List<Alert> Drops(FarmTwin farm, TurbineTwin twin) =>
        farm.AlertsOf(twin).FindAll(alert => alert.Rule == ShiftAnalysis.Underperformance && alert.RaisedMs > SplitMs);

    // Written out here, so that the baseline owes nothing to the code that it is compared with.
    private static double NormalWindMs(AssessedInterval row)
    {
        var relativeDensity = 288.15 / (row.Interval[Signal.TemperatureC] + 273.15) * Math.Pow(1 - (2.2557e-5 * (411 + 80)), 5.25588);
        return row.Interval[Signal.WindSpeedMs] * Math.Cbrt(relativeDensity);
    }
}
