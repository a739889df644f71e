namespace Twin.Core.Rotor;

/// <summary>
/// The empirical power coefficient after Slootweg and others (2003), of tip-speed ratio λ and pitch β in degrees:
/// Cp = C1·(C2/λᵢ − C3·β − C4·β^C5 − C6)·exp(−C7/λᵢ), with 1/λᵢ = 1/(λ − C8·β) − C9/(β³ + 1).
/// The defaults were fitted to one rotor, and only approximate any other.
/// </summary>
internal sealed record RotorModel
{
    public double C1 { get; init; } = 0.79;
    public double C2 { get; init; } = 151;
    public double C3 { get; init; } = 0.58;
    public double C4 { get; init; } = 0.002;
    public double C5 { get; init; } = 2.14;
    public double C6 { get; init; } = 13.2;
    public double C7 { get; init; } = 18.4;
    public double C8 { get; init; } = 0.02;
    public double C9 { get; init; } = 0.003;

    /// <summary>Electrical power over shaft power, above 0 and at most 1.</summary>
    public double Efficiency { get; init; } = 0.97;

    /// <summary>0 where the rotor would brake rather than drive. The pitch is 0 or more.</summary>
    public double PowerCoefficient(double tipSpeedRatio, double pitchDeg)
    {
        var shifted = tipSpeedRatio - (C8 * pitchDeg);
        if (shifted <= 0)
        {
            return 0;
        }

        var inverse = (1 / shifted) - (C9 / ((pitchDeg * pitchDeg * pitchDeg) + 1));
        return Math.Max(0, C1 * ((C2 * inverse) - (C3 * pitchDeg) - (C4 * Math.Pow(pitchDeg, C5)) - C6) * Math.Exp(-C7 * inverse));
    }

    /// <summary>The best working point at zero pitch. Throws where the coefficients describe no real rotor.</summary>
    public (double TipSpeedRatio, double PowerCoefficient) Optimum()
    {
        // At β = 0 the derivative by 1/λᵢ vanishes at 1/C7 + C6/C2.
        var tipSpeedRatio = 1 / ((1 / C7) + (C6 / C2) + C9);
        var best = PowerCoefficient(tipSpeedRatio, 0);
        InputGuard.Require(C1 > 0 && C2 > 0 && C7 > 0 && best > 0, "The rotor coefficients give no peak of the power coefficient above 0.");
        InputGuard.Require(
            best <= Momentum.BetzLimit,
            $"The rotor coefficients give a power coefficient of {best:0.###}, beyond the Betz limit of 0.593."
        );
        return (tipSpeedRatio, best);
    }
}
