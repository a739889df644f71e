using Twin.Core.Compare;
using Twin.Core.Numerics;
using Twin.Core.Telemetry;

namespace Twin.Core.Performance;

/// <summary>
/// Icing after IEA Wind Task 19: in freezing air, three intervals below the ice-free P10 start an event and three back
/// above it end one; three above P90 mean an iced anemometer. One interval in ten lies below P10 on any cold day, so
/// here the gap to the twin must also be a real one.
/// </summary>
internal record struct IcingDetector
{
    public const double IcingBelowC = 1;
    public const double IceFreeFromC = 3;
    public const int LeastPerBin = 36;
    public const int Intervals = 3;

    private const double LeastGapShare = 0.15;

    // Stands in for P10 and P90 in bins that hold too little.
    private const double UnknownBandShare = 0.3;

    private Latch blades;
    private Latch anemometer;

    public readonly bool BladesIced => blades.IsOpen;

    public readonly bool AnemometerIced => anemometer.IsOpen;

    /// <summary>Whether the last step started an event, which then covers the intervals that led to it.</summary>
    public bool JustStarted { get; private set; }

    /// <summary>A standstill starts no event, but one that follows iced running is part of it, until the air warms.</summary>
    public void StepIdle(in Interval interval)
    {
        this = BladesIced && interval[Signal.TemperatureC] < IceFreeFromC ? new IcingDetector { blades = blades } : default;
    }

    public void StepRunning(in AssessedInterval row, TurbineModel model)
    {
        var temperatureC = row.Interval[Signal.TemperatureC];
        if (temperatureC.IsAtLeastOrUnknown(BladesIced ? IceFreeFromC : IcingBelowC))
        {
            this = default;
            return;
        }

        var bin = WindGrid.Bin(row.NormalWindMs);
        var residualKw = row.PowerKw - row.UsualKw;
        var low = -residualKw > BandKw(-model.Calibration?.LowResidualKw[bin], row.UsualKw, model);
        var high = residualKw > BandKw(model.Calibration?.HighResidualKw[bin], row.UsualKw, model);
        var bladesTurned = blades.Step(low, new LatchLimits(Intervals, Intervals));
        var anemometerTurned = anemometer.Step(high, new LatchLimits(Intervals, ClearAfter: 1));
        JustStarted = (bladesTurned && BladesIced) || (anemometerTurned && AnemometerIced);
    }

    private static double BandKw(double? learnedKw, double expectedKw, TurbineModel model) =>
        Math.Max(
            OperatingRange.StandstillBelow * model.RatedKw * Intervals,
            learnedKw is { } kw && !double.IsNaN(kw) ? Math.Max(kw, LeastGapShare * expectedKw) : UnknownBandShare * expectedKw
        );
}
