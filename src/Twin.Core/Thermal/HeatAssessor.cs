using Twin.Core.Numerics;
using Twin.Core.Performance;
using Twin.Core.Plausibility;
using Twin.Core.RollUps;
using Twin.Core.Telemetry;

namespace Twin.Core.Thermal;

/// <summary>Adds up one day of a turbine's component temperatures beside its intervals. One instance serves one thread.</summary>
internal sealed class HeatAssessor
{
    /// <summary>A cooling fault shows above this share of the rating.</summary>
    public const double LoadedFrom = 0.3;

    // Windings warm by up to 25 K in the ten minutes after a start.
    private const double JumpK = 40;

    // The air is never this steady for half a day.
    private const double StuckAirHours = 12;

    private readonly ThermalTerms[] terms = new ThermalTerms[EventTime.SlotsPerDay];
    private readonly bool[] warm = new bool[EventTime.SlotsPerDay];
    private readonly bool[] heard = new bool[EventTime.SlotsPerDay];
    private readonly double[] slots = new double[EventTime.SlotsPerDay];
    private readonly double[] curtailed = new double[EventTime.SlotsPerDay];
    private readonly bool[] used = new bool[EventTime.SlotsPerDay];
    private readonly bool[] usedBefore = new bool[EventTime.SlotsPerDay];

    public static int SlotOf(in AssessedInterval row) => (int)(row.Interval.TimeMs % EventTime.DayMs / EventTime.SlotMs);

    public static void MarkHeard(ReadOnlySpan<AssessedInterval> rows, Span<bool> heard)
    {
        heard.Clear();
        foreach (ref readonly var row in rows)
        {
            heard[SlotOf(row)] = true;
        }
    }

    /// <summary>Null for a day with no temperature.</summary>
    /// <param name="lag">As the day before ended.</param>
    public HeatDay? Assess(int day, ReadOnlySpan<AssessedInterval> rows, ChannelLog log, double ratedKw, ThermalLag lag)
    {
        MarkHeard(rows, heard);
        HeatSetting setting = default;
        var channels = new List<ChannelDay>();
        foreach (var name in log.Names)
        {
            if (!log.RollUp(name, day, heard, slots))
            {
                continue;
            }

            if (channels.Count == 0)
            {
                setting = Follow(rows, ratedKw, lag);
            }

            var figures = LevelsOf(rows);
            AddProducts(rows, ref figures);
            var sums = channels.Count > 0 && used.AsSpan().SequenceEqual(usedBefore) ? channels[^1].Terms : SumTerms(rows);
            used.CopyTo(usedBefore, 0);
            channels.Add(new ChannelDay(name, sums, figures));
        }

        return channels.Count == 0 ? null : new HeatDay(setting, [.. channels]);
    }

    private static double MeanAirC(ReadOnlySpan<AssessedInterval> rows)
    {
        double sum = 0,
            hours = 0,
            lowC = double.NaN,
            highC = double.NaN;
        foreach (ref readonly var row in rows)
        {
            if (row.Interval[Signal.TemperatureC] is var airC && !double.IsNaN(airC))
            {
                sum += airC * row.Interval.Hours;
                hours += row.Interval.Hours;
                lowC = double.MinNumber(lowC, airC);
                highC = double.MaxNumber(highC, airC);
            }
        }

        return lowC == highC && hours >= StuckAirHours ? double.NaN : sum / hours;
    }

    private static float Spread(Span<double> values) => (float)(Quantile.Of(values, 0.75) - Quantile.Of(values, 0.25));

    private HeatSetting Follow(ReadOnlySpan<AssessedInterval> rows, double ratedKw, ThermalLag lag)
    {
        var airC = MeanAirC(rows);
        var count = 0;
        for (var i = 0; i < rows.Length; i++)
        {
            warm[i] = lag.Step(rows[i], ratedKw, out terms[i]);
            if (double.IsNaN(airC))
            {
                terms[i][ThermalTerms.Air] = 0;
                terms[i][ThermalTerms.SlowAir] = 0;
                terms[i][ThermalTerms.AirUnderLoad] = 0;
            }

            warm[i] &= !rows[i].Interval.IsExcluded && !float.IsNaN(terms[i][ThermalTerms.Air]);
            if (rows[i].State == TurbineState.Curtailed)
            {
                curtailed[count++] = terms[i][ThermalTerms.Load];
            }
        }

        return new HeatSetting(lag, (float)airC, Spread(curtailed.AsSpan(0, count)));
    }

    private ChannelFigures LevelsOf(ReadOnlySpan<AssessedInterval> rows)
    {
        var figures = new ChannelFigures { LowC = float.NaN, HighC = float.NaN };
        var count = 0;
        Array.Clear(used);
        for (var i = 0; i < rows.Length; i++)
        {
            var slot = SlotOf(rows[i]);
            var celsius = slots[slot];
            if (double.IsNaN(celsius) || rows[i].Interval.IsExcluded)
            {
                continue;
            }

            if (!Plausible.IsPossibleComponentC(celsius))
            {
                figures.ImpossibleHours += (float)rows[i].Interval.Hours;
                continue;
            }

            used[i] = warm[i];
            figures.Hours += (float)rows[i].Interval.Hours;
            figures.LowC = float.MinNumber(figures.LowC, (float)celsius);
            figures.HighC = float.MaxNumber(figures.HighC, (float)celsius);
            figures.Jumps += slot > 0 && Math.Abs(celsius - slots[slot - 1]) > JumpK ? 1 : 0;
            if (rows[i].State == TurbineState.Curtailed)
            {
                curtailed[count++] = celsius;
            }
        }

        figures.CurtailedC = (float)Quantile.Median(curtailed.AsSpan(0, count));
        figures.CurtailedSpreadK = Spread(curtailed.AsSpan(0, count));
        return figures;
    }

    private void AddProducts(ReadOnlySpan<AssessedInterval> rows, ref ChannelFigures figures)
    {
        Span<double> products = stackalloc double[ThermalTerms.Count];
        for (var i = 0; i < rows.Length; i++)
        {
            if (!used[i])
            {
                continue;
            }

            var celsius = slots[SlotOf(rows[i])];
            var weighted = celsius * rows[i].Interval.Hours;
            for (var term = 0; term < ThermalTerms.Count; term++)
            {
                products[term] += weighted * terms[i][term];
            }

            figures.Squares += weighted * celsius;
            figures.LoadedSum += terms[i][ThermalTerms.Load] >= LoadedFrom ? (float)weighted : 0;
        }

        for (var term = 0; term < ThermalTerms.Count; term++)
        {
            figures.Products[term] = (float)products[term];
        }
    }

    private TermSums SumTerms(ReadOnlySpan<AssessedInterval> rows)
    {
        var sums = new TermSums();
        Span<double> products = stackalloc double[TermProducts.Count];
        for (var i = 0; i < rows.Length; i++)
        {
            ReadOnlySpan<float> own = terms[i];
            for (int term = 0, at = 0; used[i] && term < own.Length; term++)
            {
                var weighted = own[term] * rows[i].Interval.Hours;
                sums.Loaded[term] += own[ThermalTerms.Load] >= LoadedFrom ? (float)weighted : 0;
                for (var other = term; other < own.Length; other++)
                {
                    products[at++] += weighted * own[other];
                }
            }
        }

        for (var at = 0; at < products.Length; at++)
        {
            sums.Products[at] = (float)products[at];
        }

        return sums;
    }
}
