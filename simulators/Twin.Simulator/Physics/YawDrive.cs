using Twin.Core.Telemetry;

namespace Twin.Simulator.Physics;

internal enum YawHealth
{
    Sound,
    Hunting,
    Stuck,
}

/// <summary>A yaw controller and its drive: it turns to the averaged wind once that has left the dead band.</summary>
internal sealed class YawDrive(double initialDeg, RandomStream faultRandom)
{
    /// <summary>0.5 to 0.6 °/s were measured on a Senvion MM82.</summary>
    public const double RateDegPerS = 0.55;

    private const double DeadBandDeg = 8;
    private const double AveragingS = 60;
    private const double RestS = 30;
    private const double HuntingStepS = 5;

    // In a calm the vane swings freely, and following it would only wear the drive.
    private const double LeastWindMs = 2.5;

    private double averagedWindDeg = initialDeg;
    private double remainingDeg;
    private double restingS;

    // The sample so far: the time at the present position, and the vector sum of the positions before it.
    private double heldS,
        east,
        north;
    private bool moved;

    public double PositionDeg { get; private set; } = initialDeg;

    public long Moves { get; private set; }

    public double TravelDeg { get; private set; }

    public void Run(double seconds, double windDeg, double windMs, YawHealth health)
    {
        // A hunting drive moves several times within a step that is short enough for a sound one.
        var steps = health == YawHealth.Hunting ? (int)Math.Ceiling(seconds / HuntingStepS) : 1;
        for (var step = 0; step < steps; step++)
        {
            Step(seconds / steps, windDeg, windMs, health);
        }
    }

    private void Step(double seconds, double windDeg, double windMs, YawHealth health)
    {
        averagedWindDeg = Angle.Normalize(averagedWindDeg + (Angle.Turn(averagedWindDeg, windDeg) * Math.Min(1, seconds / AveragingS)));
        if (health == YawHealth.Stuck)
        {
            remainingDeg = 0;
        }
        else if (remainingDeg == 0 && restingS <= 0 && windMs >= LeastWindMs)
        {
            Decide(health);
        }

        var stillS = remainingDeg == 0 ? seconds : seconds - Turn(seconds);
        heldS += stillS;
        restingS -= stillS;
    }

    /// <summary>The circular mean of the position since the last call.</summary>
    public double TakeMeanDeg()
    {
        var meanDeg = PositionDeg;
        if (moved)
        {
            AddToMean(PositionDeg, heldS);
            meanDeg = Angle.Normalize(double.RadiansToDegrees(Math.Atan2(east, north)));
        }

        (heldS, east, north, moved) = (0, 0, 0, false);
        return meanDeg;
    }

    private void Decide(YawHealth health)
    {
        var errorDeg = Angle.Turn(PositionDeg, averagedWindDeg);
        if (health == YawHealth.Hunting)
        {
            remainingDeg = errorDeg + Math.CopySign(DeadBandDeg * faultRandom.Between(1, 2), errorDeg);
            restingS = RestS * faultRandom.Between(1, 2);
            Moves++;
        }
        else if (Math.Abs(errorDeg) > DeadBandDeg)
        {
            remainingDeg = errorDeg;
            restingS = RestS;
            Moves++;
        }
    }

    /// <returns>The seconds for which the drive ran.</returns>
    private double Turn(double mostSeconds)
    {
        var turnDeg = Math.Clamp(remainingDeg, -RateDegPerS * mostSeconds, RateDegPerS * mostSeconds);
        var seconds = Math.Abs(turnDeg) / RateDegPerS;
        var halfArc = double.DegreesToRadians(turnDeg / 2);
        AddToMean(PositionDeg, heldS);
        AddToMean(PositionDeg + (turnDeg / 2), seconds * Math.Sin(halfArc) / halfArc);
        (heldS, moved) = (0, true);

        PositionDeg = Angle.Normalize(PositionDeg + turnDeg);
        TravelDeg += Math.Abs(turnDeg);
        remainingDeg -= turnDeg;
        return seconds;
    }

    private void AddToMean(double degrees, double weight)
    {
        var (sine, cosine) = Math.SinCos(double.DegreesToRadians(degrees));
        east += weight * sine;
        north += weight * cosine;
    }
}
