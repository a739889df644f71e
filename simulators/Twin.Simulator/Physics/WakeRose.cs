using Twin.Core.Telemetry;

namespace Twin.Simulator.Physics;

/// <summary>
/// How much of the wind its neighbours take from one turbine, by direction. The turbines stand in rows of five from west
/// to east. One that stands still casts no wake.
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

    private readonly List<Wake> wakes = [];

    // With all turbines running, which is nearly always.
    private readonly float[] deficitByDegree = new float[360];

    public WakeRose(int index, int turbines)
    {
        var row = index / PerRow;
        var end = Math.Min(turbines, (row + RowsInReach + 1) * PerRow);
        for (var other = Math.Max(0, (row - RowsInReach) * PerRow); other < end; other++)
        {
            if (other != index)
            {
                wakes.Add(
                    Wake.Of(other, ((other % PerRow) - (index % PerRow)) * InRowDiameters, ((other / PerRow) - row) * BetweenRowsDiameters)
                );
            }
        }

        for (var degree = 0; degree < deficitByDegree.Length; degree++)
        {
            deficitByDegree[degree] = Sum(degree, []);
        }
    }

    /// <summary>The share of the wind's speed that is lost. Thrust, and the wake with it, fades above rated wind.</summary>
    /// <param name="standing">The turbines that stand still, by their index.</param>
    public double Deficit(double directionDeg, double windMs, HashSet<int> standing)
    {
        var deficit = standing.Count == 0 ? deficitByDegree[(int)directionDeg] : Sum((int)directionDeg, standing);
        return deficit * Math.Clamp((20 - windMs) / 10, 0.15, 1);
    }

    private float Sum(int degree, HashSet<int> standing)
    {
        float deficit = 0;
        foreach (var wake in wakes)
        {
            if (!standing.Contains(wake.Turbine))
            {
                var offset = Angle.Turn(wake.BearingDeg, degree + 0.5) / wake.HalfAngleDeg;
                deficit = (float)double.Hypot(deficit, wake.Centre * Math.Exp(-offset * offset / 2));
            }
        }

        return deficit;
    }

    private readonly record struct Wake(int Turbine, double BearingDeg, double HalfAngleDeg, double Centre)
    {
        public static Wake Of(int turbine, double eastDiameters, double northDiameters)
        {
            var distance = double.Hypot(eastDiameters, northDiameters);
            var width = 1 + (2 * WakeDecay * distance);
            return new Wake(
                turbine,
                BearingDeg: double.RadiansToDegrees(Math.Atan2(eastDiameters, northDiameters)),
                HalfAngleDeg: double.RadiansToDegrees(Math.Atan(width / 2 / distance)),
                Centre: (1 - Math.Sqrt(1 - ThrustCoefficient)) / (width * width)
            );
        }
    }
}
