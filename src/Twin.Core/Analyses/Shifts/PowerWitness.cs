using Twin.Core.Compare;
using Twin.Core.Numerics;

namespace Twin.Core.Analyses.Shifts;

/// <summary>
/// The second witness of a loss: a turbine's power against its neighbours', which needs no anemometer. The idea is that of RES's
/// wind-up. Each <see cref="PowerPair"/> gives a shortfall, and they are weighted by their precision. Of three or more, the highest
/// and the lowest are left out, so that one neighbour's own trouble does not count. It cannot tell a loss from less wind.
/// </summary>
internal sealed class PowerWitness(int neighbours)
{
    private readonly PowerPair[] pairs = [.. Enumerable.Range(0, neighbours).Select(_ => new PowerPair())];
    private readonly Baseline usual = new(PowerLimits.PowerAgainstNeighbours);

    public bool Ready => usual.Ready;

    public Noise Noise => usual.NoiseAgainst();

    /// <summary>The day's shortfall less the usual one. NaN until that is known.</summary>
    public DayValue Compare(ObservedDay day)
    {
        var shortfalls = new List<PowerPair.Shortfall>(pairs.Length);
        for (var i = 0; i < pairs.Length; i++)
        {
            if (day.Neighbours[i] is { } theirs && pairs[i].Compare(day, theirs) is { Value: not double.NaN } shortfall)
            {
                shortfalls.Add(shortfall);
            }
        }

        shortfalls.Sort((one, other) => one.Value.CompareTo(other.Value));
        var leftOut = shortfalls.Count >= 3 ? 1 : 0;
        WeightedMean value = default,
            weight = default;
        for (var i = leftOut; i < shortfalls.Count - leftOut; i++)
        {
            value.Add(shortfalls[i].Value, shortfalls[i].Precision);
            weight.Add(shortfalls[i].Weight, shortfalls[i].Precision);
        }

        day.PowerShortfall = value.Value;

        // Fewer neighbours average out less of their own noise.
        var ofUsual = (1 + (1.0 / pairs.Length)) / (1 + (1.0 / shortfalls.Count));
        return new DayValue(day.Day, usual.Ready ? value.Value - usual.Expected() : double.NaN, ofUsual * weight.Value);
    }

    /// <summary>Takes a day that has proved sound into what is usual.</summary>
    public void Learn(ObservedDay day)
    {
        usual.Add(day.PowerShortfall, day.ByPower.Weight);
        for (var i = 0; i < pairs.Length; i++)
        {
            if (day.Neighbours[i] is { } theirs)
            {
                pairs[i].Learn(day, theirs);
            }
        }
    }
}
