using Twin.Core;
using Twin.Scada.Files;
using Twin.Scada.Logs;
using Twin.Scada.Options;
using Twin.Scada.RowTimes;
using Twin.Scada.Tables;
using Twin.Scada.Times;

namespace Twin.Scada.Reading;

/// <summary>Reads all files of one command: first the telemetry, and then the status logs, whose turbines are looked up among the telemetry's.</summary>
/// <param name="note">Gets the chosen mappings and any warnings, each as one line that is safe to print.</param>
internal sealed class RecordFiles(ReadOptions options, IRecordSink sink, Action<string> note)
{
    private readonly HashSet<string> said = [];
    private readonly HashSet<string> logsFound = [];

    public KnownTurbines Turbines { get; } = new(options);

    /// <summary>The orders of day and month that the files so far have shown.</summary>
    public HashSet<DateOrder> OrdersFound { get; } = [];

    /// <summary>The component temperatures that the files so far have a column for.</summary>
    public HashSet<string> ChannelsRead { get; } = [];

    /// <param name="paths">Files, archives and folders of telemetry, which may hold logs too.</param>
    /// <param name="logPaths">Those that hold logs. Each may begin with the turbine's name and =.</param>
    public void Read(IEnumerable<string> paths, IEnumerable<string> logPaths)
    {
        var inputs = paths.Select(path => new InputPath(path)).ToList();
        try
        {
            var withLogs = new List<InputPath>();
            foreach (var input in inputs)
            {
                var before = logsFound.Count;
                new PathReading(input, options with { Files = options.Files ?? FileNameSearch.Of(input, options) }, sink, note, this).Run();
                if (logsFound.Count > before)
                {
                    withLogs.Add(input);
                }
            }

            withLogs.ForEach(input => Walk(input, ReadFound, (_, _) => { }));
        }
        finally
        {
            inputs.ForEach(input => input.Dispose());
        }

        // Any one file may lack such a column, so only now does a misspelt one show.
        if (options.ChannelEntries().Find(entry => options.Requires(entry) && !ChannelsRead.Contains(entry.Channel!)) is { } unmet)
        {
            throw new InputException($"No file has a column {SafeText.Quote(unmet.Column)} for {unmet.Key}.");
        }

        foreach (var path in logPaths)
        {
            ReadNamed(path);
        }
    }

    /// <summary>Returns whether a table among the telemetry is a log, and if so notes it for later.</summary>
    public bool TakeIfLog(Table table, TableHead? head, bool hasSignals)
    {
        var isLog = (head ?? TableHead.Read(table)) is { } read && LogColumns.Find(read)?.IsSurelyLog(hasSignals) == true;
        if (isLog)
        {
            logsFound.Add(table.Name);
        }

        return isLog;
    }

    private void Walk(InputPath input, Action<Table> visit, Action<string, string> skip) =>
        Table.Walk(input, options.GivenEncoding(), tables => tables.ForEach(visit), skip);

    // A log that was not asked for must not keep the telemetry beside it from being read.
    private void ReadFound(Table table)
    {
        if (logsFound.Contains(table.Name) && ReadLog(table, null) is { } problem)
        {
            note($"Skipped {Source.Refusal(table.Name, problem).Message}");
        }
    }

    private void ReadNamed(string argument)
    {
        var (turbine, path) =
            !Path.Exists(argument) && argument.Split('=', 2) is [{ Length: > 0 } name, var file] ? (name, file) : (null, argument);
        var skipped = new List<string>();
        var read = 0;
        void Skip(string name, string problem) => skipped.Add(Source.Refusal(name, problem).Message);
        void Visit(Table table)
        {
            if ((turbine is null && logsFound.Contains(table.Name)) || ReadLog(table, turbine) is not { } problem)
            {
                read++;
            }
            else
            {
                Skip(table.Name, problem);
            }
        }

        using var input = new InputPath(path);
        Walk(input, Visit, Skip);
        InputGuard.Require(
            read > 0,
            skipped.Count > 0 ? string.Join('\n', skipped.Take(5)) : Source.Refusal(path, "holds no status log").Message
        );
        skipped.ForEach(reason => note($"Skipped {reason}"));
    }

    // Returns why the table is not read, or null.
    private string? ReadLog(Table table, string? turbine)
    {
        if (TableHead.Read(table) is not { } head)
        {
            return "has no row of column names, such as turbine,start,end,code,text,category";
        }

        if (head.Rows.Count == 0 && head.Misfit is null)
        {
            Say(table, "the log has no events.");
            return null;
        }

        if (LogColumns.Find(head) is not { } columns)
        {
            return head.Misfit
                ?? $"is no status log, which needs a start and a code or a text. Its columns are {SafeText.QuoteSome(head.Names, most: 30)}. Name them as in turbine,start,end,code,text,category";
        }

        turbine ??= head.Preamble.Turbine ?? Turbines.NameFor([table.Sheet, table.Stem, table.Folder]);
        if (columns.Turbine < 0 && turbine is null)
        {
            return "nothing says which turbine this log is of. Give it as --events TURBINE=FILE, or put the turbine's name in the file's";
        }

        if (FormatOf(table, head, columns) is not { } format)
        {
            return $"dates such as {SafeText.Quote(head.Values(columns.Start.Date)[0])} do not show whether the day or the month is first. Say which with --time-format dmy or --time-format mdy";
        }

        var zone = LogTimes.ZoneOf(head, columns, options);
        Say(
            table,
            $"a log with {columns.Describe()}{(columns.HoldsStatuses ? ", in which a status lasts until the next" : "")} (times with no offset in {zone.Name})"
        );
        var reading = new LogReading(
            table,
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
            Say(
                table,
                $"these categories are not those of IEC 61400-26-1, so their events have none: {SafeText.QuoteSome(unknown)}. Give their codes one in Events:Codes."
            );
        }

        return null;
    }

    private StampFormat? FormatOf(Table table, TableHead head, LogColumns columns)
    {
        _ = StampFormat.TryParse(options.TimeFormat, out var format);
        if (format.Order != DateOrder.Unknown || !DateOrders.AreNeeded(head, columns.Start.Date))
        {
            return format;
        }

        // A log has few dates, so what the other files have proven comes before a guess.
        var (order, guess) = DateOrders.Decide(table.Name, head, columns.Start.Date, StampRange.LatestMs(options.Clock));
        if ((order == DateOrder.Unknown || guess is not null) && OrdersFound.Count == 1)
        {
            order = OrdersFound.Single();
        }

        return order == DateOrder.Unknown ? null : new StampFormat(order);
    }

    private void Say(Table table, string text)
    {
        if (said.Add(text))
        {
            note(SafeText.ForTerminal($"{table.Name}: {text}"));
        }
    }
}
