using Twin.Core.Troubles;
using Twin.Service.Live;

namespace Twin.Service.Tests.Live;

public sealed class AlertBasisTests
{
    private static readonly TroubleEvent Stop = new(Trouble.Stopped, Raised: true, default, OnsetMs: 0, TimeMs: 600_000, LostKwh: 50);

    [Fact]
    public void A_day_that_is_assessed_again_with_the_same_troubles_needs_no_review()
    {
        var unknownLoss = Stop with { LostKwh = double.NaN };

        Assert.True(BasisOf(Stop, unknownLoss).IsSameAs(BasisOf(Stop, unknownLoss)));
    }

    [Fact]
    public void A_trouble_that_differs_in_any_way_needs_a_review()
    {
        TroubleEvent[] changed =
        [
            Stop with
            {
                LostKwh = 51,
            },
            Stop with
            {
                OnsetMs = 1,
            },
            Stop with
            {
                Trouble = Trouble.Silence,
            },
            Stop with
            {
                TimeMs = Stop.TimeMs + 1,
                LostKwh = Stop.LostKwh - 1,
            },
        ];

        Assert.All(changed, trouble => Assert.False(BasisOf(Stop).IsSameAs(BasisOf(trouble))));
    }

    private static AlertBasis BasisOf(params TroubleEvent[] troubles) => new(PastVersion: 1, DataEndMs: 1_200_000, Intervals: 2, troubles);
}
