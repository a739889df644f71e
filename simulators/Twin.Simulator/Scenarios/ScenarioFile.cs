using System.Text.Json;
using Twin.Core;
using Twin.Core.Telemetry;
using Twin.Scada;

namespace Twin.Simulator;

/// <summary>A scenario as JSON, with comments and trailing commas allowed.</summary>
internal sealed class ScenarioFile
{
    private static readonly JsonDocumentOptions Json = new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true };

    private static readonly Dictionary<string, Func<ScenarioObject, string, double, PlantedFault>> Kinds = new(
        StringComparer.OrdinalIgnoreCase
    )
    {
        [Ageing.Name] = (keys, turbine, day) => new Ageing(turbine, day, keys.Number("loss_pct_per_year", required: true) ?? 0),
        [StepLoss.Name] = (keys, turbine, day) => new StepLoss(turbine, day, keys.Number("loss_pct", required: true) ?? 0),
        [NightLoss.Name] = (keys, turbine, day) =>
            new NightLoss(
                turbine,
                day,
                keys.Number("loss_pct", required: true) ?? 0,
                keys.Number("from_hour") ?? NightLoss.UsualFromHour,
                keys.Number("to_hour") ?? NightLoss.UsualToHour
            ),
        [SectorLoss.Name] = (keys, turbine, day) =>
            new SectorLoss(
                turbine,
                day,
                keys.Number("loss_pct", required: true) ?? 0,
                keys.Number("from_deg", required: true) ?? 0,
                keys.Number("to_deg", required: true) ?? 0
            ),
        [PitchOffset.Name] = (keys, turbine, day) => new PitchOffset(turbine, day, keys.Number("deg", required: true) ?? 0),
        [RotorSpeedOffset.Name] = (keys, turbine, day) => new RotorSpeedOffset(turbine, day, keys.Number("pct", required: true) ?? 0),
        [VaneOffset.Name] = (keys, turbine, day) => new VaneOffset(turbine, day, keys.Number("deg", required: true) ?? 0),
        [EncoderOffset.Name] = (keys, turbine, day) => new EncoderOffset(turbine, day, keys.Number("deg", required: true) ?? 0),
        [Curtailment.Name] = (keys, turbine, day) =>
            new Curtailment(turbine, day, keys.Number("limit_kw", required: true) ?? 0, keys.Switch("reported") ?? true),
        [Stop.Name] = (_, turbine, day) => new Stop(turbine, day),
        [Icing.Name] = (keys, turbine, day) => new Icing(turbine, day, keys.Number("loss_pct") ?? Icing.UsualLossPct),
        [FrozenSensor.Name] = (keys, turbine, day) => new FrozenSensor(turbine, day, SignalNamed(keys, "signal", keys.Text("signal"))),
        [AnemometerDrift.Name] = (keys, turbine, day) =>
            new AnemometerDrift(turbine, day, keys.Number("pct_per_year", required: true) ?? 0),
        [YawHunting.Name] = (_, turbine, day) => new YawHunting(turbine, day),
        [YawStuck.Name] = (_, turbine, day) => new YawStuck(turbine, day),
        [Overheating.Name] = (keys, turbine, day) =>
            new Overheating(turbine, day, ComponentIn(keys), keys.Number("rise_k", required: true) ?? 0)
            {
                GrowthDays = keys.Number("growth_days") ?? 0,
            },
        [ThermalDerating.Name] = (keys, turbine, day) =>
            new ThermalDerating(turbine, day, keys.Number("rise_k") ?? ThermalDerating.UsualRiseK)
            {
                GrowthDays = keys.Number("growth_days") ?? 0,
            },
        [FailedThermometer.Name] = (keys, turbine, day) => new FailedThermometer(turbine, day, ComponentIn(keys), keys.Number("reading_c")),
        [Gap.Name] = (_, turbine, day) => new Gap(turbine, day),
    };

    private readonly List<(string Key, string Problem)> problems = [];

    private ScenarioFile(JsonElement root)
    {
        var keys = new ScenarioObject(root, "", problems);
        var usual = new Scenario();
        Scenario = new Scenario
        {
            Farm = keys.Text("farm") ?? usual.Farm,
            Turbines = keys.WholeNumber("turbines") ?? usual.Turbines,
            Days = keys.Number("days") ?? usual.Days,
            Seed = keys.WholeNumber("seed") ?? usual.Seed,
            Start = ReadStart(keys) ?? usual.Start,
            CadenceSeconds = keys.WholeNumber("cadence_seconds") ?? usual.CadenceSeconds,
            RatedKw = keys.Number("rated_kw") ?? usual.RatedKw,
            RotorDiameterM = keys.Number("rotor_diameter_m") ?? usual.RotorDiameterM,
            HubHeightM = keys.Number("hub_height_m") ?? usual.HubHeightM,
            MeanWindMs = keys.Number("mean_wind_ms") ?? usual.MeanWindMs,
            WeibullShape = keys.Number("weibull_shape") ?? usual.WeibullShape,
            WanderPct = keys.Number("wander_pct") ?? usual.WanderPct,
            WanderCommonShare = keys.Number("wander_common_share") ?? usual.WanderCommonShare,
            Signals = keys.List("signals", JsonValueKind.String, "names")
                ?.Select(name => SignalNamed(keys, "signals", name.GetString()))
                .ToList()
                ?? usual.Signals,
            TemperaturesFromDay = keys.Number("temperatures_from_day"),
            Faults = keys.List("faults", JsonValueKind.Object, "objects")?.Select(ReadFault).ToList() ?? usual.Faults,
        };
        keys.RefuseOtherKeys();
    }

    /// <summary>What could be read, with defaults for the rest. It has not been checked against <see cref="ScenarioRules"/>.</summary>
    public Scenario Scenario { get; }

    /// <summary>Keys that are misspelt, missing or of the wrong type.</summary>
    public IReadOnlyList<(string Key, string Problem)> Problems => problems;

    /// <param name="name">What errors call the file.</param>
    /// <exception cref="InputException">The text is not a JSON object.</exception>
    public static ScenarioFile Parse(string text, string name)
    {
        try
        {
            using var document = JsonDocument.Parse(text, Json);
            InputGuard.Require(
                document.RootElement.ValueKind == JsonValueKind.Object,
                $"{name} must hold one JSON object, such as {{\"turbines\": 4}}."
            );
            return new ScenarioFile(document.RootElement);
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"{name} is not JSON: see line {error.LineNumber + 1}, near character {error.BytePositionInLine + 1}.",
                error
            );
        }
        catch (InvalidOperationException error)
        {
            throw new InputException($"{name} holds an escape that is not valid Unicode.", error);
        }
    }

    private static DateTime? ReadStart(ScenarioObject keys)
    {
        var text = keys.Text("start");
        var start = text is null ? null : ScenarioRules.ParseStart(text);
        if (text is not null && start is null)
        {
            keys.Refuse("start", ScenarioRules.NotAStart);
        }

        return start;
    }

    private static string ComponentIn(ScenarioObject keys) => keys.Text("component", required: true) ?? Physics.Drivetrain.GearOil;

    private static Signal SignalNamed(ScenarioObject keys, string key, string? name)
    {
        var named = Signals.All.Where(signal => signal.Name().Equals(name, StringComparison.OrdinalIgnoreCase)).ToList();
        if (name is not null && named.Count == 0)
        {
            keys.Refuse(
                key,
                $"{SafeText.Quote(name)} is not a signal; use {string.Join(", ", Signals.All.Select(signal => signal.Name()))}"
            );
        }

        return named.FirstOrDefault(Signal.WindSpeedMs);
    }

    private PlantedFault ReadFault(JsonElement json, int index)
    {
        var keys = new ScenarioObject(json, $"faults[{index}].", problems);
        var kind = keys.Text("kind", required: true);
        var turbine = keys.Text("turbine", required: true) ?? Scenario.TurbineName(0);
        var startDay = keys.Number("start_day") ?? 0;
        var days = keys.Number("days") ?? double.PositiveInfinity;
        if (kind is not null && Kinds.TryGetValue(kind, out var read))
        {
            var fault = read(keys, turbine, startDay) with { Days = days };
            keys.RefuseOtherKeys();
            return fault;
        }

        if (kind is not null)
        {
            keys.Refuse("kind", $"{SafeText.Quote(kind)} is not a kind of fault; use {string.Join(", ", Kinds.Keys)}");
        }

        // The file is refused. This keeps the place in the list, so that later faults are still checked under their own numbers.
        return new Gap(turbine, startDay) { Days = days };
    }
}
