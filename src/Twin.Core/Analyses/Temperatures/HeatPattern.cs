namespace Twin.Core.Analyses.Temperatures;

/// <summary>Says what to check, from which of a turbine's other temperatures rose with the one that is hot.</summary>
internal static class HeatPattern
{
    /// <param name="days">The days since 1970 that stand for the hot time.</param>
    /// <param name="all">All of the turbine's channels.</param>
    public static string Advice(ComponentTrack hot, List<int> days, List<ComponentTrack> all)
    {
        var names = all.ConvertAll(track => track.Name);
        var part = Part.Of(hot.Name, names);
        var leastRiseK = HeatLimits.SharedRise * RiseK(hot, days);

        // A channel that is not known on those days neither rose nor stayed normal.
        List<string> risen =
        [
            hot.Name,
            .. all.Where(track => track != hot && RiseK(track, days) >= leastRiseK).Select(track => track.Name),
        ];
        var normal = all.Where(track => RiseK(track, days) < leastRiseK).Select(track => track.Name).ToList();
        if (part != Part.Nacelle && risen.Exists(name => Part.Of(name, names) == Part.Nacelle))
        {
            return "the nacelle warmed with it, so check the nacelle's fans, flaps and filters first";
        }

        risen.RemoveAll(name => Part.Of(name, names) != part);
        normal.RemoveAll(name => Part.Of(name, names) != part);
        if (normal.Count > 0 && risen.TrueForAll(IsBearing))
        {
            return risen.Count == 1
                ? "its other temperatures stayed normal, so check that bearing's lubrication, vibration and sensor"
                : "only its bearings warmed, so check their lubrication and alignment, and have their vibration measured";
        }

        if (risen.Count == 1 && normal.Exists(name => Part.Stem(name) == Part.Stem(hot.Name)))
        {
            return "the like sensors beside it stayed normal, so check that sensor, and the connections and the cooling at that place";
        }

        return risen.Count > 1 && !risen.TrueForAll(IsBearing) ? part.CoolingAdvice : part.Advice;
    }

    private static bool IsBearing(string channel) => channel.Contains("bearing", StringComparison.Ordinal);

    // Over its model, less what the weather has done to the other turbines' models.
    private static double RiseK(ComponentTrack track, List<int> days) =>
        ComponentTrack.Mean(days.SelectMany(day => track.JudgedIn(day, day + 1)), track.RiseK);
}
