using System.Runtime.CompilerServices;

namespace Twin.Core.Thermal;

/// <summary>The products of every two terms, row by row of the upper triangle. The first row is thus the terms' own sums.</summary>
[InlineArray(Count)]
internal struct TermProducts
{
    public const int Count = ThermalTerms.Count * (ThermalTerms.Count + 1) / 2;

    private float first;
}

/// <summary>Sums of the terms over the intervals in which a turbine ran warm, each interval counting with its hours.</summary>
internal sealed class TermSums
{
    /// <summary>Fewer hours say too little of a day.</summary>
    public const double LeastHours = 2;

    public TermProducts Products;

    /// <summary>Over the intervals under load alone.</summary>
    public ThermalTerms Loaded;

    public double Hours => Products[ThermalTerms.Constant];

    public double LoadedHours => Loaded[ThermalTerms.Constant];

    /// <summary>Whether the day is judged by its hours under load, where a cooling fault shows, and not by all of its running.</summary>
    public bool IsLoaded => LoadedHours >= LeastHours;

    /// <summary>The mean of a term over the hours that the day is judged by.</summary>
    public double Mean(int term) => IsLoaded ? Loaded[term] / LoadedHours : Products[term] / Hours;
}

/// <summary>What one channel read on one day. A temperature that is unknown is NaN.</summary>
internal struct ChannelFigures
{
    /// <summary>The sums of each term times the temperature, over the intervals of the channel's <see cref="TermSums"/>.</summary>
    public ThermalTerms Products;
    public double Squares;
    public float LoadedSum;

    /// <summary>Of all readings that can be real, standstills too.</summary>
    public float LowC;
    public float HighC;
    public float Hours;

    /// <summary>The hours of readings that cannot be real.</summary>
    public float ImpossibleHours;

    /// <summary>Steps from one interval to the next that no component makes.</summary>
    public int Jumps;

    /// <summary>The median while the turbine was curtailed.</summary>
    public float CurtailedC;

    /// <summary>The distance between the quartiles in that time.</summary>
    public float CurtailedSpreadK;
}

/// <param name="Terms">Channels that have the same intervals share one.</param>
internal sealed record ChannelDay(string Name, TermSums Terms, ChannelFigures Figures);

/// <param name="Lag">As the day ends.</param>
/// <param name="AirC">The day's mean. NaN where the turbine gave none or a stuck one, and its terms are then 0.</param>
/// <param name="CurtailedSpread">The distance between the quartiles of the load while the turbine was curtailed.</param>
internal readonly record struct HeatSetting(ThermalLag Lag, float AirC, float CurtailedSpread);

/// <summary>
/// A day of a turbine's component temperatures, as sums from which any linear model can be fitted and tried. So judging
/// years of them reads no interval.
/// </summary>
/// <param name="Channels">In order of name.</param>
internal sealed record HeatDay(HeatSetting Setting, ChannelDay[] Channels)
{
    public ChannelDay? Find(string name) => Array.Find(Channels, channel => channel.Name == name);
}
