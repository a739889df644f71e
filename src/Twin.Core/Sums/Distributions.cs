using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Twin.Core.Telemetry;

namespace Twin.Core.Sums;

/// <summary>A day's histograms. They are kept for every day of every turbine, so each entry is a float.</summary>
internal struct Distributions
{
    public const int WindBins = 64;
    public const int HoursPerDay = 24;

    /// <summary>Hours per 0.5 m/s from 0. Stronger winds share the last bin.</summary>
    public ByWind WindHours;

    /// <summary>Hours, and wind speed times hours, by the direction that the wind comes from.</summary>
    public BySector RoseHours;
    public BySector RoseWindRun;

    /// <summary>Hours that the nacelle faced each sector, and how many stays began there.</summary>
    public BySector SectorHours;
    public BySector SectorStays;

    /// <summary>Finished stays, by <see cref="StayFromHours"/>.</summary>
    public ByClass StayLengths;

    /// <summary>Moves, by <see cref="MoveSizes.FromDeg"/>.</summary>
    public ByClass Moves;

    /// <summary>
    /// By hour of the day, so that turbines can be set side by side: the time with power, and the part of it with no expectation.
    /// </summary>
    public ByHour PowerHours;
    public ByHour NoExpectationHours;

    /// <summary>Likewise the time with an expectation from sound wind, whether or not there is power, and its energy.</summary>
    public ByHour ExpectedHours;
    public ByHour ExpectedKwh;

    public static ReadOnlySpan<double> StayFromHours => [0, 0.5, 1, 2, 4, 8, 16, 32];

    /// <summary>NaN where no part of the hour has an expectation.</summary>
    public readonly double ExpectedKwIn(int hour) => (double)ExpectedKwh[hour] / ExpectedHours[hour];

    public void Add(in Distributions other)
    {
        var sums = MemoryMarshal.Cast<Distributions, float>(new Span<Distributions>(ref this));
        var others = MemoryMarshal.Cast<Distributions, float>(new ReadOnlySpan<Distributions>(in other));
        for (var i = 0; i < sums.Length; i++)
        {
            sums[i] += others[i];
        }
    }

    [InlineArray(WindBins)]
    internal struct ByWind
    {
        private float first;
    }

    [InlineArray(HoursPerDay)]
    internal struct ByHour
    {
        private float first;
    }

    [InlineArray(Angle.Sectors)]
    internal struct BySector
    {
        private float first;
    }

    [InlineArray(MoveSizes.Classes)]
    internal struct ByClass
    {
        private float first;
    }
}
