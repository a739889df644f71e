using Twin.Scada.Options;
using Twin.Scada.RowTimes;
using Twin.Scada.Tables;
using Twin.Scada.Times;

namespace Twin.Scada.Logs;

/// <summary>Reads tables as status logs, by what the telemetry has shown of turbines and dates.</summary>
internal sealed class LogTables(ReadOptions options, IRecordSink sink, Action<string> note)
{
    private readonly TableNotes notes = new(note);

    public KnownTurbines Turbines { get; } = new(options);

    /// <summary>The orders of day and month that the files so far have shown.</summary>
    public HashSet<DateOrder> OrdersFound { get; } = [];

    /// <summary>Returns why the table is not read, or null.</summary>
    public string? Read(Table table, string? turbine)
    {
        if (TableHead.Read(table) is not { } head)
        {
            return "has no row of column names, such as turbine,start,end,code,text,category";
        }

        if (head.Rows.Count == 0 && head.WidthFault is null)
        {
            notes.Say(table, "the log has no events.");
            return null;
        }

        if (LogColumns.Find(head) is not { } columns)
        {
            return head.WidthFault
                ?? $"is no status log, which needs a start and a code or a text. {head.ColumnList}. "
                    + "Name them as in turbine,start,end,code,text,category";
        }

        turbine ??= head.Preamble.Turbine ?? Turbines.NameFor([table.Sheet, table.Stem, table.Folder]);
        if (columns.Turbine < 0 && turbine is null)
        {
            return "nothing says which turbine this log is of. Give it as --events TURBINE=FILE, or put the turbine's name in the file's";
        }

        if (FormatOf(head, columns) is not { } format)
        {
            return DateOrders.Doubt(head, columns.Start.Date);
        }

        var zone = LogTimes.ZoneOf(head, columns, options);
        notes.Say(
            table,
            $"a log with {columns.Describe()}{(columns.HoldsStatuses ? ", in which a status lasts until the next" : "")} "
                + $"(times with no offset in {zone.Name})"
        );
        var reading = new LogReading(
            head,
            columns,
            new LogTimes(head, columns, format, zone),
            turbine ?? "",
            Turbines,
            options.Clock.GetUtcNow().ToUnixTimeMilliseconds(),
            sink
        );
        reading.Run();
        if (reading.UnknownCategories is [_, ..] unknown)
        {
            notes.Say(
                table,
                $"these categories are not those of IEC 61400-26-1, so their events have none: {SafeText.QuoteSome(unknown)}. "
                    + "Give their codes one in Events:Codes."
            );
        }

        return null;
    }

    private StampFormat? FormatOf(TableHead head, LogColumns columns)
    {
        var format = options.GivenFormat();
        if (format.Order != DateOrder.Unknown || !DateOrders.AreNeeded(head, columns.Start.Date))
        {
            return format;
        }

        // A log has few dates, so what the other files have proven comes before a guess.
        var (order, guess) = DateOrders.Decide(head, columns.Start.Date, StampRange.LatestMs(options.Clock));
        if ((order == DateOrder.Unknown || guess is not null) && OrdersFound.Count == 1)
        {
            order = OrdersFound.Single();
        }

        return order == DateOrder.Unknown ? null : new StampFormat(order);
    }
}
