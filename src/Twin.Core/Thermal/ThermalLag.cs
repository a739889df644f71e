using System.Runtime.CompilerServices;
using Twin.Core.Performance;
using Twin.Core.Telemetry;

namespace Twin.Core.Thermal;

/// <summary>One number for each term of the model of a temperature.</summary>
[InlineArray(Count)]
internal struct ThermalTerms
{
    public const int Count = 11;

    public const int Constant = 0;
    public const int Air = 1;
    public const int SlowAir = 2;
    public const int AirUnderLoad = 3;
    public const int Load = 4;

    /// <summary>The terms of the air are in this many kelvin, which makes them about as large as the others.</summary>
    public const double AirUnitK = 20;

    private float first;
}

/// <summary>
/// What a component remembers of the last hours: exponential means of the air's temperature, of the load, of its square
/// for the electrical losses, and of its cube root, which stands for the speed and so for friction. Load is a share of the rating.
/// One term is the product of air and speed, since a thermostat makes a hot component follow the air less than a cold one.
/// </summary>
internal record struct ThermalLag
{
    // Windings and small bearings follow the load within half an hour, and oil and large castings within hours.
    private const double FastHours = 0.5;
    private const double SlowHours = 3;
    private const double AirHours = 6;

    // A turbine that has just started is still as warm as its heaters and its standstill have left it.
    private const double WarmAfterHours = 1;
    private const double RunningFromLoad = 0.005;

    private long endMs;
    private float runningHours;
    private bool knowsAir;
    private float slowAir;
    private Means fast;
    private Means slow;

    /// <summary>
    /// Takes the next interval, and gives its terms. Returns whether the turbine has run long enough for them to say anything.
    /// </summary>
    public bool Step(in AssessedInterval row, double ratedKw, out ThermalTerms terms)
    {
        terms = default;
        var load = (float)Math.Max(0, row.PowerKw / ratedKw);
        if (float.IsNaN(load) || row.Interval.DurationS == 0)
        {
            return false;
        }

        var now = new Means(load, load * load, MathF.Cbrt(load));
        if (row.Interval.TimeMs - endMs > EventTime.HourMs)
        {
            this = new ThermalLag { fast = now, slow = now };
        }

        var hours = row.Interval.Hours;
        endMs = row.Interval.EndMs;
        runningHours = load > RunningFromLoad ? (float)Math.Min(2 * WarmAfterHours, runningHours + hours) : 0;
        fast = fast.Towards(now, Share(hours, FastHours));
        slow = slow.Towards(now, Share(hours, SlowHours));
        var air = (float)(row.Interval[Signal.TemperatureC] / ThermalTerms.AirUnitK);
        if (!float.IsNaN(air))
        {
            slowAir = knowsAir ? float.Lerp(slowAir, air, Share(hours, AirHours)) : air;
            knowsAir = true;
        }

        ReadOnlySpan<float> all =
        [
            1,
            air,
            slowAir,
            slowAir * slow.Speed,
            load,
            fast.Load,
            fast.Square,
            fast.Speed,
            slow.Load,
            slow.Square,
            slow.Speed,
        ];
        all.CopyTo(terms);
        return runningHours > WarmAfterHours;
    }

    private static float Share(double hours, double constantHours) => (float)(1 - Math.Exp(-hours / constantHours));

    private readonly record struct Means(float Load, float Square, float Speed)
    {
        public Means Towards(Means now, float share) =>
            new(float.Lerp(Load, now.Load, share), float.Lerp(Square, now.Square, share), float.Lerp(Speed, now.Speed, share));
    }
}
