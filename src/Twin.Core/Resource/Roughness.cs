namespace Twin.Core.Resource;

internal enum RoughnessSource
{
    Given,
    TwoHeights,
    Assumed,
}

/// <summary>The roughness length that carries a site's wind to other heights, and where it came from.</summary>
/// <param name="Heights">The two measured heights, also where their roughness was not taken.</param>
/// <param name="Reason">Why two measured heights gave no roughness.</param>
internal sealed record Roughness(double LengthM, RoughnessSource Source, HeightPair? Heights, string? Reason)
{
    /// <summary>City centres reach 2 to 3 m. More than that comes from stable air, a hill or a bad sensor, not from the ground.</summary>
    public const double RoughestGroundM = 3;

    /// <summary>What the user gives goes first, then what two heights show, then open farmland.</summary>
    public static Roughness Choose(double? givenM, HeightPair? heights)
    {
        if (givenM is { } lengthM)
        {
            return new(lengthM, RoughnessSource.Given, heights, null);
        }

        var assumed = new Roughness(LogLaw.OpenFarmlandRoughnessM, RoughnessSource.Assumed, heights, null);
        if (heights is null)
        {
            return assumed;
        }

        try
        {
            var measuredM = LogLaw.RoughnessM(heights.LowHeightM, heights.LowMeanMs, heights.HighHeightM, heights.HighMeanMs);
            return new(measuredM, RoughnessSource.TwoHeights, heights, null);
        }
        catch (InputException noFit)
        {
            return assumed with { Reason = noFit.Message };
        }
    }
}
