using Twin.Core.Telemetry;
using Twin.Scada.Vocabulary;

namespace Twin.Scada.Columns;

/// <summary>Finds the turbines of a table that has a group of columns for each.</summary>
internal static class TurbineLabels
{
    private static readonly HashSet<string> PartsOfTurbine = Spellings.Set("gen generator sensor inverter");

    /// <summary>Words that stand beside a power and another signal are a turbine's name, if there are several of them.</summary>
    public static List<string> Among(Candidates candidates, Func<Signal, IEnumerable<Candidate>> usable)
    {
        var powers = usable(Signal.PowerKw).ToList();
        var others = new[] { Signal.WindSpeedMs, Signal.NacellePositionDeg }
            .SelectMany(usable)
            .Select(one => Labels.Key(one.Meaning.Tag))
            .ToHashSet();
        var isMapped = candidates.IsMapped(Signal.PowerKw.AsRole());
        var tagged = powers
            .Where(one => one.Meaning.Tag.Length > 0 && (isMapped || !new NameText(one.Name).HasWord(PartsOfTurbine)))
            .OrderBy(one => one.Column)
            .DistinctBy(one => Labels.Key(one.Meaning.Tag))
            .ToList();
        var hasOwnPower = powers.Exists(one => one.Meaning is { Tag: "", Cost: < ColumnName.SecondBestCost });
        var paired = tagged.Count(one => others.Contains(Labels.Key(one.Meaning.Tag))) > 1;
        var series = tagged
            .Where(one => !one.Meaning.Vague)
            .Select(one => one.Meaning.Tag)
            .ToLookup(tag => Labels.Key(tag).TrimEnd("0123456789".ToCharArray()));
        var numbered = series
            .Where(tags => tags.Count() > 1 && (!paired || tags.Any(tag => others.Contains(Labels.Key(tag)))))
            .SelectMany(tags => tags)
            .ToHashSet();
        var withPower = tagged
            .Select(one => one.Meaning.Tag)
            .Where(tag =>
                isMapped
                || others.Contains(Labels.Key(tag))
                || ((paired || !hasOwnPower) && (Labels.IsShort(tag) || numbered.Contains(tag)))
            );

        // A bare number beside a wind is as often a sensor's, so without a power only a label such as WTG01 makes a turbine.
        var takesAnyLabel = powers.Count == 0 && (candidates.HasRunningNumbers || candidates.IsMapped(Signal.WindSpeedMs.AsRole()));
        var withWindAlone = usable(Signal.WindSpeedMs)
            .Where(one => !one.Meaning.Vague && (powers.Count == 0 || paired))
            .OrderBy(one => one.Column)
            .Select(one => one.Meaning.Tag)
            .Where(tag => (takesAnyLabel && tag.Length > 0) || ColumnName.IsTurbineLabel(tag));
        return [.. withPower.Concat(withWindAlone).DistinctBy(Labels.Key)];
    }
}
