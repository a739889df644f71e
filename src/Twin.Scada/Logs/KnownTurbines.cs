using System.Text.RegularExpressions;
using Twin.Core.Telemetry;
using Twin.Scada.Events;
using Twin.Scada.Options;
using Twin.Scada.Vocabulary;

namespace Twin.Scada.Logs;

/// <summary>The turbines whose samples a command has read, among which the names in its logs are looked up.</summary>
internal sealed partial class KnownTurbines(ReadOptions options)
{
    // By the name in the input, which --turbine may have changed. Null for a turbine that is not wanted.
    private readonly HashSet<(string Stated, TurbineId? Id)> known = [];

    public void Add(string stated, TurbineId? id)
    {
        if (known.Count < 2 * Limits.Turbines)
        {
            known.Add((stated, id));
        }
    }

    /// <summary>
    /// The turbine that a log means by a name: as it is written, else whatever its case and punctuation, else by its bare number.
    /// </summary>
    /// <param name="farm">Empty where the log names none.</param>
    /// <returns>Null where --farm or --turbine picks another.</returns>
    public TurbineId? Find(string farm, string turbine)
    {
        farm = Names.Normalize(farm);
        turbine = Names.Normalize(turbine);
        var letters = EventWords.LettersOf(turbine);
        var number = BareNumber().Match(turbine) is { Success: true } bare ? NumberIn(bare.Value) : null;
        Func<string, bool>[] tests =
        [
            name => name == turbine,
            name => letters.Length > 0 && EventWords.LettersOf(name) == letters,
            name => number is not null && NumberIn(name) == number,
        ];
        var ofFarm = known.Where(one => farm.Length == 0 || one.Id is null || one.Id.Value.Farm == farm).ToList();
        foreach (var isLike in tests)
        {
            if (ofFarm.Where(one => isLike(one.Stated)).Select(one => one.Id).Distinct().ToList() is [var only])
            {
                return only;
            }
        }

        var wantedFarm = options.Farm is null ? null : Names.Normalize(options.Farm);
        var isWanted =
            (options.Turbine is null || Names.Normalize(options.Turbine) == turbine)
            && (wantedFarm is null || farm.Length == 0 || farm == wantedFarm);
        return isWanted ? new TurbineId(farm.Length > 0 ? farm : wantedFarm ?? TurbineId.DefaultFarm, turbine) : null;
    }

    /// <summary>
    /// The turbine of a log that names none within: the one in its file's or its folder's name, else the only one there is. Null where
    /// nothing says.
    /// </summary>
    public string? NameFor(IEnumerable<string?> pathParts)
    {
        var parts = pathParts.OfType<string>().Where(part => part.Length <= 2 * ColumnName.MaxLength).ToList();
        foreach (var text in parts.Select(part => new NameText(part)))
        {
            var named = known
                .Select(one => one.Stated)
                .Where(name => text.HasWord(new HashSet<string> { EventWords.LettersOf(name) }))
                .ToList();
            if (named.Count > 0)
            {
                return named.MaxBy(name => name.Length);
            }
        }

        var label = parts.Select(ColumnName.FindTurbineLabel).FirstOrDefault(match => match.Success)?.Value;
        return options.Turbine ?? label ?? (known.Count == 1 ? known.First().Stated : null);
    }

    private static string? NumberIn(string name) =>
        LastDigits().Match(name) is { Success: true } digits ? digits.Value.TrimStart('0') : null;

    [GeneratedRegex("^#?[0-9]+[#号]?(风机|机组)?$")]
    private static partial Regex BareNumber();

    [GeneratedRegex("[0-9]+", RegexOptions.RightToLeft)]
    private static partial Regex LastDigits();
}
