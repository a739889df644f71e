using System.Text.RegularExpressions;
using Twin.Core.RollUps;
using Twin.Core.Telemetry;
using Twin.Scada.Files;
using Twin.Scada.Options;
using Twin.Scada.Tables;
using Twin.Scada.Times;
using Twin.Scada.Values;
using Twin.Scada.Vocabulary;

namespace Twin.Scada.RowTimes;

/// <summary>
/// All that turns a table's times into the starts of periods in UTC, from the flags, the file and the defaults in that order.
/// </summary>
internal sealed partial class TimePlan
{
    /// <summary>Fixed, so that reading a file twice gives the same samples, and early enough for decades of cycles.</summary>
    public static readonly DateTime DefaultStart = new(2000, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    private const int RowsSurveyed = 2000;

    private static readonly HashSet<string> EndWords = Spellings.Set("end ending to");

    private readonly TimedRows table;
    private readonly ReadOptions options;
    private readonly HalfDayClock? halfDays;
    private readonly List<string> remarks = [];

    public TimePlan(TimedRows table, ReadOptions options, StampFormat format, string? orderReason)
    {
        this.table = table;
        this.options = options;
        var (head, columns, _, sharesTimes) = table;
        var name = string.Join(' ', columns.All.Select(column => head.Names[column]));
        if (format is { Pattern: null, Order: not DateOrder.Unknown })
        {
            var first = format.Order switch
            {
                DateOrder.DayFirst => "day",
                DateOrder.MonthFirst => "month",
                _ => "year",
            };
            remarks.Add($"{first} first {orderReason}".TrimEnd());
        }

        var isCounted = columns.Form is TimeForm.Cycle or TimeForm.DayNumber;
        Times = isCounted ? Counted(name) : new WallTimes(columns, TimeColumns.ClockDigits(head, columns.Clock), format, default, 0);
        halfDays = isCounted ? null : HalfDayClock.Find(table, Times);
        if (halfDays is not null)
        {
            Warnings.Add(
                "its clock runs from 12 to 11 with no AM or PM, so morning and afternoon are told apart by the order of the rows."
                    + (
                        halfDays.GuessedDays > 0
                            ? $" On {halfDays.GuessedDays} of the days it goes round only once, and the half is a guess."
                            : ""
                    )
            );
        }
        else if (sharesTimes)
        {
            Warnings.Add(
                "several rows share each time, and a later value replaces an earlier one. "
                    + "If a spreadsheet dropped the seconds, export it again; if they are several turbines, use --map turbine=COLUMN."
            );
        }

        var (gapsMs, hasWallTimes) = Survey();
        NewestFirst = gapsMs.Count(gap => gap < 0) > gapsMs.Count(gap => gap > 0);
        Zone = hasWallTimes ? FindZone(name) : options.GivenZone() ?? Zone.Utc;

        var marker = head
            .Names.Index()
            .Where(column => column.Item == "stamp")
            .SelectMany(column => head.Values(column.Index))
            .FirstOrDefault();
        var atEnd = marker is "start" or "end"
            ? marker == "end"
            : options.StampsAtEnd ?? (table.Head.Preamble.StampsAtEnd || new NameText(name).HasWord(EndWords));
        if (atEnd)
        {
            ShiftMs = options.PeriodSeconds is { } seconds ? (long)Math.Round(seconds * EventTime.SecondMs) : UsualGapMs(gapsMs);
            remarks.Add($"at the end of periods of {ShiftMs / (double)EventTime.SecondMs} s");
        }
    }

    public List<string> Warnings { get; } = [];

    public WallTimes Times { get; }

    public Zone Zone { get; }

    /// <summary>Whether nothing said which zone the stamps without an offset are in.</summary>
    public bool ZoneIsAssumed { get; private set; }

    public bool NewestFirst { get; }

    /// <summary>How far a stamp lies after the start of its period.</summary>
    public long ShiftMs { get; }

    /// <summary>What was decided, in words.</summary>
    public string Description => remarks.Count == 0 ? "" : $" ({string.Join(", ", remarks)})";

    /// <summary>The zone that a column's name or the lines above the header give, or null.</summary>
    public static string? ZoneSaid(string name, Preamble preamble) =>
        ZoneInName().Match(name) is { Success: true } match ? match.Value : preamble.TimeZone;

    /// <summary>
    /// A row's time as <see cref="Times"/> read it, in the right half of its day. It is still on the wall clock unless it has an
    /// offset.
    /// </summary>
    public Stamp InItsHalfDay(Stamp stamp, RowReader row) => halfDays is null ? stamp : stamp with { Ms = halfDays.Restore(stamp.Ms, row) };

    private static long UsualGapMs(List<long> gapsMs)
    {
        var sizes = gapsMs.Select(Math.Abs).Where(gap => gap is > 0 and <= EventTime.DayMs).Order().ToList();

        // Missing rows lengthen gaps, so the usual one lies low. Stamps off the grid still close whole minutes.
        var gapMs = sizes.Count == 0 ? EventTime.SlotMs : sizes[sizes.Count / 4];
        return Math.Abs(gapMs - EventTime.SlotMs) <= Cadence.JitterMs ? EventTime.SlotMs
            : gapMs > EventTime.MinuteMs ? (long)Math.Round(gapMs / (double)EventTime.MinuteMs) * EventTime.MinuteMs
            : gapMs;
    }

    private WallTimes Counted(string name)
    {
        var isDays = table.Columns.Form == TimeForm.DayNumber;
        var stated = isDays ? EventTime.DayMs / EventTime.SecondMs : options.PeriodSeconds ?? TimeColumns.CycleSeconds(name);
        if (stated is null && !ColumnName.Read(name).Any(meaning => meaning.Role == Role.Cycle) && options.Start is null)
        {
            throw Source.Refusal(
                table.Head.Table.Name,
                $"{SafeText.Quote(name)} holds numbers that are no dates. "
                    + "If they count cycles or seconds, give the length of one with --period and the beginning with --start"
            );
        }

        var cycleMs = (stated ?? ReadOptions.DefaultPeriodSeconds) * EventTime.SecondMs;
        var startMs = EventTime.FromUtc(options.Start ?? DefaultStart);
        remarks.Add($"counts {(isDays ? "days" : $"cycles of {cycleMs / EventTime.SecondMs} s")} from {EventTime.Format(startMs)}");
        if (options.Start is null)
        {
            Warnings.Add($"it has no dates, so it is taken to begin on {DefaultStart:yyyy-MM-dd}. Give the real beginning with --start.");
        }

        var firstCount = cycleMs <= EventTime.SecondMs || CountsFromZero() ? 0 : 1;
        return new WallTimes(
            table.Columns,
            TimeColumns.ClockDigits(table.Head, table.Columns.Clock),
            StampFormat.Unknown,
            new Stamp(startMs - (long)(firstCount * cycleMs), IsUtc: true),
            cycleMs
        );
    }

    private bool CountsFromZero()
    {
        using var rows = table.Head.OpenData();
        while (rows.Next())
        {
            if (NumberText.TryParse(rows[table.Columns.Columns[0]], '.', out var count) && count == 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The steps in time between each turbine's first rows.</summary>
    private (List<long> GapsMs, bool HasWallTimes) Survey()
    {
        var (gapsMs, previousMs, hasWallTimes) = (new List<long>(), new Dictionary<string, long>(), false);
        using var rows = table.Head.OpenData();
        for (var count = 0; count < RowsSurveyed && rows.Next(); count++)
        {
            if (Times.TryRead(rows, out var written))
            {
                var stamp = InItsHalfDay(written, rows);
                var series = table.SeriesOf(rows).ToString();
                gapsMs.Add(stamp.Ms - previousMs.GetValueOrDefault(series, stamp.Ms));
                previousMs[series] = stamp.Ms;
                hasWallTimes |= !stamp.IsUtc;
            }
        }

        return (gapsMs, hasWallTimes);
    }

    private Zone FindZone(string name)
    {
        var said = ZoneSaid(name, table.Head.Preamble);
        var stated = said is null ? null : Zone.Find(said);
        var given = options.GivenZone();
        if (given is not null && stated is not null && given.Name != stated.Name)
        {
            Warnings.Add($"it names the zone {SafeText.Quote(said)}, and is read in {given.Name} as was asked.");
        }
        else if (given is null && stated is null && said is not null)
        {
            Warnings.Add($"its time zone {SafeText.Quote(said)} is not known, so it is read as UTC. Name the zone with --time-zone.");
        }

        ZoneIsAssumed = (given ?? stated) is null;
        remarks.Add((given ?? stated)?.Name ?? (table.Head.Preamble.IsSolarTime ? "local solar time, taken as UTC" : "taken as UTC"));
        return given ?? stated ?? Zone.Utc;
    }

    [GeneratedRegex(
        @"(?<![a-z])(?:(?:utc|gmt)(?: ?[+-][0-9]{1,2}(?::?[0-9]{2})?)?|cet"
            + @"|(?:europe|america|asia|australia|africa|pacific|atlantic)/[a-z_/-]+)(?![a-z])",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex ZoneInName();
}
