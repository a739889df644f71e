using Twin.Core.Numerics;

namespace Twin.Core.Yaw;

/// <summary>P = PerMinute·T + PerDeg·A + PerOmega·ω + Intercept, in watts.</summary>
internal sealed record YawLinearFit(double PerMinute, double PerDeg, double PerOmega, double Intercept, double R2);

/// <summary>P = PerOmegaSquared·ω² + Intercept, in watts.</summary>
internal sealed record YawSquareFit(double PerOmegaSquared, double Intercept, double R2);

/// <summary>P = PerOmegaSquared·ω² + PerOmega·ω + Intercept, in watts.</summary>
internal sealed record YawQuadraticFit(double PerOmegaSquared, double PerOmega, double Intercept, double R2);

/// <summary>
/// Daily kinetic yaw power P against the time T in minutes, the amplitude A in degrees and the speed ω in rad/s. Days
/// without a change count too. A figure is null where the days are too few or too alike to settle it.
/// </summary>
/// <param name="R2Minutes">The squared correlation of P with T alone; the next two are those with A and with ω.</param>
internal sealed record YawRegressions(
    int Days,
    YawLinearFit? Linear,
    YawSquareFit? Square,
    YawQuadraticFit? Quadratic,
    double? R2Minutes,
    double? R2Amplitude,
    double? R2Omega
)
{
    public static YawRegressions Fit(IReadOnlyList<KineticDay> days)
    {
        double[] power = [.. days.Select(day => day.PowerW)];
        double[] minutes = [.. days.Select(day => day.Minutes)];
        double[] amplitude = [.. days.Select(day => day.AmplitudeDeg)];
        double[] omega = [.. days.Select(day => day.OmegaRadS)];
        double[] omegaSquared = [.. omega.Select(value => value * value)];
        var linear = LinearFit.Of(power, minutes, amplitude, omega);
        var square = LinearFit.Of(power, omegaSquared);
        var quadratic = LinearFit.Of(power, omegaSquared, omega);
        return new(
            days.Count,
            linear is null ? null : new(linear.Slopes[0], linear.Slopes[1], linear.Slopes[2], linear.Intercept, linear.R2),
            square is null ? null : new(square.Slopes[0], square.Intercept, square.R2),
            quadratic is null ? null : new(quadratic.Slopes[0], quadratic.Slopes[1], quadratic.Intercept, quadratic.R2),
            LinearFit.Of(power, minutes)?.R2,
            LinearFit.Of(power, amplitude)?.R2,
            LinearFit.Of(power, omega)?.R2
        );
    }
}
