using Twin.Core.PowerCurves;

namespace Twin.Core.Performance;

/// <summary>A like turbine's twin, for one that cannot learn its own.</summary>
/// <param name="Lender">That turbine's name.</param>
internal sealed record Loan(string Lender, Calibration Calibration)
{
    // A twin that has seen this much less wind than the lender's would count far too little for a stop.
    private const double LeastGainMs = 2;

    // The few intervals of a turbine that mostly stands are starts and test runs, whose curve says little.
    private const double MostlyShare = 0.5;

    /// <summary>Leaves behind what belongs to the lender's own site and sensors. Null where its curve is too short to pass on.</summary>
    public static Loan? Of(string lender, Calibration learned, double cutOutMs)
    {
        var known = learned
            .PowerKw.Select((kw, point) => (WindSpeedMs: point * WindGrid.StepMs, PowerKw: kw))
            .Where(bin => bin.WindSpeedMs <= learned.KnownUpToMs);
        var curve = learned.FittedCurve ?? FittedCurve.Fit([.. known], learned.CutInMs, cutOutMs, learned.RatedKw);
        return curve is null
            ? null
            : new Loan(
                lender,
                learned with
                {
                    FittedCurve = curve,
                    Turbulence = null,
                    Direction = null,
                    SawDirection = false,
                    Vane = null,
                    Habits = Habits.None,
                }
            );
    }

    /// <summary>Whether it says more than what the turbine has learned itself.</summary>
    public bool Improves(Calibration? own)
    {
        if (own is null || Likeness.NeverRanBeside(own, Calibration))
        {
            return true;
        }

        if (own.SawFullLoad || !Calibration.SawFullLoad)
        {
            return false;
        }

        return own.StoodShare > MostlyShare
            || (Calibration.KnownUpToMs >= own.KnownUpToMs + LeastGainMs && Likeness.Follows(own, Calibration));
    }

    /// <summary>By value, since a loan that was stored comes back as a copy.</summary>
    public bool SameAs(Loan? other) =>
        other is { Calibration: var theirs }
        && Lender == other.Lender
        && Calibration.PowerKw.SequenceEqual(theirs.PowerKw)
        && Calibration.FittedCurve!.Coefficients.SequenceEqual(theirs.FittedCurve!.Coefficients)
        && Calibration.LowResidualKw.SequenceEqual(theirs.LowResidualKw)
        && Calibration.HighResidualKw.SequenceEqual(theirs.HighResidualKw)
        && Calibration.FittedCurve with { Coefficients = theirs.FittedCurve.Coefficients } == theirs.FittedCurve
        && WithoutArrays(Calibration) == WithoutArrays(theirs);

    private static Calibration WithoutArrays(Calibration calibration) =>
        calibration with
        {
            FittedCurve = null,
            PowerKw = [],
            LowResidualKw = [],
            HighResidualKw = [],
        };
}
