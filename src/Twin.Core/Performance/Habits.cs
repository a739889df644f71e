using Twin.Core.Telemetry;

namespace Twin.Core.Performance;

/// <summary>
/// How the controller set pitch and rotor speed in the reference period. They play no part in what the twin expects, and
/// serve to find the cause of a loss. Each curve is null where the reference lacks its signal.
/// </summary>
internal sealed record Habits(double[]? PitchDegByLoad, double[]? RpmByLoad, double[]? RpmByWind)
{
    // Curves over load share the wind's grid, on which rated power stands at this value. That makes a bin 2.5 % wide.
    private const double FullLoadOnGrid = 20;
    private const int LeastPerBin = 5;

    public static Habits None { get; } = new(null, null, null);

    public static Habits Of(ReadOnlySpan<Interval> intervals, double[] normalWindsMs, List<int> normal, double ratedKw)
    {
        var pitchByLoad = new BinMeans();
        var rpmByLoad = new BinMeans();
        var rpmByWind = new BinMeans();
        foreach (var i in normal)
        {
            ref readonly var interval = ref intervals[i];
            if (interval[Signal.PowerKw] > 0)
            {
                pitchByLoad.Add(OnGrid(interval, ratedKw), interval[Signal.PitchDeg]);
                rpmByLoad.Add(OnGrid(interval, ratedKw), interval[Signal.RotorRpm]);
                rpmByWind.Add(normalWindsMs[i], interval[Signal.RotorRpm]);
            }
        }

        return new Habits(pitchByLoad.Curve(LeastPerBin), rpmByLoad.Curve(LeastPerBin), rpmByWind.Curve(LeastPerBin));
    }

    /// <summary>For a producing turbine: pitch less the usual at that power, or NaN.</summary>
    public double PitchExcessDeg(in Interval interval, double ratedKw) =>
        interval[Signal.PitchDeg] - At(PitchDegByLoad, OnGrid(interval, ratedKw));

    /// <summary>For a producing turbine: rotor speed over the usual at that power, less 1, or NaN.</summary>
    public double RpmExcessAtPower(in Interval interval, double ratedKw) =>
        Excess(interval[Signal.RotorRpm], At(RpmByLoad, OnGrid(interval, ratedKw)));

    /// <summary>Rotor speed over the usual in that wind, less 1, or NaN.</summary>
    public double RpmExcessAtWind(in Interval interval, double normalWindMs) =>
        Excess(interval[Signal.RotorRpm], At(RpmByWind, normalWindMs));

    private static double OnGrid(in Interval interval, double ratedKw) => FullLoadOnGrid * interval[Signal.PowerKw] / ratedKw;

    private static double At(double[]? curve, double position) => curve is null ? double.NaN : WindGrid.At(curve, position);

    // A speed of 0 under power is a sensor that has failed.
    private static double Excess(double rpm, double usualRpm) => rpm > 0 && usualRpm > 0 ? (rpm / usualRpm) - 1 : double.NaN;
}
