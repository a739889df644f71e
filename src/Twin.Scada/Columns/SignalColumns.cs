using Twin.Core.Telemetry;
using Twin.Scada.Tables;
using Twin.Scada.Values;
using Twin.Scada.Vocabulary;

namespace Twin.Scada.Columns;

/// <summary>The column that a signal is read from.</summary>
/// <param name="Signal">The signal.</param>
/// <param name="Column">The column's index.</param>
/// <param name="Unit">Null where neither the name nor the first rows show one.</param>
/// <param name="Name">The column's name, or its position where it has none.</param>
internal readonly record struct SignalColumn(Signal Signal, int Column, Unit? Unit, string Name);

/// <summary>The columns of one turbine.</summary>
/// <param name="Turbine">Null unless the table has a group of columns for each turbine.</param>
/// <param name="Columns">At most one for each signal.</param>
internal sealed record ColumnGroup(string? Turbine, SignalColumn[] Columns)
{
    /// <summary>At most one for each component temperature.</summary>
    public ChannelColumn[] Channels { get; init; } = [];

    /// <summary>The indexes of all columns that are read, of signals and of temperatures alike.</summary>
    public IEnumerable<int> Indexes => Columns.Select(one => one.Column).Concat(Channels.Select(one => one.Column));
}

/// <summary>Chooses the column of each signal.</summary>
internal sealed class SignalColumns(TableHead head, Candidates candidates, List<string> warnings)
{
    /// <summary>A yaw controller keeps the mean of the vane within this.</summary>
    public const double UsualVaneDeg = 15;

    /// <summary>Real power does not rise this often without once falling.</summary>
    private const int RisesOfCounter = 10;

    private static readonly HashSet<string> MayBeCounter = Spellings.Set("total");
    private static readonly HashSet<string> MayBeEnergy = Spellings.Set("production generation output");
    private static readonly HashSet<string> Energy = Spellings.Set("energy kwh mwh wh");
    private static readonly HashSet<string> Mast = Spellings.Set("met mast metmast");
    private static readonly Signal[] Main = [Signal.WindSpeedMs, Signal.PowerKw];
    private static readonly Signal[] OfAir = [Signal.TemperatureC, Signal.PressureHpa, Signal.HumidityPct];

    /// <summary>What a mast can measure for the turbines around it.</summary>
    public static IReadOnlyList<Signal> OfSite { get; } = [Signal.WindSpeedMs, Signal.WindDirectionDeg, .. OfAir];

    /// <summary>Why the choice cannot be made without the user, or null.</summary>
    public string? Problem { get; private set; }

    /// <summary>Every column that holds a mean wind speed, likeliest first.</summary>
    public IEnumerable<Candidate> WindSpeeds => Usable(Signal.WindSpeedMs).Where(one => !one.Meaning.Vague || one.Meaning.Tag.Length == 0);

    /// <summary>Empty where no column holds a signal.</summary>
    public List<ColumnGroup> Choose(bool hasTurbineColumn)
    {
        if (!hasTurbineColumn && TurbineLabels.Among(candidates, Usable) is { Count: > 1 } tags)
        {
            var byTag = Signals.All.ToDictionary(signal => signal, signal => Usable(signal).ToLookup(one => Labels.Key(one.Meaning.Tag)));
            var shared = OfSite
                .SelectMany(signal =>
                    byTag[signal]
                        [""]
                        .Concat(OfAir.Contains(signal) ? Usable(signal).Where(one => new NameText(one.Name).HasWord(Mast)) : [])
                )
                .ToLookup(one => one.Meaning.Role);
            WarnOfEnergy(Usable(Signal.PowerKw).FirstOrDefault(one => tags.Contains(one.Meaning.Tag)));
            return tags.ConvertAll(tag =>
                Group(tag, signal => byTag[signal][Labels.Key(tag)].Concat(shared[signal.AsRole()]).FirstOrDefault())
            );
        }

        var power = ChooseOne(Signal.PowerKw, null);
        var wind = ChooseOne(Signal.WindSpeedMs, power);
        var chosen = Signals.All.ToDictionary(
            signal => signal,
            signal =>
                signal switch
                {
                    Signal.PowerKw => power,
                    Signal.WindSpeedMs => wind,
                    _ => ChooseOne(signal, signal == Signal.WindSpeedStdMs ? wind : power),
                }
        );
        if (
            chosen[Signal.VaneDeg] is null
            && !candidates.IsMapped(Signal.VaneDeg.AsRole())
            && !candidates.IsMapped(Signal.WindDirectionDeg.AsRole())
            && chosen[Signal.WindDirectionDeg] is { } direction
            && chosen[Signal.NacellePositionDeg] is { } nacelle
            && IsRelative(direction.Column, nacelle.Column)
        )
        {
            (chosen[Signal.VaneDeg], chosen[Signal.WindDirectionDeg]) = (direction, null);
            warnings.Add(
                $"{SafeText.Quote(direction.Name)} stays about zero wherever the nacelle points, so it is read as the vane. "
                    + $"To undo that, use --map wind_direction_deg={SafeText.Quote(direction.Name)}."
            );
        }

        if (
            !hasTurbineColumn
            && power is { Meaning.Tag: not "" and var label }
            && wind?.Meaning.Tag == label
            && WindSpeeds.Any(one => one.Meaning.Tag != label && Labels.IsShort(one.Meaning.Tag))
        )
        {
            warnings.Add(
                $"only the columns of {SafeText.Quote(label)} are read. "
                    + "For every turbine's, write * for the label, as in --map \"power_kw=*_Power\"."
            );
        }

        WarnOfEnergy(power);
        var isSure = chosen.Any(one => one.Value is not null && (Main.Contains(one.Key) || !one.Value.Meaning.Vague));
        return isSure ? [Group(null, signal => chosen[signal])] : [];
    }

