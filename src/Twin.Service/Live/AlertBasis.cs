using Twin.Core.Days;
using Twin.Core.Troubles;

namespace Twin.Service.Live;

/// <summary>
/// What a turbine's alerts follow from, at one moment. Most samples change only the means of the open interval and leave this
/// as it was, so alerts are reviewed once an interval, and not for each of its samples.
/// </summary>
/// <param name="Troubles">Those of the last day. An assessment replaces the array, and never changes it.</param>
internal readonly record struct AlertBasis(int PastVersion, long DataEndMs, int Intervals, TroubleEvent[] Troubles)
{
    public static AlertBasis Of(TurbineTwin twin) =>
        twin.Days is [.., var last] ? new(twin.PastVersion, last.LastDataEndMs, last.Received.Intervals, last.Events) : new(0, 0, 0, []);

    public bool IsSameAs(AlertBasis other) =>
        PastVersion == other.PastVersion
        && DataEndMs == other.DataEndMs
        && Intervals == other.Intervals
        && Troubles.AsSpan().SequenceEqual(other.Troubles);
}
