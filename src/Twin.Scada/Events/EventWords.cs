using Twin.Core.Events;
using Twin.Scada.Values;
using Twin.Scada.Vocabulary;

namespace Twin.Scada.Events;

/// <summary>What the words in a log's cells mean.</summary>
internal static class EventWords
{
    private static readonly Dictionary<string, EventCategory> Categories = Spellings.Table([
        .. EventCategories.All.Select(category => (category, new NameText(category.Name()).Letters)),
        (EventCategory.FullPerformance, "ok normal running"),
        (EventCategory.PartialPerformance, "derated"),
        (EventCategory.TechnicalStandby, "standby test"),
        (EventCategory.OutOfEnvironmentalSpecification, "outofenvironmentalspec environment environmental weather ambient 天气"),
        (EventCategory.RequestedShutdown, "curtailed curtailment remotestop 限电"),
        (EventCategory.OutOfElectricalSpecification, "outofelectricalspec grid utility netz 电网"),
        (EventCategory.ScheduledMaintenance, "maintenance service wartung 维护 定检"),
        (EventCategory.PlannedCorrectiveAction, "repair reparatur 检修"),
        (EventCategory.ForcedOutage, "fault failure breakdown storung 故障"),
    ]);

    // The standard's abbreviations, of 2019 and of 2011. Those of its optional subcategories add letters, so the longest come first.
    private static readonly KeyValuePair<string, EventCategory>[] Abbreviations =
    [
        .. Spellings
            .Table(
                (EventCategory.FullPerformance, "iaosfp iaogfp"),
                (EventCategory.PartialPerformance, "iaospp iaogpp"),
                (EventCategory.ReadyStandby, "iaosrs"),
                (EventCategory.TechnicalStandby, "iaoosts iaongts"),
                (EventCategory.OutOfEnvironmentalSpecification, "iaoosen iaongen"),
                (EventCategory.RequestedShutdown, "iaoosrs iaongrs"),
                (EventCategory.OutOfElectricalSpecification, "iaoosel iaongel"),
                (EventCategory.ScheduledMaintenance, "ianosm"),
                (EventCategory.PlannedCorrectiveAction, "ianopca"),
                (EventCategory.ForcedOutage, "ianofo"),
                (EventCategory.Suspended, "ianos"),
                (EventCategory.ForceMajeure, "iafm")
            )
            .OrderByDescending(pair => pair.Key.Length),
    ];

    private static readonly Dictionary<string, EventSeverity> Severities = Spellings.Table([
        (EventSeverity.Stop, "stop stopped alarm alarmlog fault error trip shutdown critical fehler storung 故障 停机"),
        (EventSeverity.Warning, "warning warninglog warn warnung 警告 告警"),
        (EventSeverity.Info, "info information informational operationlog systemlog communication 信息 提示"),
    ]);

    private static readonly Dictionary<string, bool> Switches = Spellings.Table([
        (true, "on came come coming raised active activated set start incoming kommt gekommen 触发 发生"),
        (false, "off went gone going cleared inactive deactivated reset end outgoing geht gegangen 复位 恢复"),
    ]);

    /// <summary>
    /// A category of Twin's in any spelling, its abbreviation, or a usual word for one. A word such as "fault_pitch" is a kind of fault.
    /// </summary>
    public static EventCategory CategoryOf(string cell)
    {
        var letters = LettersOf(cell);
        if (Categories.TryGetValue(letters, out var category))
        {
            return category;
        }

        return letters.StartsWith("fault", StringComparison.Ordinal)
            ? EventCategory.ForcedOutage
            : Array.Find(Abbreviations, pair => letters.StartsWith(pair.Key, StringComparison.Ordinal)).Value;
    }

    public static EventSeverity SeverityOf(string cell) => Severities.GetValueOrDefault(LettersOf(cell));

    /// <summary>
    /// In a log with one line for the start of an event and one for its end, whether this is the start. Null for any other word.
    /// </summary>
    public static bool? IsOn(string cell) => Switches.TryGetValue(LettersOf(cell), out var on) ? on : null;

    /// <summary>A whole number without the ".0" that it gets in a column of floats.</summary>
    public static ReadOnlySpan<char> Whole(ReadOnlySpan<char> cell) =>
        cell.EndsWith(".0") && NumberText.IsDigits(cell[..^2]) ? cell[..^2] : cell;

    public static bool IsTrue(ReadOnlySpan<char> cell) =>
        cell.Trim().ToString().ToLowerInvariant() is "true" or "1" or "yes" or "wahr" or "ja" or "x";

    /// <summary>Without a remark in brackets, as in "Warnings (27)".</summary>
    public static string LettersOf(string text) =>
        text.Length > ColumnName.MaxLength ? "" : new NameText(text.Split('(', '[', '（')[0]).Letters;
}
