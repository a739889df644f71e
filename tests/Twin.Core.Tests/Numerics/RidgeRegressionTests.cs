using Twin.Core.Numerics;

namespace Twin.Core.Tests.Numerics;

public sealed class RidgeRegressionTests
{
    [Theory]
    [InlineData(1e-12, 2)]
    [InlineData(5, 1)]
    public void The_slope_is_the_sum_of_products_over_the_sum_of_squares_plus_the_penalty(double penalty, double slope)
    {
        // Σxy is 10, and Σx² is 5.
        var regression = new RidgeRegression([penalty]);
        regression.Add([1], 2);
        regression.Add([2], 4);

        Assert.Equal(slope, regression.Solve()[0], 9);
    }

    [Fact]
    public void Rows_may_name_their_columns_and_a_column_with_no_data_stays_zero()
    {
        // 3a + c = 8 and a + 2c = 6.
        var regression = new RidgeRegression([1, 1, 1]);
        regression.Add([0, 2], [1, 1], 6);
        regression.Add([1, 0, 0], 2);

        Assert.Equal([2, 0, 2], regression.Solve().Select(value => Math.Round(value, 9)));
    }
}
