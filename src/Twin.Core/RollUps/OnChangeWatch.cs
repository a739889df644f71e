using Twin.Core.Telemetry;

namespace Twin.Core.RollUps;

/// <summary>
/// Notices that one turbine's values seem to be sent on change. Its power then never repeats, and after a standstill
/// or full load it is left out for a while, though wind goes on. Readings that come out of order say nothing.
/// </summary>
internal sealed class OnChangeWatch
{
    private const int LeastWindsInPause = 5;
    private const int LeastStepsInPause = 3;

    // Power stands still within these shares of its highest value.
    private const double StandstillBelow = 0.02;
    private const double FullLoadAbove = 0.97;

    private double lastKw = double.NaN;
    private double peakKw;
    private long lastMs;
    private long shortestStepMs = long.MaxValue;
    private int windsSince;
    private bool paused;
    private bool repeated;

    public bool Suspected => paused && !repeated;

    public void Note(in Sample sample)
    {
        if (!double.IsNaN(sample[Signal.PowerKw]))
        {
            NotePower(sample.TimeMs, sample[Signal.PowerKw]);
        }
        else if (!double.IsNaN(sample[Signal.WindSpeedMs]))
        {
            NoteWind(sample.TimeMs);
        }
    }

    /// <param name="powerKw">NaN where it is said to be missing, which is not the same as leaving it out.</param>
    public void NotePower(long timeMs, double powerKw)
    {
        if (timeMs <= lastMs)
        {
            return;
        }

        repeated |= powerKw == lastKw;
        shortestStepMs = lastMs > 0 ? Math.Min(shortestStepMs, timeMs - lastMs) : shortestStepMs;
        peakKw = double.MaxNumber(peakKw, powerKw);
        lastKw = powerKw;
        lastMs = timeMs;
        windsSince = 0;
    }

    public void NoteWind(long timeMs)
    {
        windsSince += timeMs > lastMs ? 1 : 0;
        var standsStill = lastKw <= StandstillBelow * peakKw || lastKw >= FullLoadAbove * peakKw;
        paused |= standsStill && windsSince >= LeastWindsInPause && (timeMs - lastMs) / LeastStepsInPause > shortestStepMs;
    }
}
