namespace Twin.Core.Numerics;

/// <summary>
/// Order statistics on spans, in linear time and with no allocation. Each call reorders its input, which must hold no NaN.
/// </summary>
internal static class Quantile
{
    /// <summary>The SD of a normal distribution over the median distance from its middle.</summary>
    public const double MadToSd = 1.4826;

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
        while (values.Length > 1)
        {
            double first = values[0],
                middle = values[values.Length / 2],
                last = values[^1];
            var pivot = Math.Max(Math.Min(first, middle), Math.Min(Math.Max(first, middle), last));
            var below = MoveToFront(values, pivot);
            if (rank < below)
            {
                values = values[..below];
                continue;
            }

            // With none below it, the pivot's equals are split off instead, so that each round makes progress.
            var skipped = below > 0 ? below : MoveToFront(values, Math.BitIncrement(pivot));
            if (rank < skipped || skipped == 0)
            {
                return pivot;
            }

            values = values[skipped..];
            rank -= skipped;
        }

        return values[rank];
    }

    // Swaps at every step, because a branch on measured values would be guessed wrong half the time.
    private static int MoveToFront(Span<double> values, double below)
    {
        var count = 0;
        foreach (ref var place in values)
        {
            var value = place;
            place = values[count];
            values[count] = value;
            count += value < below ? 1 : 0;
        }

        return count;
    }
}
