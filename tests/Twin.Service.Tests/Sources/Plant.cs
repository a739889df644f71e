using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Microsoft.Extensions.Time.Testing;
using Twin.Core.Reports;
using Twin.Core.Settings;
using Twin.Core.Telemetry;
using Twin.Scada.Sources;
using Twin.Service.Configuration;
using Twin.Service.Ingest;
using Twin.Service.Live;

namespace Twin.Service.Tests.Sources;

/// <summary>A service with one source, and the messages of the files in Cases. There a line is a topic, a tab and a payload.</summary>
internal sealed partial class Plant : IDisposable
{
    public const string UsualTopic = "wind/{farm}/{turbine}/telemetry";

    private static readonly TurbineSettings Turbine = new()
    {
        RatedKw = 2000,
        CutInMs = 3,
        CutOutMs = 25,
        RotorDiameterM = 82,
        Curve = new CurveSettings { RotorModel = true },
    };

    private readonly TempFolder folder = new();
    private readonly ServiceSettings settings;

    /// <param name="source">Null for the one that needs no name.</param>
    public Plant(SourceSettings? source = null)
    {
        settings = new ServiceSettings
        {
            Sources = source is null ? new Dictionary<string, SourceSettings>() : new() { ["plant"] = source },
        };
        Core = Open();
    }

    public FakeTimeProvider Clock { get; } = new(new DateTimeOffset(2026, 6, 1, 12, 3, 0, TimeSpan.Zero));

    public ServiceCore Core { get; private set; }

    public SourceReport Source => Core.Sources.Reports(Clock.GetUtcNow().ToUnixTimeMilliseconds())[0];

    public string Problems => string.Join(' ', Source.Problems.Concat(Core.Status.Problems.Values));

    public List<string> Rejections => Core.Store.Rejections.Latest(100).ToList().ConvertAll(rejected => rejected.Reason);

    public IEnumerable<string> Turbines => Core.Fleet.Turbines.Select(turbine => turbine.Id.ToString());

    public TurbineReport this[string turbine] => Core.Fleet.Report(Find(turbine))!;

    /// <summary>In the files, hex: marks bytes, and @now-600@ is the clock less 600 s.</summary>
    public List<(string Topic, byte[] Payload)> Case(string name) =>
        [
            .. File.ReadLines(Path.Combine(Prerequisite.RepositoryRoot, "tests", "Twin.Service.Tests", "Sources", "Cases", $"{name}.tsv"))
                .Select(line => line.Split('\t'))
                .Select(cells =>
                    (
                        cells[0],
                        cells[1].StartsWith("hex:", StringComparison.Ordinal)
                            ? Convert.FromHexString(cells[1][4..])
                            : Encoding.UTF8.GetBytes(Now().Replace(cells[1], Stamp))
                    )
                ),
        ];

    /// <summary>Each message is committed and computed before the next.</summary>
    public Plant Send(IEnumerable<(string Topic, byte[] Payload)> messages)
    {
        foreach (var message in messages)
        {
            Core.Receive([message]);
            Core.Settle();
        }

        return this;
    }

    public Plant Send(string caseName) => Send(Case(caseName));

    /// <summary>Single quotes in the payloads stand for double ones.</summary>
    public Plant Send(string topic, params string[] payloads) =>
        Send(payloads.Select(payload => (topic, Encoding.UTF8.GetBytes(payload.Replace('\'', '"')))));

    /// <summary>As after <c>kill -9</c>.</summary>
    public void Crash()
    {
        Core.Dispose();
        Core = Open();
    }

    public List<double> Values(string turbine, Signal signal) =>
        [.. Find(turbine).Twin.Days.SelectMany(day => Find(turbine).Twin.Rows(day.Day).ToArray()).Select(row => row.Interval[signal])];

    public List<string> OpenRules(string turbine) =>
        [.. Core.Ledger.PageOf(Find(turbine)).Entries.Values.Where(entry => entry.Alert.Cleared is null).Select(entry => entry.Alert.Rule)];

    public void Dispose()
    {
        Core.Dispose();
        folder.Dispose();
    }

    [GeneratedRegex("@now([+-][0-9]+)@")]
    private static partial Regex Now();

    private string Stamp(Match match) =>
        Clock
            .GetUtcNow()
            .AddSeconds(int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture))
            .ToUnixTimeMilliseconds()
            .ToString(CultureInfo.InvariantCulture);

    private LiveTurbine Find(string turbine) => Core.Fleet.Turbines.Single(candidate => candidate.Id.Turbine == turbine);

    private ServiceCore Open() => new(folder.Path, Clock, Turbine, settings) { ExpectsProblems = true };
}
