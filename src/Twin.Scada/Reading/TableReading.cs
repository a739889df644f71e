using System.Runtime.CompilerServices;
using System.Text;
using Twin.Core.Telemetry;
using Twin.Scada.Columns;
using Twin.Scada.Events;
using Twin.Scada.Files;
using Twin.Scada.Layouts;
using Twin.Scada.Options;
using Twin.Scada.RowTimes;
using Twin.Scada.Tables;
using Twin.Scada.Times;
using Twin.Scada.Values;
using Twin.Scada.Vocabulary;

namespace Twin.Scada.Reading;

/// <summary>Turns the rows of one table into samples. A good row allocates nothing but its component temperatures.</summary>
internal sealed class TableReading(Layout layout, TimePlan plan, char[] marks, TurbinesRead turbines, ReadOptions options, ISampleSink sink)
{
    private readonly long latestMs = StampRange.LatestMs(options.Clock);
    private readonly RowNames names = new(layout, turbines);
    private readonly SignalWatch signals = new(layout, options);
    private readonly TimeWatch watch = new(plan, layout.TurbineColumn < 0 && layout.Tags is null);
    private readonly ColumnGroup[] groups = [.. layout.Groups];
    private readonly int statusColumn =
        sink is IRecordSink && layout is { Tags: null, Groups.Count: 1, HasOnlyChannels: false }
            ? StatusEvents.ColumnIn(layout.Head.Names)
            : -1;
    private readonly StatusEvents statuses = new();
    private readonly List<ChannelValue> channels = [];
    private TurbineId lastAccepted;
    private long badValues;
    private long replacements;

    public long Accepted { get; private set; }

    /// <summary>The place and reason of the first row that was rejected, or null.</summary>
    public string? FirstRejection { get; private set; }

    /// <summary>The turbine that is named only by the file, with the first and last of its times.</summary>
    public (TurbineId Id, long FromMs, long ToMs)? Unnamed =>
        layout.TurbineColumn < 0 && groups is [{ Turbine: null }] && Accepted > 0 ? (lastAccepted, watch.FromMs, watch.ToMs) : null;

    public IEnumerable<string> Warnings =>
        watch.Warnings().Append(EncodingWarning()).Concat(TagWarnings()).Concat(Accepted > 0 ? signals.Warnings() : []).OfType<string>();

    public void Run()
    {
        using var joiner = layout.Tags is null ? null : new SampleJoiner();
        using var source = layout.Head.OpenData();
        int[] columns = [.. groups.SelectMany(group => group.Indexes).Distinct()];
        new ParallelRows(source, rows => new ParsedRows(rows, plan.Times, marks, columns), rows => Take(rows, joiner)).Run();
        joiner?.Finish(Deliver);
        replacements = joiner?.Replacements ?? 0;
    }

    private void Take(ParsedRows rows, SampleJoiner? joiner)
    {
        var row = rows.Row;
        while (row.Next())
        {
            if (layout.Head.Problem(row) is { } fault)
            {
                RejectUnlessFiller(row, fault);
            }
            else if (!rows.TryReadTime(out var written))
            {
                RejectUnlessFiller(row, plan.Times.Problem(row));
            }
            else
            {
                var stamp = plan.InItsHalfDay(written, row);
                foreach (var (turbine, group) in names.TurbinesOf(row))
                {
                    if (Read(rows, stamp, group, turbine, joiner) is { } problem)
                    {
                        RejectUnlessFiller(row, problem);
                    }
                }
            }
        }
    }

    private string? Read(ParsedRows rows, Stamp stamp, ColumnGroup group, TurbineRows turbine, SampleJoiner? joiner)
    {
        if (!turbine.IsWanted || turbine.Problem is not null)
        {
            return turbine.Problem;
        }

        var row = rows.Row;
        var sample = new Sample((stamp.IsUtc ? stamp.Ms : watch.ToUtc(stamp.Ms, turbine, row.Line)) - plan.ShiftMs);
        if (StampRange.Problem(sample.TimeMs, latestMs) is { } outOfRange)
        {
            return Accepted > 0
                ? outOfRange
                : $"{outOfRange}; if {SafeText.Quote(row[layout.Time.Columns[0]])} means another time, give its pattern with --time-format";
        }

        var columns = group.Columns;
        var isBad = layout.Tags?.IsBad(row) == true;
        badValues += isBad ? 1 : 0;
        foreach (var one in isBad ? [] : columns)
        {
            var (signal, column, unit, _) = one;
            if (
                !rows.TryReadNumber(column, out var raw)
                && (unit = Readings.ReadWithUnit(signal, row[column], marks[column], out raw)) is null
            )
            {
                return CellProblem(row, one, "is not a number");
            }

            if (!TryConvert(one, unit ?? Unit.ShownBy(signal, raw), raw, turbine, out var reading))
            {
                return CellProblem(row, one, "is more than any sensor gives");
            }

            sample[signal] = reading;
        }

        if (statusColumn >= 0 && statuses.Observe(turbine.Id, sample.TimeMs, row[statusColumn]) is { } status)
        {
            ((IRecordSink)sink).Accept(turbine.Id, status);
        }

        watch.Observe(sample.TimeMs, row.Line);
        Accepted++;
        lastAccepted = turbine.Id;
        if (group.Channels.Length > 0 && !isBad)
        {
            AddChannels(rows, group, turbine.Id, ref sample);
        }

        if (columns.Length == 0)
        {
            return null;
        }

        if (joiner is null)
        {
            Deliver(turbine.Id, sample);
        }
        else
        {
            joiner.Add(turbine.Id, sample.TimeMs, columns[0].Signal, sample[columns[0].Signal]);
        }

        return null;
    }

