using Twin.Core.Analyses.Causes;
using Twin.Core.Days;
using Twin.Core.Directions;

namespace Twin.Core.Tests.Analyses;

public sealed class YawJumpTests
{
    [Theory]
    [InlineData(new[] { 60 }, nameof(JumpKind.MovedVane))]
    [InlineData(new[] { 10, 60 }, nameof(JumpKind.MovedVane))]
    [InlineData(new[] { 5, 10, 60 }, nameof(JumpKind.Undecided))]
    public void A_jump_that_meets_a_fall_of_its_size_is_the_vane_unless_the_encoder_keeps_jumping(int[] jumpDays, string kind)
    {
        // cos² 20° is a fall of 0.124 in the logarithm.
        TurbineTwin[] farm = [PaperDays.Turbine(100, day => day < 60 ? 0 : -0.124), PaperDays.Turbine(100, _ => 0)];
        var jumps = Array.ConvertAll(jumpDays, day => new DirectionJump(
            PaperDays.FirstDay + day,
            PaperDays.FirstDay + day,
            20,
            true,
            true
        ));
        farm[0].Follow(new DirectionTrack(jumps, [], 0));

        Assert.Equal(kind, YawJump.Of(farm[0], PaperDays.Sides(60, farm).Neighbours, jumps[^1]).Kind.ToString());
    }
}
