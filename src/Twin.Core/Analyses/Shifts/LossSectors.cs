using Twin.Core.Numerics;
using Twin.Core.Sums;
using Twin.Core.Telemetry;

namespace Twin.Core.Analyses.Shifts;

/// <summary>The directions in which an open drop has been seen. A sound day in another wind says little of whether it is over.</summary>
internal sealed class LossSectors
{
    private readonly WeightedMean[] dropBySector = new WeightedMean[Angle.Sectors];
    private WeightedMean dropWhereLost;

    public LossSectors(List<ObservedDay> days) => Add(days);

    public void Add(List<ObservedDay> days)
    {
        foreach (var day in days)
        {
            for (var sector = 0; sector < Angle.Sectors; sector++)
            {
                var yield = day.Summary.Symptoms.Yields[Split.BySector.First + sector];
                dropBySector[sector].Add(day.ByWind - day.KnownDrift + day.Ratio - yield.LogRatio, yield.Expected);
            }
        }

        // Weighted by the loss itself, this is the size of the drop where it is lost.
        dropWhereLost = default;
        foreach (var sector in dropBySector)
        {
            dropWhereLost.Add(sector.Value, Math.Max(0, sector.Sum));
        }
    }

    /// <summary>How much of the day's running was in winds that have shown the drop, from 0.15 to 1. It is 1 with no direction.</summary>
    public double ShareOf(ObservedDay day)
    {
        WeightedMean share = default;
        for (var sector = 0; sector < Angle.Sectors; sector++)
        {
            var seen = 2 * dropBySector[sector].Value / dropWhereLost.Value;
            share.Add(
                seen > ShiftLimits.LeastSectorWeight ? Math.Min(1, seen) : ShiftLimits.LeastSectorWeight,
                day.Summary.Symptoms.Yields[Split.BySector.First + sector].Expected
            );
        }

        return share.Weight > 0 ? share.Value : 1;
    }
}
