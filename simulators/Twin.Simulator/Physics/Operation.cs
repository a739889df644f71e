namespace Twin.Simulator.Physics;

/// <summary>How a turbine runs during one sample. It starts sound, and each fault takes its toll.</summary>
internal struct Operation
{
    // Pumps, fans and the controller draw this share of rated power from the grid while nothing is generated.
    private const double OwnUse = 0.002;

    private readonly double ratedKw;
    private readonly double meterGain;
    private readonly double belowRatedWeight;

    // Shares of rated power: what the blades could catch, and what the generator gives.
    private double available;
    private double output;
    private double finePitchDeg;

    /// <param name="ripple">A standard normal number: neither the controller nor the meter holds a power exactly.</param>
    public Operation(double ratedKw, double available, double gustiness, double ripple)
    {
        this.ratedKw = ratedKw;
        this.available = available;
        meterGain = 1 + (0.002 * ripple);
        output = Rotor.Regulated(available, gustiness);
        belowRatedWeight = Rotor.BelowRatedWeight(output);
        ReportedLimitKw = double.NaN;
    }

    /// <summary>The rotor's speed over that which the controller should set.</summary>
    public double SpeedShare { get; private set; } = 1;

    public bool Halted { get; private set; }

    /// <summary>NaN while no limit is reported.</summary>
    public double ReportedLimitKw { get; private set; }

    public readonly bool Generating => output > 0;

    public readonly double PowerKw => ratedKw * meterGain * (Generating ? output : -OwnUse);

    public readonly double PitchDeg =>
        Halted ? Rotor.FeatheredDeg
        : Generating ? Math.Max(finePitchDeg, Rotor.PitchDeg(available, output))
        : Rotor.IdlingPitchDeg;

    public void LoseBelowRated(double share)
    {
        var kept = Math.Max(0, 1 - (share * belowRatedWeight));
        available *= kept;
        output = Math.Min(1, output * kept);
    }

    /// <summary>The blades rest this far from their best angle until the controller has to shed power.</summary>
    public void RestPitchAt(double degrees)
    {
        finePitchDeg = degrees;
        LoseBelowRated(Rotor.PitchLoss(degrees));
    }

    /// <summary>The rotor turns this much faster than at its best tip-speed ratio, or slower.</summary>
    public void ChangeSpeed(double share)
    {
        SpeedShare *= 1 + (share * belowRatedWeight);
        LoseBelowRated(Rotor.SpeedLoss(share));
    }

    /// <summary>Iced blades stall, and so lose their share in any wind.</summary>
    public void Stall(double share)
    {
        output *= 1 - share;
        available = double.Lerp(available * (1 - share), output, Math.Min(1, 4 * share));
    }

    public void Limit(double limitKw, bool reported)
    {
        output = Math.Min(output, limitKw / ratedKw);
        if (reported)
        {
            ReportedLimitKw = double.MinNumber(ReportedLimitKw, limitKw);
        }
    }

    public void Halt() => (output, Halted) = (0, true);
}
