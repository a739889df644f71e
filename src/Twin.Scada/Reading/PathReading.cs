using Twin.Core;
using Twin.Core.Telemetry;
using Twin.Scada.Columns;
using Twin.Scada.Files;
using Twin.Scada.Layouts;
using Twin.Scada.Options;
using Twin.Scada.RowTimes;
using Twin.Scada.Tables;
using Twin.Scada.Times;
using Twin.Scada.Values;

namespace Twin.Scada.Reading;

/// <summary>Reads every table of telemetry under one path.</summary>
/// <param name="records">Takes the status logs, which are otherwise skipped.</param>
internal sealed class PathReading(InputPath input, ReadOptions options, ISampleSink sink, Action<string> note, RecordFiles? records = null)
{
    private readonly TurbinesRead turbines = new(input.Name, options, records?.Logs.Turbines);
    private readonly long latestMs = StampRange.LatestMs(options.Clock);
    private readonly TableNotes notes = new(note);
    private readonly HashSet<DateOrder> ordersFound = [];
    private readonly HashSet<string> awaitingOrder = [];
    private readonly Dictionary<(TurbineId, Signal), (string Table, long FromMs, long ToMs)> unnamed = [];
    private long accepted;
    private bool anyTelemetry;
    private string? firstRejection;

    public void Run()
    {
        if (!turbines.IsSettled)
        {
            Walk(turbines.Survey);
            turbines.CheckFlags();
        }

        Walk(layout => Read(layout, isLastChance: false)).ForEach(skipped => note($"Skipped {skipped}"));

        // A day's file from early in a month cannot show its order of dates, but its neighbours can.
        if (awaitingOrder.Count > 0)
        {
            Walk(layout =>
            {
                if (awaitingOrder.Contains(layout.Table.Name))
                {
                    Read(layout, isLastChance: true);
                }
            });
        }

        records?.Logs.OrdersFound.UnionWith(ordersFound);
        if (accepted == 0 && anyTelemetry)
        {
            throw firstRejection is null
                ? Source.Refusal(input.Name, "has no rows of that farm and turbine")
                : new InputException($"No row could be read. {firstRejection}.");
        }
    }

    private static bool CanBeThousands(SignalColumn column) =>
        column.Signal is Signal.PowerKw or Signal.PowerLimitKw or Signal.PressureHpa
        && column.Unit is null or { Multiplier: 1, IsShareOfRating: false };

    private List<string> Walk(Action<Layout> visit) => LayoutSearch.Walk(input, options, visit, records is null ? null : records.TakeIfLog);

    private void Read(Layout layout, bool isLastChance)
    {
        anyTelemetry = true;
        var format = options.GivenFormat();
        string? reason = null;
        var column = layout.Time.Columns[0];
        if (format.Order == DateOrder.Unknown && layout.Time.Form == TimeForm.Stamp && DateOrders.AreNeeded(layout.Head, column))
        {
            (var order, reason) = isLastChance ? OrderOfOtherFiles(layout.Head, column) : DateOrders.Decide(layout.Head, column, latestMs);
            if (order == DateOrder.Unknown)
            {
                awaitingOrder.Add(layout.Table.Name);
                return;
            }

            // A date such as 01/01/2020 reads the same either way, and says nothing of the next file's.
            ordersFound.UnionWith(reason == DateOrders.AnyOrder ? [] : [order]);
            format = new StampFormat(order);
        }

        var plan = new TimePlan(layout.TimedRows, options, format, reason);
        var reading = new TableReading(layout, plan, Marks(layout), turbines, options, sink);
        WarnOfNoPower(layout);
        notes.Say(layout.Table, [layout.Describe(plan), .. layout.Warnings, .. plan.Warnings]);
        reading.Run();
        notes.Say(layout.Table, reading.Warnings);
        WarnOfOverlap(layout, reading);
        records?.ChannelsRead.UnionWith(layout.Groups.SelectMany(group => group.Channels).Select(one => one.Channel));
        accepted += reading.Accepted;
        firstRejection ??= reading.FirstRejection;
    }

    private (DateOrder Order, string? Reason) OrderOfOtherFiles(TableHead head, int column) =>
        ordersFound.Count == 1
            ? (ordersFound.Single(), "as in the other files")
            : throw Source.Refusal(head.Table.Name, DateOrders.Doubt(head, column));

    private char[] Marks(Layout layout)
    {
        if (NumberText.MarkNamed(options.DecimalMark) is { } mark)
        {
            return [.. Enumerable.Repeat(mark, layout.Head.Names.Count)];
        }

        var used = layout
            .Groups.SelectMany(group => group.Columns)
            .GroupBy(one => one.Column, (column, signals) => (column, signals.Any(CanBeThousands)))
            .UnionBy(layout.Groups.SelectMany(group => group.Channels).Select(one => (column: one.Column, false)), one => one.column);
        return DecimalMarks.Find(layout.Head, [.. used], "Say which with --decimal point or --decimal comma");
    }

    /// <summary>Among several files or sheets, another may hold the power.</summary>
    private void WarnOfNoPower(Layout layout)
    {
        var isAlone = options.Files is { Count: 1 } && layout.Table.Name == layout.Table.File;
        if (
            isAlone
            && !layout.HasOnlyChannels
            && options.NeedsPower
            && layout.ColumnOf(Signal.PowerKw) is null
            && !options.Maps(Signal.PowerKw)
        )
        {
            var names = layout.Tags?.All.Select(series => series.Tag).Distinct().ToList() ?? layout.Head.Names;
            notes.Say(
                layout.Table,
                "no column holds power, so energy, losses and availability are unknown. "
                    + $"If one of {SafeText.QuoteSome(names)} does, name it with --map power_kw=COLUMN."
            );
        }
    }

    private void WarnOfOverlap(Layout layout, TableReading reading)
    {
        if (reading.Unnamed is not var (id, fromMs, toMs))
        {
            return;
        }

        // Files with different signals complete each other.
        var warned = false;
        foreach (var key in layout.Groups[0].Columns.Select(column => (id, column.Signal)))
        {
            if (
                !warned
                && unnamed.TryGetValue(key, out var other)
                && Math.Min(toMs, other.ToMs) - Math.Max(fromMs, other.FromMs) > (toMs - fromMs) / 2
            )
            {
                notes.Say(
                    layout.Table,
                    $"it covers the same times as {other.Table}, and both are read as the turbine {SafeText.Quote(id.Turbine)}. "
                        + "If they are two turbines, read each with its own --turbine."
                );
                warned = true;
            }

            unnamed[key] = (layout.Table.Name, fromMs, toMs);
        }
    }
}
