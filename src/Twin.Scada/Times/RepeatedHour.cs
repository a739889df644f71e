using Twin.Core.Telemetry;

namespace Twin.Scada.Times;

/// <summary>Tells the two passes through autumn's repeated hour apart, for one turbine, by the order of its rows.</summary>
internal sealed class RepeatedHour(bool newestFirst)
{
    private readonly HashSet<long> taken = [];
    private long previousMs;
    private bool inLaterPass;

    /// <summary>For a row that is known to be in the later pass, as are those that follow it.</summary>
    public long ChooseLater(long firstMs, long secondMs)
    {
        previousMs = firstMs;
        inLaterPass = true;
        return Choose(firstMs, secondMs);
    }

    public long Choose(long firstMs, long secondMs)
    {
        if (Math.Abs(firstMs - previousMs) > EventTime.DayMs)
        {
            inLaterPass = false;
        }
        else if (newestFirst ? firstMs > previousMs : firstMs < previousMs)
        {
            inLaterPass = true;
        }

        previousMs = firstMs;
        var (likely, other) = inLaterPass == newestFirst ? (firstMs, secondMs) : (secondMs, firstMs);

        // A file sorted by its stamps has each of them twice in a row, and never steps back.
        return taken.Add(likely) || !taken.Add(other) ? likely : other;
    }
}
