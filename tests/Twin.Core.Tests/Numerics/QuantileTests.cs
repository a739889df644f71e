using CsCheck;
using Twin.Core.Numerics;

namespace Twin.Core.Tests.Numerics;

public sealed class QuantileTests
{
    [Fact]
    public void A_rank_gives_what_sorting_gives_even_among_many_equal_values()
    {
        var value = Gen.OneOf(
            Gen.Int[-2, 2].Select(whole => (double)whole),
            Gen.Double[-1e3, 1e3],
            Gen.Int[-1, 1].Select(sign => sign == 0 ? -0.0 : sign * double.PositiveInfinity)
        );
        Seeded.Check(value.Array[1, 60].SelectMany(values => Gen.Int[0, values.Length - 1].Select(rank => (values, rank))), 5000, drawn =>
        {
            var (values, rank) = drawn;
            var sorted = values.Order().ToArray();

            Assert.Equal(sorted[rank], Quantile.Select(values, rank));
            Assert.Equal(sorted, values[..rank].Order().Append(values[rank]).Concat(values[(rank + 1)..].Order()));
        });
    }
}
