using Twin.Core.Events;

namespace Twin.Service.Storage;

/// <summary>An event's flags as the bits of one number, in the journal and in the column <c>until_next</c>.</summary>
internal static class EventFlags
{
    public const int UntilNext = 1;
    public const int Override = 2;

    public static int Of(TurbineEvent happened) => (happened.UntilNext ? UntilNext : 0) | (happened.Override ? Override : 0);
}
