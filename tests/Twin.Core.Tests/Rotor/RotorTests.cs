using Twin.Core.Rotor;

namespace Twin.Core.Tests.Rotor;

/// <summary>The worked example is a rotor of 220 m that gives 14.1 MW at 11 m/s.</summary>
public class RotorTests
{
    private const double RatedKw = 14_100;
    private static readonly RotorModel Model = new();

    private static RotorState State(double powerKw, double windSpeedMs, double rotorRpm) =>
        RotorState.Of(powerKw, windSpeedMs, rotorRpm, 220, 1.205, 0.97);

    [Fact]
    public void The_model_peaks_near_a_tip_speed_ratio_of_6_9()
    {
        var (tipSpeedRatio, best) = Model.Optimum();

        Assert.Equal(0.4775, Model.PowerCoefficient(6.9, 0), 4);
        Assert.Equal(6.9, tipSpeedRatio, 1);
        Assert.All([-0.01, 0.01], step => Assert.True(Model.PowerCoefficient(tipSpeedRatio + step, 0) < best));
    }

    [Fact]
    public void A_far_wake_of_7_in_a_wind_of_10_gives_the_induction_and_the_power_coefficient()
    {
        // The far wake has lost twice the speed that is lost at the disc, so the induction is 0.15.
        Assert.Equal(0.15, Momentum.Induction(0.4335), 12);
        Assert.Equal(0.4335, Momentum.ThrustCoefficient(0.15) * (1 - 0.15), 12);
    }

    [Fact]
    public void Above_rated_wind_the_blades_pitch_to_shed_power()
    {
        var state = State(RatedKw, 15, 7.8);

        Assert.Equal(5.990, state.TipSpeedRatio, 3);
        Assert.Equal(0.1881, state.PowerCoefficient, 4);

        // That takes a pitch of 11.77°.
        Assert.InRange(
            state.PowerCoefficient,
            Model.PowerCoefficient(state.TipSpeedRatio, 11.775),
            Model.PowerCoefficient(state.TipSpeedRatio, 11.765)
        );
    }

    [Fact]
    public void Below_rated_wind_the_rotor_runs_at_its_best()
    {
        var tipSpeedRatio = State(double.NaN, 9, 5.4).TipSpeedRatio;

        Assert.Equal(6.912, tipSpeedRatio, 3);
        Assert.Equal(0.4775, Model.PowerCoefficient(tipSpeedRatio, 0), 4);
        Assert.All(Enumerable.Range(0, 91), pitchDeg => Assert.True(Model.PowerCoefficient(tipSpeedRatio, pitchDeg) < 0.5));
    }

    [Fact]
    public void Thrust_at_rated_needs_no_rotor_speed()
    {
        var state = State(RatedKw, 11, double.NaN);

        Assert.Equal(0.4768, state.PowerCoefficient, 4);
        Assert.Equal(0.1753, Momentum.Induction(state.PowerCoefficient), 4);
        Assert.Equal(1602, state.ThrustKn, 0.5);
        Assert.Equal(double.NaN, state.TipSpeedRatio);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.001)]
    [InlineData(0.2)]
    [InlineData(0.333)]
    public void Induction_undoes_the_power_coefficient(double induction) =>
        Assert.Equal(induction, Momentum.Induction(4 * induction * (1 - induction) * (1 - induction)), 9);

    [Fact]
    public void What_cannot_be_computed_is_missing_and_the_rest_stays()
    {
        Assert.Equal(new RotorState(double.NaN, double.NaN, double.NaN), State(100, 0, 5));
        Assert.Equal(new RotorState(double.NaN, 0, double.NaN), State(RatedKw, 5, 0));
        Assert.Equal(new RotorState(0, 0, 0), State(-20, 5, 0));
    }
}
