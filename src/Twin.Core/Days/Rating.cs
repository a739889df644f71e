using Twin.Core.PowerCurves;
using Twin.Core.Settings;
using Twin.Core.Telemetry;

namespace Twin.Core.Days;

/// <summary>What a turbine is from a day on, until its rating changes.</summary>
internal sealed record Rating(int FromDay, TurbineSettings Settings)
{
    public Nameplate Nameplate { get; } = Nameplate.Of(Settings);

    /// <summary>In order. The first is from the beginning of time.</summary>
    public static List<Rating> AllOf(TurbineSettings settings)
    {
        List<Rating> ratings = [new(0, settings)];
        foreach (var change in settings.RatingChanges.OrderBy(change => change.From))
        {
            var before = ratings[^1].Settings;
            ratings.Add(
                new Rating(
                    EventTime.Day(change.From!.Value),
                    before with
                    {
                        RatedKw = change.RatedKw,
                        RotorDiameterM = change.RotorDiameterM ?? before.RotorDiameterM,
                        Curve = new CurveSettings { RotorModel = before.Curve.RotorModel },
                    }
                )
            );
        }

        return ratings;
    }
}
