using Twin.Core.Days;
using Twin.Core.Sums;
using Twin.Core.Telemetry;

namespace Twin.Core.Windows;

/// <summary>
/// A turbine's windows as of the end of any day's data. A window that ends in mid-day also starts in mid-day, and the
/// part of that first day is kept until the window moves on.
/// </summary>
internal sealed class RollingWindows(TurbineTwin twin)
{
    private readonly Dictionary<int, (long FromMs, int Version, PeriodSums Sums)> edges = [];

    /// <summary>The windows that end with the last interval of the record.</summary>
    public List<WindowReport> Current() => twin.Days.Count == 0 ? [] : EndingWith(twin.Span.LastIndex);

    /// <param name="index">Into the twin's days. A finished day's windows end at its midnight.</param>
    public List<WindowReport> EndingWith(int index) =>
        [.. twin.Settings.WindowDays.Select(days => WindowReport.Of(days, Sums(index, days), twin))];

    private PeriodSums Sums(int index, int days)
    {
        var sums = twin.WindowSums(index, days);
        var last = twin.Days[index];
        var fromMs = last.Received.EndMs - (days * EventTime.DayMs);
        if (index != twin.Span.LastIndex || EventTime.Day(fromMs) != last.Day - days || !twin.Span.Holds(last.Day - days))
        {
            return sums;
        }

        if (!edges.TryGetValue(days, out var edge) || (edge.FromMs, edge.Version) != (fromMs, twin.PastVersion))
        {
            edge = (fromMs, twin.PastVersion, default);
            var model = twin.ModelOn(last.Day - days);
            foreach (ref readonly var row in twin.Rows(last.Day - days))
            {
                if (row.Interval.TimeMs >= fromMs)
                {
                    edge.Sums.Add(row, model);
                }
            }

            edges[days] = edge;
        }

        sums.Add(edge.Sums);
        return sums;
    }
}