    private static bool IsShare(Candidate one) => one.Meaning.Unit is { IsShareOfRating: true };

    /// <param name="signal">The signal.</param>
    /// <param name="partner">A column whose label, and for the wind's deviation whose height, the choice should share.</param>
    private Candidate? ChooseOne(Signal signal, Candidate? partner)
    {
        var usable = Usable(signal).ToList();
        if (candidates.IsMapped(signal.AsRole()) && usable.Count == 1)
        {
            return usable[0];
        }

        if (usable.Exists(one => !IsShare(one) && !one.Meaning.Vague))
        {
            usable.RemoveAll(IsShare);
        }

        usable.RemoveAll(one =>
            signal == Signal.WindSpeedStdMs && one.HeightM is { } heightM && partner?.HeightM is { } windM && heightM != windM
        );
        usable =
            partner is { Meaning.Tag: not "" and var label }
            && usable.FindAll(one => Labels.Key(one.Meaning.Tag) == Labels.Key(label)) is { Count: > 0 } own
                ? own
                : usable;
        var mainTags = Main.Where(main => main != signal)
            .SelectMany(Usable)
            .Where(one => !one.Meaning.Vague)
            .Select(one => one.Meaning.Tag)
            .ToHashSet();
        var sure = usable.FindAll(one =>
            one.Meaning.Tag is var tag && (tag.Length == 0 || mainTags.Contains(tag) || (!one.Meaning.Vague && Labels.IsShort(tag)))
        );
        if (sure is [var best, ..])
        {
            var rivals = sure.FindAll(one =>
                one.Meaning.Cost == best.Meaning.Cost && one.HeightM == best.HeightM && one.Meaning.Unit == best.Meaning.Unit
            );
            if (
                Main.Contains(signal)
                && rivals.Skip(1).FirstOrDefault(one => !head.Values(one.Column).SequenceEqual(head.Values(best.Column))) is { } rival
            )
            {
                var doubt = $"both {SafeText.Quote(best.Name)} and {SafeText.Quote(rival.Name)} could be {signal.Name()}";
                var remedy = $"--map \"{signal.Name()}=#{rival.Column + 1}\"";
                Problem ??= signal == Signal.PowerKw ? $"{doubt}. Name one, or give its position as in {remedy}" : null;
                warnings.Add($"{doubt}. The first is read; for the other, use {remedy}.");
            }

            return best;
        }

        if (Main.Contains(signal) && usable.FindAll(one => !one.Meaning.Vague) is [var only])
        {
            warnings.Add(
                $"{SafeText.Quote(only.Name)} is read as {signal.Name()} although {SafeText.Quote(only.Meaning.Tag)} "
                    + $"is not understood. If it is something else, use --map {signal.Name()}=COLUMN."
            );
            return only;
        }

        if (Main.Contains(signal) && usable.Count > 0)
        {
            warnings.Add(
                $"no column is read as {signal.Name()}. "
                    + $"If it is one of {SafeText.QuoteSome(usable.ConvertAll(one => one.Name))}, use --map {signal.Name()}=COLUMN."
            );
        }

        return null;
    }

