using Twin.Core;
using Twin.Scada.Files;
using Twin.Scada.Logs;
using Twin.Scada.Options;
using Twin.Scada.Tables;

namespace Twin.Scada.Reading;

/// <summary>
/// Reads all files of one command: first the telemetry, and then the status logs, whose turbines are looked up among the telemetry's.
/// </summary>
/// <param name="note">Gets the chosen mappings and any warnings, each as one line that is safe to print.</param>
internal sealed class RecordFiles(ReadOptions options, IRecordSink sink, Action<string> note)
{
    private readonly HashSet<string> logsFound = [];

    public LogTables Logs { get; } = new(options, sink, note);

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
        if (logsFound.Contains(table.Name) && Logs.Read(table, null) is { } problem)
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
            if ((turbine is null && logsFound.Contains(table.Name)) || Logs.Read(table, turbine) is not { } problem)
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
}
