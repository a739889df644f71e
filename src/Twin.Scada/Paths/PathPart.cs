using System.Text.RegularExpressions;
using Twin.Scada.Times;
using Twin.Scada.Vocabulary;

namespace Twin.Scada.Paths;

/// <summary>What the name of a file, a folder or a sheet says, such as a turbine, a signal and a year in "WT01_power_2020".</summary>
/// <param name="Key">What is left without the signal, dates and words such as "export". It may name a turbine, or be empty.</param>
/// <param name="Signal">The signal that the name gives, or null.</param>
internal sealed partial record PathPart(string Key, Meaning? Signal)
{
    /// <summary>Words in the longest name of a signal with its statistic and unit.</summary>
    private const int MostSignalWords = 6;

    private static readonly HashSet<string> Common = Spellings.Set(
        "data daten donnees datos export exports scada raw clean cleaned processed final old new copy backup archive log "
            + "logs report history historian signals values measurements timeseries telemetry csv xlsx parquet snappy train test "
            + "main met electrical weather daily monthly 数据 temperatures temps temperaturen components"
    );

    /// <summary>The component temperature that the name gives in place of a signal, or null.</summary>
    public ChannelMeaning? Channel { get; private init; }

    public bool IsLabel => ColumnName.FindTurbineLabel(Key).Success;

    /// <summary>How much the key is like a turbine's name: nothing, a word or a number, both, or a label such as WT01.</summary>
    public int TurbineScore
    {
        get
        {
            if (IsLabel)
            {
                return 3;
            }

            var hasLetter = Key.Any(char.IsLetter);
            var hasDigit = Key.Any(char.IsDigit);
            return (hasLetter ? 1 : 0) + (hasDigit ? 1 : 0);
        }
    }

    public static PathPart Of(string name)
    {
        if (name.Length > ColumnName.MaxLength)
        {
            return new PathPart(name, null);
        }

        var label = ColumnName.FindTurbineLabel(name);
        bool IsInLabel(Match word) => word.Index < label.Index + label.Length && word.Index + word.Length > label.Index;
        var undated = Period().Replace(name, period => IsInLabel(period) ? period.Value : new string(' ', period.Length));
        var words = Word()
            .Matches(undated)
            .Where(word => !Common.Contains(Labels.Key(word.Value)) && Calendar.Month(word.Value) == 0)
            .ToList();
        if (ChannelName.Read(string.Join(' ', Word().Matches(undated).Where(word => !IsInLabel(word)))) is { } channel)
        {
            return new PathPart(label.Value, null) { Channel = channel };
        }

        var (run, signal) = SignalAmong(words.FindAll(word => !IsInLabel(word) && !word.Value.All(char.IsDigit)));
        var rest = words.Except(run).ToList();
        var key = string.Concat(rest.Select((word, index) => index == 0 ? word.Value : name[word.Index - 1] + word.Value));

        // "gearbox_temperature" and "reactive_power" are other quantities, and a "production" may be energy.
        var isOnlyTurbine = key.Length == 0 || key == label.Value || Labels.IsShort(key);
        var isTooVague = signal is { Vague: true } && (!isOnlyTurbine || signal.Role == Core.Telemetry.Signal.PowerKw.AsRole());
        return new PathPart(key, isTooVague || new NameText(key).HasWord(Spellings.LookAlike) ? null : signal);
    }

    /// <summary>The longest run of words that is a signal's name and nothing else.</summary>
    private static (List<Match> Run, Meaning? Signal) SignalAmong(List<Match> words)
    {
        for (var count = Math.Min(words.Count, MostSignalWords); count > 0; count--)
        {
            for (var first = 0; first + count <= words.Count; first++)
            {
                var run = words.GetRange(first, count);
                var meanings = ColumnName.ReadInFile(string.Join(' ', run));
                if (meanings.FirstOrDefault(meaning => meaning.Role.IsSignal() && meaning.Tag.Length == 0) is { } signal)
                {
                    return (run, signal);
                }
            }
        }

        return ([], null);
    }

    [GeneratedRegex(@"[\p{L}\p{M}\p{N}%]+")]
    private static partial Regex Word();

    // A date, an averaging period, or a numbered part of a series. Four digits behind one or two letters are a turbine's number.
    [GeneratedRegex(
        @"(?<![0-9])(?<!(?<![a-z])[a-z]{1,2})(?:[0-9]{2}[-_.]){0,2}(?:19|20)[0-9]{2}(?:[-_. T]?[0-9]{2}){0,5}(?![0-9])"
            + @"|(?<![a-z0-9])[0-9]{1,2}[ _-]?min(?![a-z])"
            + @"|(?<![a-z0-9])(?:q[1-4]|(?:week|month|day|year|part|batch|run|chunk|delivery)[ _=-]?[0-9]+)(?![a-z0-9])",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Period();
}