    /// <summary>A column of words, such as directions by compass point, is passed over unless it is sure to be meant.</summary>
    private IEnumerable<Candidate> Usable(Signal signal) =>
        candidates
            .For(signal.AsRole())
            .Where(one => !IsCounter(one) && !IsPhase(one))
            .Where(one =>
                candidates.IsMapped(signal.AsRole())
                || (Main.Contains(signal) && one.Meaning is { Vague: false, Tag: "" })
                || (
                    head.Values(one.Column) is var cells
                    && cells
                        .Take(20)
                        .Count(cell => NumberText.IsNumber(cell) || Readings.ReadWithUnit(signal, cell, '.', out _) is not null) * 2
                        >= Math.Min(20, cells.Count)
                )
            );

    /// <summary>L1 is an electrical phase, unless it has a wind of its own as a turbine in row L has.</summary>
    private bool IsPhase(Candidate one) =>
        !candidates.IsMapped(one.Meaning.Role)
        && new NameText(one.Meaning.Tag).HasWord(Spellings.Phases)
        && !candidates
            .For(Signal.WindSpeedMs.AsRole())
            .Any(wind => !wind.Meaning.Vague && Labels.Key(wind.Meaning.Tag) == Labels.Key(one.Meaning.Tag));

    /// <summary>Vestas calls its energy counter "Total Active power".</summary>
    private bool IsCounter(Candidate one)
    {
        if (
            one.Meaning.Role != Signal.PowerKw.AsRole()
            || candidates.IsMapped(one.Meaning.Role)
            || !new NameText(one.Name).HasWord(MayBeCounter)
        )
        {
            return false;
        }

        var values = head.PositiveNumbers(one.Column);
        var steps = values.Zip(values.Skip(1), (before, after) => after.CompareTo(before)).Where(step => step != 0).ToList();
        return steps.Count >= RisesOfCounter && steps.Distinct().Count() == 1;
    }

    private void WarnOfEnergy(Candidate? power)
    {
        if (power is { Meaning: { Vague: true, Unit: null } } && new NameText(power.Name).HasWord(MayBeEnergy))
        {
            warnings.Add(
                $"{SafeText.Quote(power.Name)} is read as mean power in kW. "
                    + "If it holds energy, every figure is wrong: export the power instead."
            );
        }
        else if (
            power is null
            && !candidates.IsMapped(Signal.PowerKw.AsRole())
            && (
                candidates.For(Signal.PowerKw.AsRole()).FirstOrDefault(IsCounter)?.Name
                ?? head.Names.FirstOrDefault(name => name.Length <= ColumnName.MaxLength && new NameText(name).HasWord(Energy))
            )
                is { } energy
        )
        {
            warnings.Add(
                $"no column is read as power_kw, and {SafeText.Quote(energy)} looks like energy. "
                    + $"If it is mean power after all, use --map power_kw={SafeText.Quote(energy)}."
            );
        }
    }

    private bool IsRelative(int direction, int nacelle)
    {
        static double Number(string[] row, int column) =>
            NumberText.TryParse(row.ElementAtOrDefault(column), '.', out var value) ? value : double.NaN;
        var pairs = head
            .Rows.Select(row => (Wind: Number(row, direction), Nacelle: Number(row, nacelle)))
            .Where(pair => double.IsFinite(pair.Wind + pair.Nacelle))
            .ToList();
        var aboutZero = pairs.Count(pair =>
            Math.Abs(pair.Wind) < UsualVaneDeg && Math.Abs(Math.IEEERemainder(pair.Wind - pair.Nacelle, 360)) > UsualVaneDeg
        );
        return aboutZero * 2 > pairs.Count && pairs.Count(pair => pair.Wind < 0) * 10 > pairs.Count;
    }

    private ColumnGroup Group(string? turbine, Func<Signal, Candidate?> choose) =>
        new(turbine, [.. from signal in Signals.All let one = choose(signal) where one is not null select ColumnOf(signal, one)]);

    private SignalColumn ColumnOf(Signal signal, Candidate one) =>
        new(signal, one.Column, one.Meaning.Unit ?? UnitShown(signal, one.Column), one.Name.Length > 0 ? one.Name : $"#{one.Column + 1}");

    private Unit? UnitShown(Signal signal, int column)
    {
        if (signal is not (Signal.TemperatureC or Signal.PressureHpa))
        {
            return Unit.Canonical;
        }

        // 1,013 is read either way here, and is as much a pressure in bar as in hPa; each reading then speaks for itself.
        var values = head.Values(column)
            .Where(cell => NumberText.MarkShown(cell) != NumberText.UnknownMark)
            .Select(cell =>
                NumberText.TryParse(cell, '.', out var value) && Readings.TryConvert(signal, Unit.Canonical, value, out value)
                    ? value
                    : double.NaN
            )
            .Where(value => double.IsFinite(value) && value != 0)
            .Order()
            .ToList();
        return values.Count == 0 ? null : Unit.ShownBy(signal, values[values.Count / 2]);
    }
}
