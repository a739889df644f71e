using Twin.Core.Days;
using Twin.Core.Performance;

namespace Twin.Core.Farm;

/// <summary>
/// Chooses whose twin a turbine is offered: of the sound ones whose settings do not contradict its own, the middle one by
/// rating. It looks only at what each has learned itself, so the choice does not depend on earlier loans.
/// </summary>
internal static class Lenders
{
    // An estimated rating lies this near to the true one.
    private const double RatingTolerance = 0.2;

    /// <returns>Each turbine with its offer, which is null where nothing is like it.</returns>
    public static List<(TurbineTwin Twin, Loan? Offer)> Offers(IList<TurbineTwin> farm)
    {
        var learned = farm.Where(twin => twin.OwnCalibration is { Capped: false })
            .Select(twin => new Lender(twin, twin.OwnCalibration!))
            .ToList();
        var strongest = learned.MaxBy(lender => lender.Own.HighestKw)?.Own;
        learned.RemoveAll(lender =>
            Likeness.NeverRanBeside(lender.Own, strongest!)
            || (lender.Twin.Model.RatedIsFromData && Likeness.IsCappedBeside(lender.Own, strongest!))
        );

        var offers = new List<(TurbineTwin Twin, Loan? Offer)>();
        foreach (var type in farm.GroupBy(twin => (twin.Settings.RatedKw, twin.Settings.RotorDiameterM)))
        {
            var offer = Choose(learned.FindAll(lender => IsLike(lender, type.Key.RatedKw, type.Key.RotorDiameterM)));
            offers.AddRange(type.Select(twin => (twin, offer?.Lender == twin.Id.Turbine ? null : offer)));
        }

        return offers;
    }

    private static bool IsLike(Lender lender, double? ratedKw, double? diameterM)
    {
        if (diameterM is not null && lender.Twin.Settings.RotorDiameterM is { } lendersM && lendersM != diameterM)
        {
            return false;
        }

        // Until full load, an estimated rating is only a lower bound.
        var ratio = lender.Own.RatedKw / ratedKw ?? 1;
        var isLowerBound = lender.Twin.Model.RatedIsFromData && !lender.Own.SawFullLoad;
        return ratio <= 1 + RatingTolerance && (ratio >= 1 - RatingTolerance || isLowerBound);
    }

    // Where none has seen full load, the one that has seen the most wind knows best.
    private static Loan? Choose(List<Lender> like)
    {
        var whole = like.Where(lender => lender.Own.SawFullLoad).OrderBy(lender => lender.Own.RatedKw).ToList();
        var chosen = whole.Count > 0 ? whole[whole.Count / 2] : like.MaxBy(lender => lender.Own.KnownUpToMs);
        return chosen is null ? null : Loan.Of(chosen.Twin.Id.Turbine, chosen.Own, chosen.Twin.Model.CutOutMs);
    }

    private sealed record Lender(TurbineTwin Twin, Calibration Own);
}
