using Twin.Core.Events;
using Twin.Scada.Events;
using Twin.Scada.Options;
using Twin.Scada.Tables;
using Twin.Scada.Times;
using Twin.Scada.Values;
using Twin.Scada.Vocabulary;

namespace Twin.Scada.Logs;

/// <summary>The column of a stamp, and where that holds only dates, the one of the time of day. -1 for none.</summary>
internal readonly record struct StampColumns(int Date, int Clock);

/// <summary>
/// Which of a status log's columns hold what. Each is -1 where there is none. In each list, an earlier name is preferred.
/// </summary>
internal sealed class LogColumns
{
    private static readonly string[] StartNames = Words(
        "start starttime startedat timestampstart starttimestamp startdatetime datetimestart startdate timestart datestart "
            + "timeon ontime dateon timedetected detected begin begintime from fromtime timefrom datefrom fromdate started "
            + "activated activationtime triggertime raised occurred occurrencetime settime beginn startzeit startdatum von debut "
            + "datedebut datededebut inicio fechainicio horainicio 开始时间 激活时间 触发时间 发生时间 起始时间 time timestamp datetime dateandtime "
            + "date zeitstempel zeitpunkt zeit uhrzeit datum fecha hora 时间 日期"
    );

    private static readonly string[] EndNames = Words(
        "end endtime timestampend endtimestamp enddatetime datetimeend enddate timeend dateend timeoff offtime dateoff "
            + "timereset resettime reset resetrun stoptime stopdate stop stopped to totime timeto dateto todate until ended "
            + "endedat finish finished finishedat finishtime restored restoredat cleared cleartime deactivated resolved ende "
            + "endzeit enddatum bis fin datefin datedefin fechafin horafin 结束时间 复位时间 恢复时间 解除时间 消除时间"
    );

    private static readonly string[] CodeNames = Words(
        "code fullstatus fullwarning statuscode alarmcode errorcode faultcode eventcode mainstatus mainwarning hauptstatus "
            + "fehlercode codigo 状态码 状态代码 代码 故障码 故障号 alarmnumber errornumber faultnumber eventnumber statusnumber alarmno errorno "
            + "alarmid errorid faultid statusid"
    );

    private static readonly string[] TextNames = Words(
        "text message description remark remarks meldung beschreibung bezeichnung libelle descripcion 状态码描述 状态描述 描述 内容 "
            + "alarmname eventname faultname errorname 故障名称 报警名称 reason cause"
    );

    // Alone, these name whatever their cells hold: a code, a text or a severity.
    private static readonly string[] VagueNames = Words(
        "status state alarm event fault error type class level severity priority 状态 类型 级别 等级"
    );
    private static readonly string[] TurbineNames = Words(
        "turbine turbinenum turbineidentifier stationnr stationid 风机名 风机名称 风机号 风机编号 机组名称 机组编号"
    );
    private static readonly string[] Subjects = Words("event alarm fault error status warning log stop 故障 报警 告警 事件");

    private readonly TableHead head;
    private readonly string[] names;

    private LogColumns(TableHead head)
    {
        this.head = head;
        names = [.. head.Names.Select(EventWords.LettersOf).Select(WithoutZone)];
        Start = StampsOf(StartNames, mayBeEmpty: false);
        End = StampsOf(EndNames, mayBeEmpty: true);
        Duration = End.Date >= 0 ? -1 : Named(["duration", "dauer", "duree", "持续时间"]).FirstOrDefault(-1);

        var vague = Named(VagueNames).ToList();
        Switch = End.Date >= 0 ? -1 : vague.Concat(Named(["onoff", "action", "transition"])).FirstOrDefault(HoldsOnAndOff, -1);
        Severity = vague.FirstOrDefault(column => Mostly(column, cell => EventWords.SeverityOf(cell) != EventSeverity.Unknown), -1);
        Category = Named(["ieccategory", "category", "cat", "kategorie", "类别", "type", "类型"])
            .FirstOrDefault(column => column != Severity && HoldsCategories(column), -1);

        vague.RemoveAll(column =>
            column == Switch
            || column == Severity
            || names[column] is not ("status" or "state" or "alarm" or "event" or "fault" or "error" or "状态")
        );
        Code = Named(CodeNames).Concat(vague.Where(column => Mostly(column, IsCodeLike))).FirstOrDefault(-1);
        SubCode =
            Code >= 0 && names[Code] is "mainstatus" or "mainwarning" or "hauptstatus"
                ? Named(["substatus", "subwarning", "additionalstatus", "zusatzstatus"]).FirstOrDefault(-1)
                : -1;
        Text = Named(TextNames).Concat(vague.Where(column => column != Code)).Concat(Named(["comment"])).FirstOrDefault(-1);
        Turbine = Named(TurbineNames).Concat(WithRole(Role.Turbine)).FirstOrDefault(column => column != Code && column != Text, -1);
        Farm = WithRole(Role.Farm).FirstOrDefault(-1);
        Service = Array.IndexOf(names, "service");
        Fault = Array.IndexOf(names, "faultmsg");
        Override = Array.IndexOf(names, "override");
    }

