using System.Text;
using Twin.Core.Telemetry;
using Twin.Scada.Columns;
using Twin.Scada.Files;
using Twin.Scada.Layouts;
using Twin.Scada.Tables;
using Twin.Scada.Times;
using Twin.Scada.Values;

namespace Twin.Scada.Reading;

/// <summary>Turns the rows of one table into samples. A good row allocates nothing.</summary>
internal sealed class TableReading(Layout layout, TimePlan plan, char[] marks, Roster roster, long latestMs, ISampleSink sink)
{
    private readonly RowNames names = new(layout, roster);
    private readonly PowerScale powerScale = new(layout.Groups[0].Columns.FirstOrDefault(one => one.Signal == Signal.PowerKw).Unit);
    private readonly TimeWatch watch = new(plan, layout.TurbineColumn < 0);
    private readonly ColumnGroup[] groups = [.. layout.Groups];
    private bool hasWind;
    private bool hasPower;
    private TurbineRows[] recent = [];

    public long Accepted { get; private set; }

    /// <summary>The place and reason of the first row that was rejected, or null.</summary>
    public string? FirstRejection { get; private set; }

    /// <summary>The turbine that is named only by the file, with the first and last of its times.</summary>
    public (TurbineId Id, long FromMs, long ToMs)? Unnamed =>
        layout.TurbineColumn < 0 && groups is [{ Turbine: null }] && Accepted > 0 ? (recent[0].Id, watch.FromMs, watch.ToMs) : null;

    public IEnumerable<string> Warnings => watch.Warnings().Append(powerScale.Warning()).Append(EncodingWarning()).Concat(EmptyColumnWarnings()).OfType<string>();

    public void Run()
    {
        using var row = layout.Head.OpenData();
        while (row.Next())
        {
            if (layout.Head.Problem(row) is { } misfit)
            {
                RejectUnlessFiller(row, misfit);
            }
            else if (!plan.TryRead(row, out var stamp))
            {
                RejectUnlessFiller(row, plan.Problem(row));
            }
            else
            {
                recent = names.TurbinesOf(row);
                for (var group = 0; group < groups.Length; group++)
                {
                    if (Read(row, stamp, groups[group], recent[group]) is { } problem)
                    {
                        RejectUnlessFiller(row, problem);
                    }
                }
            }
        }
    }

    private string? Read(RowReader row, Stamp stamp, ColumnGroup group, TurbineRows turbine)
    {
        if (!turbine.IsWanted || turbine.Problem is not null)
        {
            return turbine.Problem;
        }

        var sample = new Sample((stamp.IsUtc ? stamp.Ms : watch.ToUtc(stamp.Ms, turbine, row.Line)) - plan.ShiftMs);
        if (StampRange.Problem(sample.TimeMs, latestMs) is { } outOfRange)
        {
            return Accepted > 0 ? outOfRange : $"{outOfRange}; if {SafeText.Quote(row[layout.Time.Columns[0]])} means another time, give its pattern with --time-format";
        }

        foreach (var (signal, column, unitOfColumn) in group.Columns)
        {
            var unit = unitOfColumn;
            if (!NumberText.TryParse(row[column], marks[column], out var raw) && (unit = Readings.ReadWithUnit(signal, row[column], marks[column], out raw)) is null)
            {
                return CellProblem(row, column, "is not a number");
            }

            if (!Readings.TryConvert(signal, unit ?? Unit.ShownBy(signal, raw), raw, out sample.Values[(int)signal]))
            {
                return CellProblem(row, column, "is more than any sensor gives");
            }
        }

        powerScale.Observe(sample);
        hasWind |= !double.IsNaN(sample[Signal.WindSpeedMs]);
        hasPower |= !double.IsNaN(sample[Signal.PowerKw]);
        watch.Observe(sample.TimeMs, row.Line);
        Accepted++;
        sink.Accept(turbine.Id, sample);
        return null;
    }

    private IEnumerable<string> EmptyColumnWarnings() => groups[0].Columns
        .Where(one => Accepted > 0 && ((one.Signal == Signal.WindSpeedMs && !hasWind) || (one.Signal == Signal.PowerKw && !hasPower)))
        .Select(one => $"{SafeText.Quote(layout.Head.Names[one.Column])} holds no value. If another column does, use --map {one.Signal.Name()}=COLUMN.");

    private string? EncodingWarning() =>
        layout.Table.Encoding is { } encoding && Encodings.HasGuessed(encoding) && names.Seen.Append(layout.Preamble.Turbine).FirstOrDefault(name => !Ascii.IsValid(name)) is { } example
            ? $"it is not UTF-8, so it is read as Windows-1252. If the name {SafeText.Quote(example)} looks wrong, save it as UTF-8."
            : null;

    private string CellProblem(RowReader row, int column, string problem) => $"{SafeText.Quote(row[column])} in {SafeText.Quote(layout.Head.Names[column])} {problem}";

    private void RejectUnlessFiller(RowReader row, string reason)
    {
        if (!layout.Head.IsFiller(row))
        {
            var where = $"{SafeText.ForTerminal(layout.Table.Name)}, line {row.Line}";
            FirstRejection ??= $"{where}: {reason}";
            sink.Reject(where, reason);
        }
    }
}
