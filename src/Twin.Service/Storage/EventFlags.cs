using Twin.Core.Events;

namespace Twin.Service.Storage;

/// <summary>
/// An event's flags as the bits of one number, in the journal and in the column <c>until_next</c>. The id of its action lies above them.
/// </summary>
internal static class EventFlags
{
    private const long UntilNext = 1;
    private const long Override = 2;
    private const int FlagBits = 8;

    public static long Of(TurbineEvent happened) =>
        (happened.UntilNext ? UntilNext : 0) | (happened.Override ? Override : 0) | ((happened.ActionId ?? 0) << FlagBits);

    public static bool IsUntilNext(long flags) => (flags & UntilNext) != 0;

    public static bool IsOverride(long flags) => (flags & Override) != 0;

    public static long? ActionId(long flags) => flags >> FlagBits is > 0 and var id ? id : null;
}
