using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using Twin.Core.Telemetry;
using Twin.Scada;
using Twin.Scada.Survey;
using Twin.Service.Mqtt;
using static System.FormattableString;

namespace Twin.Cli.Reports;

/// <summary>What <c>twin listen</c> prints.</summary>
internal static class SurveyText
{
    private const int MostIgnoredShown = 40;

    // The relaxed encoder leaves the + of a filter readable, and still escapes control characters.
    private static readonly JsonSerializerOptions Json = new()
    {
        WriteIndented = true,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static void Describe(IEnumerable<SurveyedSource> sources, TextWriter to)
    {
        foreach (var source in sources)
        {
            foreach (var line in LinesOf(source))
            {
                to.WriteLine(SafeText.ForTerminal(line));
            }

            to.WriteLine();
        }
    }

    /// <summary>The password is left out: it belongs in a variable.</summary>
    public static string Configuration(IEnumerable<SurveyedSource> sources, MqttSettings mqtt) =>
        JsonSerializer.Serialize(
            new
            {
                Mqtt = new
                {
                    Url = mqtt.Access.Display,
                    Protocol = mqtt.Protocol == new MqttSettings().Protocol ? null : mqtt.Protocol,
                    mqtt.Username,
                    CaFile = FullPath(mqtt.CaFile),
                    CertificateFile = FullPath(mqtt.CertificateFile),
                    KeyFile = FullPath(mqtt.KeyFile),
                },
                Sources = sources
                    .Where(source => source.IsProposed)
                    .ToDictionary(
                        source => source.Name!,
                        source => new
                        {
                            source.Guess.Topic,
                            source.Guess.Names,
                            source.Guess.Map,
                            OnChange = source.SetsOnChange,
                            source.Guess.TimeOfArrival,
                        }
                    ),
            },
            Json
        );

    private static string? FullPath(string? path) => path is null ? null : Path.GetFullPath(path);

    private static IEnumerable<string> LinesOf(SurveyedSource source)
    {
        var report = source.Report;
        yield return Invariant($"{source.Guess.Topic}: {(report.Forms.Count > 0 ? string.Join(", ", report.Forms) : "no known form")}, ")
            + Invariant($"{report.Messages:#,0} {(report.Messages == 1 ? "message" : "messages")}");
        yield return $"  Topics:    {SafeText.QuoteSome(source.Topics, most: 5)}";
        var turbines = source.Turbines.Select(turbine => turbine.ToString()).ToList();
        yield return $"  Turbines:  {(turbines.Count > 0 ? SafeText.QuoteSome(turbines) : "none found")}";
        var width = report.TagsTaken.Select(tag => tag.Tag.Length).DefaultIfEmpty().Max();
        foreach (var (index, tag) in report.TagsTaken.Index())
        {
            yield return $"  {(index == 0 ? "Tags:" : ""), -11}{tag.Tag.PadRight(width)}  "
                + $"{tag.Signal, -20}  {RhythmText(source.BySignal[tag.Signal])}";
        }

        if (report.TagsIgnored.Count > 0)
        {
            yield return $"  Ignored:   {SafeText.QuoteSome(report.TagsIgnored, MostIgnoredShown)}. "
                + "A source's Map can make one of them a signal.";
        }

        if (source.Turbines.Count > 0)
        {
            yield return $"  On change: {OnChangeText(source)}";
        }

        if (source.Reason is not null)
        {
            yield return Invariant($"  Rejected:  {source.Reason.TrimEnd('.')}.");
        }

        // The proposal already mends the one about values on change.
        foreach (
            var problem in report.Problems.Where(problem => !source.SetsOnChange || !problem.Contains("OnChange", StringComparison.Ordinal))
        )
        {
            yield return $"  Mind:      {problem}";
        }

        if (source.Name is not null && source.Turbines.Any(turbine => turbine.Farm == TurbineId.DefaultFarm))
        {
            yield return $"  Mind:      Nothing names the farm, so it is called {TurbineId.DefaultFarm}. "
                + "If your settings or history use another name, add that to this source as Farm.";
        }

        if (source.Name is null)
        {
            yield return "  Twin reads these topics with no setting.";
        }
    }

    private static string RhythmText(Rhythm rhythm)
    {
        if (rhythm.Values == 0)
        {
            return "no good value";
        }

        return Invariant(
            $"{(double.IsNaN(rhythm.StepS) ? "once" : Invariant($"every {rhythm.StepS:0.###} s"))}, such as {rhythm.Latest:0.###}"
        );
    }

    private static string OnChangeText(SurveyedSource source) =>
        source.OnChange switch
        {
            true when source.IsSparkplug => "yes, as always with Sparkplug.",
            true => "yes. No value repeats, and some signals come more often than others.",
            false => "no. Unchanged values are sent again.",
            null when source.SetsOnChange =>
                "not shown in this time. It is proposed, since this gateway mostly sends so, and it does no harm otherwise.",
            null => "not shown in this time. Set OnChange if unchanged values are left out.",
        };
}
