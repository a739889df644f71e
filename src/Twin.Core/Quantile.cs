namespace Twin.Core;

/// <summary>Order statistics on spans, in linear time and with no allocation. Each call reorders its input, which must hold no NaN.</summary>
internal static class Quantile
{
    /// <summary>NaN for no values.</summary>
    public static double Median(Span<double> values) => Of(values, 0.5);

    /// <summary>The value below which the share lies, interpolated between neighbours. NaN for no values.</summary>
    public static double Of(Span<double> values, double share)
    {
        if (values.IsEmpty)
        {
            return double.NaN;
        }

        var position = share * (values.Length - 1);
        var rank = (int)position;
        var lower = Select(values, rank);
        return rank == position ? lower : lower + ((position - rank) * (Select(values[(rank + 1)..], 0) - lower));
    }

    /// <summary>The value of the given rank, from 0. Smaller values end up before it and larger ones after.</summary>
    public static double Select(Span<double> values, int rank)
    {
        int low = 0, high = values.Length - 1;
        while (low < high)
        {
            var pivot = values[low + ((high - low) / 2)];
            int left = low, right = high;
            while (left <= right)
            {
                while (values[left] < pivot)
                {
                    left++;
                }

                while (values[right] > pivot)
                {
                    right--;
                }

                if (left <= right)
                {
                    (values[left], values[right]) = (values[right], values[left]);
                    left++;
                    right--;
                }
            }

            (low, high) = rank <= right ? (low, right) : rank >= left ? (left, high) : (rank, rank);
        }

        return values[rank];
    }
}
