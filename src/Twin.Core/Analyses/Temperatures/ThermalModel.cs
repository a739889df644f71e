using MathNet.Numerics.LinearAlgebra;
using Twin.Core.Thermal;

namespace Twin.Core.Analyses.Temperatures;

/// <summary>
/// The normal behaviour of one temperature: a linear model of the terms of <see cref="ThermalLag"/>, fitted by ridge
/// regression to the sums of the days that it has learned. It is weak outside the air and the load of those days, and
/// for a component behind a thermostat, whose temperature is not linear in either.
/// </summary>
internal sealed class ThermalModel
{
    private readonly double[] products = new double[TermProducts.Count];
    private readonly double[] targets = new double[ThermalTerms.Count];
    private double squares;
    private double[]? weights;
    private AirRange airOfAll = AirRange.None;
    private AirRange airUnderLoad = AirRange.None;
    private double mostLoad;

    public int Days { get; private set; }

    public double Hours => products[ThermalTerms.Constant];

    /// <summary>The error for one interval, over the days that it has learned.</summary>
    public double RmseC => Rmse(products, targets, squares);

    private double[] Weights => weights ??= Solve();

    public void Learn(ChannelDay day)
    {
        var figures = day.Figures;
        for (var at = 0; at < products.Length; at++)
        {
            products[at] += day.Terms.Products[at];
        }

        for (var term = 0; term < targets.Length; term++)
        {
            targets[term] += figures.Products[term];
        }

        squares += figures.Squares;
        airOfAll = airOfAll.With(day.Terms.Mean(ThermalTerms.Air));
        airUnderLoad = day.Terms.IsLoaded ? airUnderLoad.With(day.Terms.Mean(ThermalTerms.Air)) : airUnderLoad;
        mostLoad = Math.Max(mostLoad, day.Terms.Mean(ThermalTerms.Load));
        Days++;
        weights = null;
    }

    /// <summary>The mean temperature that it expects over the hours that the day is judged by.</summary>
    public double ExpectedC(TermSums day)
    {
        var known = Weights;
        double total = 0;
        for (var term = 0; term < known.Length; term++)
        {
            total += known[term] * day.Mean(term);
        }

        return total;
    }

    /// <summary>By how much it may be wrong on a day whose air or load it has not seen.</summary>
    public double DoubtK(TermSums day)
    {
        var seen = day.IsLoaded && airUnderLoad != AirRange.None ? airUnderLoad : airOfAll;
        var beyondAirK = ThermalTerms.AirUnitK * seen.Beyond(day.Mean(ThermalTerms.Air));
        return (HeatLimits.DoubtPerAirK * beyondAirK) + (HeatLimits.DoubtPerLoadK * Math.Max(0, day.Mean(ThermalTerms.Load) - mostLoad));
    }

    /// <summary>The error for one interval of this day.</summary>
    public double RmseOn(ChannelDay day)
    {
        Span<double> own = stackalloc double[TermProducts.Count + ThermalTerms.Count];
        var figures = day.Figures;
        for (var at = 0; at < own.Length; at++)
        {
            own[at] = at < TermProducts.Count ? day.Terms.Products[at] : figures.Products[at - TermProducts.Count];
        }

        return Rmse(own[..TermProducts.Count], own[TermProducts.Count..], figures.Squares);
    }

    // The sum of (y − w·x)² is Σy² − 2 w·Σxy + w·(Σxx)w.
    private double Rmse(ReadOnlySpan<double> termProducts, ReadOnlySpan<double> termTargets, double sum)
    {
        var known = Weights;
        for (int term = 0, at = 0; term < known.Length; term++)
        {
            sum += known[term] * ((known[term] * termProducts[at++]) - (2 * termTargets[term]));
            for (var other = term + 1; other < known.Length; other++)
            {
                sum += 2 * known[term] * known[other] * termProducts[at++];
            }
        }

        return Math.Sqrt(Math.Max(0, sum) / termProducts[ThermalTerms.Constant]);
    }

    private double[] Solve()
    {
        var matrix = Matrix<double>.Build.Dense(ThermalTerms.Count, ThermalTerms.Count);
        var right = Vector<double>.Build.DenseOfArray(targets);
        for (int term = 0, at = 0; term < ThermalTerms.Count; term++)
        {
            for (var other = term; other < ThermalTerms.Count; other++)
            {
                matrix[term, other] = matrix[other, term] = products[at++];
            }

            if (term is ThermalTerms.Air or ThermalTerms.SlowAir)
            {
                matrix[term, term] += HeatLimits.AirPriorHours;
                right[term] += HeatLimits.AirPriorHours * HeatLimits.UsualShareOfAir * ThermalTerms.AirUnitK / 2;
            }
            else if (term == ThermalTerms.AirUnderLoad)
            {
                matrix[term, term] += HeatLimits.ThermostatPriorHours;
            }
            else if (term != ThermalTerms.Constant)
            {
                matrix[term, term] += HeatLimits.LoadPriorHours;
            }
        }

        return matrix.LU().Solve(right).ToArray();
    }

    private readonly record struct AirRange(double Least, double Most)
    {
        public static AirRange None => new(double.PositiveInfinity, double.NegativeInfinity);

        public AirRange With(double air) => new(Math.Min(Least, air), Math.Max(Most, air));

        public double Beyond(double air) => Math.Max(0, Math.Max(Least - air, air - Most));
    }
}