    // A cell that is no number costs only itself. A row with no signal stays the blank sample that it is without its temperatures.
    private void AddChannels(ParsedRows rows, ColumnGroup group, TurbineId turbine, ref Sample sample)
    {
        channels.Clear();
        foreach (var (channel, column, stated, _) in group.Channels)
        {
            var unit = rows.TryReadNumber(column, out var raw)
                ? stated
                : Readings.ReadWithUnit(Signal.TemperatureC, rows.Row[column], marks[column], out raw);
            if (unit is not null && Readings.ToChannel(unit, raw) is var celsius && !double.IsNaN(celsius))
            {
                channels.Add(new ChannelValue(channel, celsius));
            }
        }

        if (channels.Count > 0 && sample.Values.Present() == 0)
        {
            sink.Accept(turbine, sample with { Channels = [.. channels] });
        }
        else if (channels.Count > 0)
        {
            sample.Channels = [.. channels];
        }
    }

    private void Deliver(TurbineId turbine, in Sample sample)
    {
        signals.Observe(sample);
        sink.Accept(turbine, sample);
    }

    private IEnumerable<string> TagWarnings()
    {
        if (badValues > 0)
        {
            yield return $"values that {SafeText.Quote(layout.Head.Names[layout.Tags!.Columns.Quality])} "
                + $"does not call good are left out: {badValues}.";
        }

        if (replacements > 0)
        {
            yield return $"values that replace another of the same tag and time: {replacements}. "
                + "If a column tells turbines apart, use --map turbine=COLUMN.";
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryConvert(SignalColumn column, Unit unit, double raw, TurbineRows turbine, out double reading) =>
        unit.IsShareOfRating
            ? TryConvertShare(column, unit, raw, turbine, out reading)
            : Readings.TryConvert(column.Signal, unit, raw, out reading);

    private bool TryConvertShare(SignalColumn column, Unit unit, double raw, TurbineRows turbine, out double reading)
    {
        if (!options.NeedsPower || double.IsNaN(raw))
        {
            reading = double.NaN;
            return true;
        }

        turbine.RatedKw ??= options.RatedKwOf(turbine.Id)
            ?? throw Source.Refusal(
                layout.Table.Name,
                $"{SafeText.Quote(column.Name)} is in {unit.Name}, and the turbine {SafeText.Quote(turbine.Id.ToString())} has none. "
                    + $"Set Defaults:RatedKw or the turbine's own in --config, or leave the column out with --map {column.Signal.Name()}="
            );
        return Readings.TryConvertShare(column.Signal, unit, raw, turbine.RatedKw.Value, out reading);
    }

    private string? EncodingWarning()
    {
        if (options.Encoding is not null || Encodings.Guessed(layout.Table.Encoding) is not { } codePage)
        {
            return null;
        }

        // Text that is not read, such as a column of remarks, may be in any code page.
        var used = names.Seen.Append(layout.Preamble.Turbine).Concat(groups.Select(group => group.Turbine)).OfType<string>();
        if (used.FirstOrDefault(name => Encodings.IsGarbled(layout.Table.Encoding, name)) is { } garbled)
        {
            throw Source.Refusal(
                layout.Table.Name,
                $"the name {SafeText.Quote(garbled)} is neither UTF-8 nor {codePage}. "
                    + "Name the file's code page, as in --encoding gbk, or save it as UTF-8"
            );
        }

        var columns = groups[0].Columns.Select(column => column.Name).Where(name => name.Any(letter => letter > '\u00FF'));
        return used.Concat(columns).FirstOrDefault(name => !Ascii.IsValid(name)) is { } example
            ? $"it is not UTF-8, so it is read as {codePage}. "
                + $"If the name {SafeText.Quote(example)} looks wrong, name the code page with --encoding, or save it as UTF-8."
            : null;
    }

    private static string CellProblem(RowReader row, SignalColumn column, string problem) =>
        $"{SafeText.Quote(row[column.Column])} in {SafeText.Quote(column.Name)} {problem}";

    private void RejectUnlessFiller(RowReader row, string reason)
    {
        if (!layout.Head.IsFiller(row))
        {
            var where = layout.Table.PlaceOf(row);
            FirstRejection ??= $"{where}: {reason}";
            sink.Reject(where, reason);
        }
    }
}
