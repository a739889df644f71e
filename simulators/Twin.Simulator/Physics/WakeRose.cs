using Twin.Core.Telemetry;

namespace Twin.Simulator.Physics;

/// <summary>
/// How much of the wind its neighbours take from one turbine, by direction. The turbines stand in rows of five from west
/// to east. Wakes are those of running turbines, so that one turbine's fault never shows in another's data.
/// </summary>
internal sealed class WakeRose
{
    private const int PerRow = 5;
    private const int RowsInReach = 2;
    private const double InRowDiameters = 5;
    private const double BetweenRowsDiameters = 7;

    // Jensen's model, with the usual onshore decay, and a bell-shaped edge for the meandering within 10 minutes.
    private const double WakeDecay = 0.075;
    private const double ThrustCoefficient = 0.75;

    private readonly float[] deficitByDegree = new float[360];

    public WakeRose(int index, int turbines)
    {
        var row = index / PerRow;
        var end = Math.Min(turbines, (row + RowsInReach + 1) * PerRow);
        for (var other = Math.Max(0, (row - RowsInReach) * PerRow); other < end; other++)
        {
            if (other != index)
            {
                AddWake(((other % PerRow) - (index % PerRow)) * InRowDiameters, ((other / PerRow) - row) * BetweenRowsDiameters);
            }
        }
    }

    /// <summary>The share of the wind's speed that is lost. Thrust, and the wake with it, fades above rated wind.</summary>
    public double Deficit(double directionDeg, double windMs) => deficitByDegree[(int)directionDeg] * Math.Clamp((20 - windMs) / 10, 0.15, 1);

    private void AddWake(double eastDiameters, double northDiameters)
    {
        var distance = double.Hypot(eastDiameters, northDiameters);
        var bearingDeg = double.RadiansToDegrees(Math.Atan2(eastDiameters, northDiameters));
        var width = 1 + (2 * WakeDecay * distance);
        var centre = (1 - Math.Sqrt(1 - ThrustCoefficient)) / (width * width);
        var halfAngleDeg = double.RadiansToDegrees(Math.Atan(width / 2 / distance));
        for (var degree = 0; degree < deficitByDegree.Length; degree++)
        {
            var offset = Angle.Turn(bearingDeg, degree + 0.5) / halfAngleDeg;
            deficitByDegree[degree] = (float)double.Hypot(deficitByDegree[degree], centre * Math.Exp(-offset * offset / 2));
        }
    }
}