    public StampColumns Start { get; }

    public StampColumns End { get; }

    public int Duration { get; }

    /// <summary>Says whether a line is the start or the end of its event.</summary>
    public int Switch { get; }

    public int Severity { get; }

    public int Category { get; }

    public int Code { get; }

    public int SubCode { get; }

    public int Text { get; }

    public int Turbine { get; }

    public int Farm { get; }

    /// <summary>Enercon's flag for service. <see cref="Fault"/> is the one for a fault.</summary>
    public int Service { get; }

    public int Fault { get; }

    public int Override { get; }

    /// <summary>Whether nothing gives an end, so that each line is a status that lasts until the next.</summary>
    public bool HoldsStatuses => End.Date < 0 && Duration < 0 && Switch < 0;

    /// <summary>Whether the names say that every line is a warning.</summary>
    public bool HoldsWarnings => Code >= 0 && names[Code].Contains("warning", StringComparison.Ordinal);

    /// <summary>Null for a table with no start, or with nothing that says what happened.</summary>
    public static LogColumns? Find(TableHead head) =>
        new LogColumns(head) is { Start.Date: >= 0 } found && (found.Code >= 0 || found.Text >= 0 || found.Category >= 0) ? found : null;

    /// <summary>
    /// Whether a table that nobody has called a log is one. Telemetry may have a status too, and a log may note the wind and
    /// the power, so beside signals or other numbers it takes a text that changes from row to row, and stamps that keep no step.
    /// </summary>
    public bool IsSurelyLog(bool hasSignals)
    {
        int[] own = [Start.Date, Start.Clock, End.Date, End.Clock, Duration, Code, SubCode, Turbine, Farm];
        var hasNumbers = Enumerable
            .Range(0, names.Length)
            .Except(own)
            .Any(column => head.Values(column).Exists(cell => NumberText.IsNumber(cell) && !NumberText.IsDigits(cell)));
        return !(hasSignals || hasNumbers)
            || (Text >= 0 && (Code >= 0 || End.Date >= 0) && !KeepsStep() && !(hasSignals && RepeatsItself()));
    }

    /// <summary>The mapping, for the user to check.</summary>
    public string Describe()
    {
        (string Key, int Column)[] used =
        [
            ("farm", Farm),
            ("turbine", Turbine),
            ("start", Start.Date),
            ("end", End.Date),
            ("duration", Duration),
            ("on and off", Switch),
            ("code", Code),
            ("text", Text),
            ("category", Category),
            ("severity", Severity),
            ("override", Override),
        ];
        var unread = Enumerable
            .Range(0, names.Length)
            .FirstOrDefault(
                column =>
                    HoldsStatuses
                    && column != Start.Date
                    && column != Start.Clock
                    && Mostly(column, cell => cell.Contains(':', StringComparison.Ordinal) && StampText.IsStamp(cell)),
                -1
            );
        return string.Join(", ", used.Where(one => one.Column >= 0).Select(one => $"{one.Key}={SafeText.Quote(head.Names[one.Column])}"))
            + (
                unread < 0
                    ? ""
                    : $" (the stamps in {SafeText.Quote(head.Names[unread])} are not read; if they are the ends, name that column \"end\")"
            );
    }

