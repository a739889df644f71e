using Twin.Core.Events;
using Twin.Core.Telemetry;
using Twin.Scada.Events;
using Twin.Scada.Files;
using Twin.Scada.Tables;

namespace Twin.Scada.Logs;

/// <summary>Turns the rows of one status log into events.</summary>
/// <param name="turbineName">For a log with no column of turbines.</param>
internal sealed class LogReading(
    TableHead head,
    LogColumns columns,
    LogTimes times,
    string turbineName,
    KnownTurbines known,
    long nowMs,
    IRecordSink sink
)
{
    private const int MostRemembered = 100_000;

    // A log says the same few things again and again, so each text is kept once and each word is looked up once.
    private readonly HashSet<string> texts = [];
    private readonly Dictionary<string, EventCategory> categories = [];
    private readonly Dictionary<string, EventSeverity> severities = [];
    private readonly Dictionary<(string Farm, string Turbine), TurbineId?> turbines = [];
    private readonly List<(TurbineId Turbine, TurbineEvent Event, bool IsOn)> switches = [];

    /// <summary>Words in the column of categories that are none.</summary>
    public List<string> UnknownCategories =>
        [.. categories.Where(pair => pair.Key.Length > 0 && pair.Value == EventCategory.None).Select(pair => pair.Key)];

    public void Run()
    {
        using var row = head.OpenData();
        while (row.Next())
        {
            if ((head.Problem(row) ?? Read(row)) is { } problem && !head.IsFiller(row))
            {
                sink.RejectEvent(head.Table.PlaceOf(row), problem);
            }
        }

        JoinSwitches();
    }

    private static T Remembered<T>(Dictionary<string, T> meanings, string cell, Func<string, T> read)
    {
        if (!meanings.TryGetValue(cell, out var meaning))
        {
            meaning = read(cell);
            if (meanings.Count < MostRemembered)
            {
                meanings[cell] = meaning;
            }
        }

        return meaning;
    }

    private string? Read(RowReader row)
    {
        if (times.Read(row, out var startMs, out var endMs) is { } timeProblem)
        {
            return timeProblem;
        }

        if (TurbineOf(row) is not { } turbine)
        {
            return null;
        }

        var code = columns.SubCode < 0 ? Cell(row, columns.Code) : $"{Cell(row, columns.Code)} : {Cell(row, columns.SubCode)}";
        var category = CategoryOf(row);
        var severity = columns.HoldsWarnings
            ? EventSeverity.Warning
            : Remembered(severities, Cell(row, columns.Severity), EventWords.SeverityOf);
        var isOverride = EventWords.IsTrue(Cell(row, columns.Override)) && !category.IsEntry();
        var happened = new TurbineEvent(startMs, endMs, code, Cell(row, columns.Text), category)
        {
            Severity = severity,
            Override = isOverride,

            // A warning comes beside the status, and does not end it.
            UntilNext = columns.HoldsStatuses && severity != EventSeverity.Warning && !category.IsEntry() && !isOverride,
        };
        if ((Names.Problem(turbine) ?? EventRules.Problem(happened, nowMs)) is { } problem)
        {
            return problem;
        }

        if (columns.Switch >= 0)
        {
            switches.Add((turbine, happened, EventWords.IsOn(Cell(row, columns.Switch)) != false));
        }
        else
        {
            sink.Accept(turbine, happened);
        }

        return null;
    }

    private EventCategory CategoryOf(RowReader row)
    {
        if (columns.Service >= 0 && EventWords.IsTrue(row[columns.Service]))
        {
            return EventCategory.ScheduledMaintenance;
        }

        return columns.Fault >= 0 && EventWords.IsTrue(row[columns.Fault])
            ? EventCategory.ForcedOutage
            : Remembered(categories, Cell(row, columns.Category), EventWords.CategoryOf);
    }

    private TurbineId? TurbineOf(RowReader row)
    {
        var name = (Farm: Cell(row, columns.Farm), Turbine: columns.Turbine < 0 ? turbineName : Cell(row, columns.Turbine));
        if (!turbines.TryGetValue(name, out var turbine))
        {
            if (turbines.Count >= Limits.Turbines)
            {
                throw Source.Refusal(head.Table.Name, $"has more than the limit of {Limits.Turbines} turbines");
            }

            turbines[name] = turbine = known.Find(name.Farm, name.Turbine);
        }

        return turbine;
    }

    private string Cell(RowReader row, int column)
    {
        var cell = column < 0 ? default : EventWords.Whole(SafeText.FromCsv(row[column]));
        if (cell is "" or "-" or "NaN" or "nan" or "NULL")
        {
            return "";
        }

        if (!texts.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(cell, out var text))
        {
            text = cell.ToString();
            if (texts.Count < MostRemembered && text.Length <= Limits.EventTextLength)
            {
                texts.Add(text);
            }
        }

        return text;
    }

    // An end whose start lies before the log says nothing.
    private void JoinSwitches()
    {
        foreach (var lines in switches.GroupBy(line => (line.Turbine, line.Event.Label)))
        {
            var inOrder = lines.OrderBy(line => line.Event.StartMs).ThenByDescending(line => line.IsOn).ToList();
            for (var i = 0; i < inOrder.Count; i++)
            {
                if (inOrder[i].IsOn)
                {
                    var isEnded = i + 1 < inOrder.Count && !inOrder[i + 1].IsOn;
                    sink.Accept(lines.Key.Turbine, inOrder[i].Event with { EndMs = isEnded ? inOrder[i + 1].Event.StartMs : null });
                }
            }
        }
    }
}
