using Twin.Core.PowerCurves;
using Twin.Core.Rotor;

namespace Twin.Core.Tests.PowerCurves;

public class RotorCurveTests
{
    [Theory]
    [InlineData(3, 0)]
    [InlineData(9, 7862)] // 0.97 × 0.4775 × ½ × 1.225 × π × 110² × 9³ W
    [InlineData(11, 14_100)]
    [InlineData(25, 14_100)]
    [InlineData(25.1, 0)]
    public void Follows_the_best_power_coefficient_up_to_rated_power(double windSpeedMs, double powerKw) =>
        Assert.Equal(powerKw, new RotorCurve(14_100, 220, 3, 25, new RotorModel()).PowerKw(windSpeedMs), 1.0);

    [Theory]
    [InlineData(0, 80, 0.79, 0.97, "rated power")]
    [InlineData(2000, -1, 0.79, 0.97, "diameter")]
    [InlineData(2000, 80, 1.2, 0.97, "Betz")]
    [InlineData(2000, 80, 0, 0.97, "no peak")]
    [InlineData(2000, 80, 0.79, 97, "efficiency")]
    public void A_rotor_that_cannot_exist_is_refused_with_the_cause(
        double ratedKw,
        double diameterM,
        double c1,
        double efficiency,
        string cause
    ) =>
        Assert.Contains(
            cause,
            Assert
                .Throws<InputException>(() => new RotorCurve(ratedKw, diameterM, 3, 25, new() { C1 = c1, Efficiency = efficiency }))
                .Message
        );
}