    private static string[] Words(string words) => words.Split(' ');

    private static string WithoutZone(string name) =>
        name.EndsWith("utc", StringComparison.Ordinal) ? name[..^3]
        : name.EndsWith("local", StringComparison.Ordinal) ? name[..^5]
        : name;

    private static bool IsCodeLike(string cell) => cell.Any(char.IsAsciiDigit) && cell.Count(char.IsLetter) <= 3;

    // "Alarm start time" is a start time.
    private IEnumerable<int> Named(string[] wanted) =>
        wanted
            .SelectMany(name => Enumerable.Range(0, names.Length).Where(column => names[column] == name || IsAbout(names[column], name)))
            .Distinct();

    private static bool IsAbout(string name, string wanted) =>
        name.EndsWith(wanted, StringComparison.Ordinal) && Subjects.Contains(name[..^wanted.Length]);

    private IEnumerable<int> WithRole(Role role) =>
        from column in Enumerable.Range(0, names.Length)
        from meaning in ColumnName.Read(head.Names[column])
        where
            meaning.Role == role
            && meaning.Tag.Length == 0
            && (!meaning.Vague || names[column] is "device" or "unit" or "machine" or "设备" or "park" or "site")
        orderby meaning.Cost
        select column;

    private bool Mostly(int column, Predicate<string> fits) =>
        head.Values(column) is { Count: > 0 } cells && 2 * cells.FindAll(fits).Count > cells.Count;

    private bool HoldsCategories(int column) =>
        names[column] is "category" or "ieccategory"
        || head.Values(column).Exists(cell => EventWords.CategoryOf(cell) != EventCategory.None);

    private bool HoldsOnAndOff(int column) =>
        Mostly(column, cell => EventWords.IsOn(cell) is not null) && head.Values(column).Exists(cell => EventWords.IsOn(cell) == false);

    private StampColumns StampsOf(string[] wanted, bool mayBeEmpty)
    {
        static bool IsClock(string cell) => cell.Contains(':', StringComparison.Ordinal) && StampText.TryParseClock(cell, out _);
        var columns = Named(wanted).ToList();
        var date = columns.FirstOrDefault(
            column =>
                head.Values(column).Exists(cell => StampText.IsStamp(cell) && !IsClock(cell))
                || (mayBeEmpty && !head.Values(column).Exists(cell => cell.Any(char.IsLetterOrDigit))),
            -1
        );
        var lacksClock =
            date >= 0
            && !head.Values(date)
                .Exists(cell => cell.Contains(':', StringComparison.Ordinal) && !cell.EndsWith("00:00:00", StringComparison.Ordinal));
        return new StampColumns(date, lacksClock ? columns.FirstOrDefault(column => Mostly(column, IsClock), -1) : -1);
    }

    // Telemetry states the same status in row after row, whatever its stamps.
    private bool RepeatsItself()
    {
        var texts = head.Rows.Select(row => row.ElementAtOrDefault(Text) ?? "").ToList();
        return 2 * texts.Zip(texts.Skip(1)).Count(pair => pair.First == pair.Second) > texts.Count;
    }

    private bool KeepsStep()
    {
        var times = new SortedSet<long>();
        foreach (var row in head.Rows.Where(row => Math.Max(Start.Date, Start.Clock) < row.Length))
        {
            Stamp clock = default;
            var isRead =
                StampText.TryParse(row[Start.Date], DateOrder.DayFirst, serials: true, out var stamp)
                || StampText.TryParse(row[Start.Date], DateOrder.MonthFirst, serials: true, out stamp);
            if (isRead && (Start.Clock < 0 || StampText.TryParseClock(row[Start.Clock], out clock)))
            {
                times.Add(stamp.Ms + clock.Ms);
            }
        }

        var steps = times.Zip(times.Skip(1), (earlier, later) => Math.Round((later - earlier) / 1000.0)).ToList();
        return steps.Count < 2
            ? steps.TrueForAll(step => step <= ReadOptions.DefaultPeriodSeconds)
            : 2 * steps.CountBy(step => step).Max(step => step.Value) > steps.Count;
    }
}
