using System.Text.Json;
using Twin.Core.Yaw;

namespace Twin.Core.Tests.Yaw;

/// <summary>
/// The figures are those of a Siemens SWT-2.3-93 in May 2008, from I. Balachin, "Field data processing techniques" (UiT, 2017).
/// </summary>
public class YawKineticsTests
{
    private static readonly double InertiaKgM2 = YawKinetics.InertiaKgM2(82_000, 4, 60_000, 46, 4);

    private static readonly double[] Minutes =
    [
        0,
        30,
        50,
        70,
        60,
        60,
        20,
        80,
        30,
        30,
        50,
        30,
        40,
        10,
        20,
        50,
        30,
        0,
        0,
        0,
        10,
        50,
        60,
        60,
        30,
        0,
        0,
        0,
        0,
        20,
        40,
    ];

    private static readonly double[] AmplitudesDeg =
    [
        0,
        30,
        50,
        480,
        448,
        607.5,
        157.5,
        810,
        518,
        135,
        765,
        135,
        180,
        315,
        45,
        135,
        900,
        0,
        0,
        0,
        22.5,
        877.5,
        855,
        1125,
        202.5,
        0,
        0,
        0,
        0,
        247.5,
        495,
    ];

    private static readonly KineticDay[] May =
    [
        .. Minutes.Zip(AmplitudesDeg, (minutes, amplitude) => YawKinetics.Day(InertiaKgM2, minutes, amplitude)),
    ];
    private static readonly JsonSerializerOptions SnakeCase = new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };

    [Fact]
    public void Inertia_follows_from_masses_and_sizes() => Assert.Equal(33_137_333, InertiaKgM2, 0.5);

    [Fact]
    public void A_month_of_yawing_holds_a_few_kilojoules()
    {
        Assert.Equal(5732.6, May.Sum(day => day.EnergyJ), 1);
        Assert.Equal(4.270, May.Sum(day => day.PowerW), 3);
    }

    [Fact]
    public void Power_is_regressed_on_time_amplitude_and_speed()
    {
        var fit = YawRegressions.Fit(May).Linear!;

        Assert.Equal(0.001473, fit.PerMinute, 6);
        Assert.Equal(-0.001210, fit.PerDeg, 6);
        Assert.Equal(243.01, fit.PerOmega, 2);
        Assert.Equal(-0.08433, fit.Intercept, 5);
    }

    [Fact]
    public void The_quadratic_in_speed_fits_better_than_the_square_alone()
    {
        var fits = YawRegressions.Fit(May);
        var (square, quadratic) = (fits.Square!, fits.Quadratic!);
        static double SquaredError(double a, double b, double c) =>
            May.Sum(day => Math.Pow(day.PowerW - ((a * day.OmegaRadS * day.OmegaRadS) + (b * day.OmegaRadS) + c), 2));

        Assert.Equal(-0.06163, square.Intercept, 5);
        Assert.Equal(17_864.3, square.PerOmegaSquared, 1);
        Assert.Equal(0.7304, square.R2, 4);
        Assert.Equal(30_287.5, quadratic.PerOmegaSquared, 1);
        Assert.Equal(-108.79, quadratic.PerOmega, 2);
        Assert.Equal(0.0460, quadratic.Intercept, 4);
        Assert.Equal(0.7841, quadratic.R2, 4);
        Assert.Equal(1.467, SquaredError(square.PerOmegaSquared, 0, square.Intercept), 3);
        Assert.Equal(1.175, SquaredError(quadratic.PerOmegaSquared, quadratic.PerOmega, quadratic.Intercept), 3);
    }

    [Fact]
    public void Speed_explains_more_of_the_power_than_time_or_amplitude()
    {
        var fits = YawRegressions.Fit(May);

        Assert.Equal(0.0110, fits.R2Minutes!.Value, 4);
        Assert.Equal(0.0318, fits.R2Amplitude!.Value, 4);
        Assert.Equal(0.5068, fits.R2Omega!.Value, 4);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(30)]
    public void Days_that_are_all_alike_give_nulls(int days) =>
        Assert.Equal(
            $$"""{"days":{{days}},"linear":null,"square":null,"quadratic":null,"r2_minutes":null,"r2_amplitude":null,"r2_omega":null}""",
            JsonSerializer.Serialize(YawRegressions.Fit([.. Enumerable.Repeat(May[3], days)]), SnakeCase)
        );

    [Fact]
    public void Amplitude_in_proportion_to_time_leaves_the_linear_fit_open()
    {
        var fits = YawRegressions.Fit([.. Minutes.Select(minutes => YawKinetics.Day(InertiaKgM2, minutes, minutes * 2.25))]);

        Assert.Null(fits.Linear);
        Assert.Null(fits.Quadratic);
        Assert.NotNull(fits.Square);
    }
}
