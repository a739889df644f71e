using System.CommandLine;
using System.Globalization;
using Twin.Core;
using Twin.Scada;
using Twin.Scada.Files;
using Twin.Simulator;

namespace Twin.Cli.Commands;

/// <summary>The flags that say which farm is simulated. Each overrides its key in the scenario.</summary>
internal sealed class ScenarioFlags
{
    private static readonly Scenario Usual = new();

    private readonly Option<string> source = new("--scenario")
    {
        HelpName = "F|demo",
        Description = "A JSON file that describes the farm and plants faults, or the built-in demo.",
    };
    private readonly Option<int?> turbines = new("--turbines") { HelpName = "N", Description = $"Default: {Usual.Turbines}" };
    private readonly Option<double?> days = new("--days")
    {
        HelpName = "N",
        Description = $"The length of the history. Default: {Usual.Days}",
    };
    private readonly Option<int?> seed = new("--seed")
    {
        HelpName = "N",
        Description = $"The same seed gives the same samples. Default: {Usual.Seed}",
    };
    private readonly Option<string> cadence = new("--cadence")
    {
        HelpName = "10min|1s",
        Description = "10-minute means (the default), or readings every 1s, 2s, 5s or 10s.",
    };
    private readonly Option<string> farm = new("--farm") { HelpName = "ID", Description = $"The farm's name. Default: {Usual.Farm}" };
    private readonly Option<string> start = new("--start")
    {
        HelpName = "DATE",
        Description = $"The first stamp, in UTC. Default: {Usual.Start:yyyy-MM-dd}",
    };
    private readonly Option<bool> toNow = new("--to-now") { Description = "Start so that the history ends now." };
    private readonly Option<bool> temperatures = new("--temperatures") { Description = "Send component temperatures too, from the start." };

    public ScenarioFlags(Command command) =>
        new List<Option> { source, turbines, days, seed, cadence, farm, start, toNow, temperatures }.ForEach(command.Options.Add);

    /// <param name="live">The history ends now, and the scenario never does.</param>
    /// <exception cref="InputException">Lists every problem, each under its flag or key.</exception>
    public Scenario Read(ParseResult parsed, DateTimeOffset now, bool live)
    {
        var startUtc = parsed.GetValue(start) is { } date
            ? ScenarioRules.ParseStart(date) ?? throw new InputException($"{start.Name}: {ScenarioRules.NotAStart}.")
            : (DateTime?)null;
        InputGuard.Require(startUtc is null || !parsed.GetValue(toNow), $"Give {start.Name} or {toNow.Name}, not both.");

        var name = parsed.GetValue(source);
        var file = name is null or DemoScenario.Name ? null : ScenarioFile.Parse(TextFile.ReadAll(name), SafeText.ForTerminal(name));
        var basis = file?.Scenario ?? (name is null ? Usual : Demo(parsed.GetValue(days) ?? DemoScenario.UsualDays, startUtc, now, live));
        var scenario = basis with
        {
            Farm = parsed.GetValue(farm) ?? basis.Farm,
            Turbines = parsed.GetValue(turbines) ?? basis.Turbines,
            Days = parsed.GetValue(days) ?? basis.Days,
            Seed = parsed.GetValue(seed) ?? basis.Seed,
            CadenceSeconds = parsed.GetValue(cadence) is { } text ? Seconds(text) : basis.CadenceSeconds,
            Start = startUtc ?? basis.Start,
            TemperaturesFromDay = parsed.GetValue(temperatures) ? 0 : basis.TemperaturesFromDay,
        };
        scenario = startUtc is null && (live || parsed.GetValue(toNow)) ? scenario.EndingAt(now) : scenario;

        var problems = (file?.Problems ?? [])
            .Select(error => $"{error.Key}: {error.Problem}.")
            .Concat(scenario.Problems().Select(error => $"{FlagOrKey(parsed, error.Key)}: {error.Problem}."))
            .ToList();
        InputGuard.Require(problems.Count == 0, $"The scenario cannot be run:\n  {string.Join("\n  ", problems)}");
        InputGuard.Require(
            scenario.TimeMsAt(live ? 0 : scenario.Days) <= now.ToUnixTimeMilliseconds() + (live ? 0 : Limits.AheadOfClockMs),
            "The history would reach into the future, and such stamps are refused. "
                + $"Give an earlier {start.Name}, fewer {days.Name}, or {toNow.Name}."
        );
        return live ? scenario with { Days = double.PositiveInfinity } : scenario;
    }

    // The demo's faults lie near its end, so that has to be known first.
    private static Scenario Demo(double days, DateTime? startUtc, DateTimeOffset now, bool live) =>
        startUtc switch
        {
            { } first when first < now && live => DemoScenario.EndingAt(now, (now - first).TotalDays),
            { } first when first < now && days is > 0 and <= ScenarioRules.MostDays => DemoScenario.EndingAt(first.AddDays(days), days),
            _ => DemoScenario.EndingAt(now, days),
        };

    /// <summary>0, which is no cadence, for text that is no duration.</summary>
    private static int Seconds(string text) =>
        text.Replace(" ", "", StringComparison.Ordinal).ToLowerInvariant() switch
        {
            "10min" or "10m" => Scenario.SlotSeconds,
            var other => int.TryParse(other.TrimEnd('s'), CultureInfo.InvariantCulture, out var seconds) ? seconds : 0,
        };

    private string FlagOrKey(ParseResult parsed, string key) =>
        new Option[] { turbines, days, cadence, farm, start }
            .FirstOrDefault(flag => parsed.GetResult(flag) is not null && key.Split('_')[0] == flag.Name.TrimStart('-'))
            ?.Name
        ?? key;
}
