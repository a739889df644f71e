using Twin.Core.Alerts;
using Twin.Core.Analyses.Comparisons;
using Twin.Core.Analyses.Shifts;
using Twin.Core.Compare;
using Twin.Core.Days;
using Twin.Core.Numerics;
using static System.FormattableString;

namespace Twin.Core.Analyses.Laggards;

/// <summary>
/// Finds a turbine that was far below its farm from the first day, and so never dropped. Its own twin has learned that as normal.
/// A poor place lowers only its power, and a wrong anemometer only its curve, so both must be low. Each is weighed by how much
/// the farm's turbines differ in it. It misses a loss that a good place hides, and takes a smaller rotor for a loss.
/// </summary>
internal sealed class LaggardAnalysis(Neighbours neighbours) : Analysis
{
    private Dictionary<TurbineTwin, List<Standing>> firstDays = [];
    private double windVariance;
    private double powerVariance;

    public override string Name => "laggards";

    public override IReadOnlyList<string> Rules => [ShiftAnalysis.Underperformance];

    public override void Compare(IReadOnlyList<TurbineTwin> farm)
    {
        var days = new List<Standing>[farm.Count];
        Cores.For(farm.Count, i => days[i] = [.. Standing.AllOf(farm[i], neighbours.Of(farm[i])).Take(LaggardLimits.FirstDays)]);
        firstDays = farm.Zip(days).Where(one => one.Second.Count == LaggardLimits.FirstDays).ToDictionary();
        windVariance = VarianceBetweenTurbines(day => day.ByWind, LaggardLimits.LeastSdByWind);
        powerVariance = VarianceBetweenTurbines(day => day.ByPower, LaggardLimits.LeastSdByPower);
    }

    public override Finding Judge(TurbineTwin twin, IReadOnlyList<Alert> earlier)
    {
        // The operator vouches for a reference period that they have set.
        if (!firstDays.TryGetValue(twin, out var first) || twin.Epochs[0].HealthyUntilDay > 0)
        {
            return Finding.None;
        }

        var least = LaggardLimits.LeastShortfall * twin.Settings.Alerts.UnderperformancePct / 100;
        var sd = Math.Sqrt(windVariance * powerVariance / (windVariance + powerVariance));
        var isFarBelow = SmallerShortfall(first) >= least && MedianOf(first, ByBoth) >= LaggardLimits.LeastSds * sd;
        return isFarBelow ? new Finding { Alerts = [Follow(twin, first)] } : Finding.None;
    }

    private static double MedianOf(List<Standing> days, Func<Standing, double> figure) => Quantile.Median([.. days.Select(figure)]);

    private static double SmallerShortfall(List<Standing> days) =>
        Math.Min(MedianOf(days, day => day.ByWind), MedianOf(days, day => day.ByPower));

    private static Alert Words(List<Standing> first, List<Standing> days, Episode episode)
    {
        // A later drop has an alert of its own, so the size is that of the first days.
        var shortfall = SmallerShortfall(first);
        double Pct(double below) => -ContrastPictures.InPct(-below);
        var message =
            Invariant($"Output below rated power has been at least {Pct(shortfall):0.0} % under its neighbours' since the record began; ")
            + "check the pitch's zero, the vane and the controller's parameters. If it has a smaller rotor, set RotorDiameterM.";
        return Alert.Of(episode, ShiftAnalysis.Underperformance, message) with
        {
            SizePct = -Pct(shortfall),
            LostKwh = (Math.Exp(shortfall) - 1) * days.Sum(day => day.Day.Sums.BelowRatedExpectedKwh),
            Confirmed = true,
            Fault = "from the first day",
            Evidence =
            [
                Invariant($"At the same reading of the wind it makes {Pct(MedianOf(first, day => day.ByWind)):0.0} % less than they do, ")
                    + Invariant($"and in the same hours {Pct(MedianOf(first, day => day.ByPower)):0.0} % less."),
                "Its own twin has learned this as normal, so the loss is not among its losses by cause.",
            ],
        };
    }

    private double ByBoth(Standing day) => double.Lerp(day.ByWind, day.ByPower, windVariance / (windVariance + powerVariance));

    private double VarianceBetweenTurbines(Func<Standing, double> figure, double leastSd)
    {
        double[] distances = [.. firstDays.Values.Select(days => Math.Abs(MedianOf(days, figure)))];

        // Of three, the low one would itself set the spread, through the two that are measured against it.
        var measuredSd = distances.Length > LaggardLimits.LeastNeighbours + 1 ? Quantile.MadToSd * Quantile.Median(distances) : 0;
        return Math.Pow(Math.Max(leastSd, measuredSd), 2);
    }

    // It ends as a drop does, or with a new reference period.
    private Alert Follow(TurbineTwin twin, List<Standing> first)
    {
        var episode = new Episode(first[0].Day.Day, first[^1].Day.Day, twin.Epochs.Count > 1 ? twin.Epochs[1].FromDay - 1 : null);
        var level = ShiftLimits.RecoveredShare * SmallerShortfall(first);
        List<Standing> days = [.. first];
        Detector recovery = default;
        foreach (var day in Standing.AllOf(twin, neighbours.Of(twin)).Skip(first.Count))
        {
            days.Add(day);
            if (recovery.Add(new Evidence(day.Day.Day, ByBoth(day), level, day.Weight).OfRecoveryTo(level), ShiftLimits.Drop))
            {
                return Words(first, days.FindAll(low => low.Day.Day < recovery.OnsetDay), episode with { ClearedDay = day.Day.Day });
            }
        }

        return Words(first, days, episode);
    }
}
