using Twin.Core.Events;
using Twin.Core.RollUps;
using Twin.Core.Telemetry;
using Twin.Scada.Values;
using Twin.Scada.Vocabulary;

namespace Twin.Scada.Events;

/// <summary>
/// Turns the status code in telemetry into events. A status gives one when it changes, and also after a gap or a step back
/// in time, since samples that fill the gap may bring another status which this one must end.
/// </summary>
internal sealed class StatusEvents
{
    private static readonly string[] Subjects = ["", "turbine", "wtg", "wec", "wt", "wtur"];

    // In order of preference.
    private static readonly string[] StatusNames =
    [
        "statuscode",
        "fullstatus",
        "faultcode",
        "errorcode",
        "alarmcode",
        "firstalarm",
        "activealarm",
        "状态码",
        "故障代码",
        "mainstatus",
        "statusanlage",
        "operatingstate",
        "operatingstatus",
        "operationstate",
        "operationalstate",
        "turst",
        "status",
        "state",
        "风机状态",
        "运行状态",
    ];

    private readonly Dictionary<TurbineId, (string Code, long TimeMs)> last = [];

    /// <summary>How well a column or a tag is named for the status, the lower the better. -1 for any other name.</summary>
    public static int RankOf(string name)
    {
        var letters = name.Length > ColumnName.MaxLength ? "" : new NameText(name).Letters;
        return Array.FindIndex(StatusNames, status =>
            letters.EndsWith(status, StringComparison.Ordinal) && Subjects.Contains(letters[..^status.Length])
        );
    }

    /// <summary>The column of the status, or -1. The state in Twin's own table of intervals is not the controller's.</summary>
    public static int ColumnIn(IReadOnlyList<string> names) =>
        names.Contains("state") && names.Contains("expected_kw")
            ? -1
            : names
                .Select((name, column) => (Rank: RankOf(name), Column: column))
                .Where(one => one.Rank >= 0)
                .Order()
                .Select(one => one.Column)
                .FirstOrDefault(-1);

    /// <summary>The event that this reading of the status gives, or null.</summary>
    public TurbineEvent? Observe(TurbineId turbine, long timeMs, ReadOnlySpan<char> cell)
    {
        cell = EventWords.Whole(cell.Trim());
        var isKnown = last.TryGetValue(turbine, out var before) && cell.SequenceEqual(before.Code);

        // A mean of codes is no code.
        if (
            !isKnown && (NumberText.IsMissing(cell) || Names.Problem(cell) is not null || (cell.Contains('.') && NumberText.IsNumber(cell)))
        )
        {
            return null;
        }

        if (last.Count > Limits.Turbines)
        {
            last.Clear();
        }

        var code = isKnown ? before.Code : cell.ToString();
        last[turbine] = (code, timeMs);
        var followsOn = isKnown && timeMs >= before.TimeMs && timeMs - before.TimeMs <= EventTime.SlotMs + Cadence.JitterMs;
        return followsOn ? null : new TurbineEvent(timeMs, null, code, "") { UntilNext = true };
    }
}
