using System.Globalization;
using Twin.Core.Telemetry;
using Twin.Scada;

namespace Twin.Simulator;

/// <summary>What makes a scenario possible. Problems carry the keys of the scenario file.</summary>
internal static class ScenarioRules
{
    public const int MostTurbines = Limits.Turbines;
    public const double MostDays = 40 * EventTime.DaysPerYear;
    public const string NotAStart = "must be a date such as 2020-01-31 or 2020-01-31T12:00";

    /// <summary>An ISO 8601 date, with or without a time. With no offset it is in UTC.</summary>
    public static DateTime? ParseStart(string text) =>
        DateTime.TryParseExact(
            text.Replace(' ', 'T'),
            ["yyyy-MM-dd", "yyyy-MM-dd'T'HH:mmK", "yyyy-MM-dd'T'HH:mm:ssK"],
            CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal,
            out var start
        )
            ? start
            : null;

    public static IEnumerable<(string Key, string Problem)> Problems(this Scenario scenario) =>
        SettingChecks(scenario)
            .Concat(
                scenario.Faults.SelectMany(
                    (fault, index) => FaultChecks(scenario, fault).Select(check => check with { Key = $"faults[{index}].{check.Key}" })
                )
            )
            .Where(check => !check.Holds)
            .Select(check => (check.Key, check.Problem));

    private static IEnumerable<Check> SettingChecks(Scenario scenario) =>
        [
            new("farm", Names.Problem(scenario.Farm) is null, $"the name {Names.Problem(scenario.Farm)}"),
            Within("turbines", scenario.Turbines, 1, MostTurbines),
            Length(scenario.Days),
            new(
                "start",
                EventTime.FromUtc(scenario.Start) >= Limits.EarliestTimeMs,
                $"must not lie before {EventTime.ToUtc(Limits.EarliestTimeMs).Year}"
            ),
            new("start", scenario.Start.Ticks % (Scenario.SlotSeconds * TimeSpan.TicksPerSecond) == 0, "must lie on a 10-minute boundary"),
            new(
                "cadence_seconds",
                Scenario.IsCadence(scenario.CadenceSeconds),
                "must be 600 seconds (10 minutes), or 1, 2, 5 or 10 seconds"
            ),
            Within("rated_kw", scenario.RatedKw, 1, 30_000),
            Within("rotor_diameter_m", scenario.RotorDiameterM, 2, 400),
            Within("hub_height_m", scenario.HubHeightM, 5, 300),
            Within("mean_wind_ms", scenario.MeanWindMs, 1, 15),
            Within("weibull_shape", scenario.WeibullShape, 1.2, 4),
            Within("wander_pct", scenario.WanderPct, 0, 10),
            Within("wander_common_share", scenario.WanderCommonShare, 0, 1),
            Within("temperatures_from_day", scenario.TemperaturesFromDay ?? 0, 0, MostDays),
            new("signals", scenario.Signals.Count > 0, "must name at least one signal"),
        ];

    private static IEnumerable<Check> FaultChecks(Scenario scenario, PlantedFault fault)
    {
        var turbines = Math.Clamp(scenario.Turbines, 1, MostTurbines);
        yield return new(
            "turbine",
            Enumerable.Range(0, turbines).Any(index => Scenario.TurbineName(index) == fault.Turbine),
            $"must be one of the farm's turbines, T01 to {Scenario.TurbineName(turbines - 1)}"
        );
        yield return Within("start_day", fault.StartDay, 0, MostDays);
        yield return Length(fault.Days);
        if (fault is HeatFault heat)
        {
            yield return new(
                "component",
                Physics.Drivetrain.Components.Contains(heat.Component),
                $"must be one of {string.Join(", ", Physics.Drivetrain.Components)}"
            );
        }

        switch (fault)
        {
            case RisingHeat rising:
                yield return Within("rise_k", rising.RiseK, 0, 100);
                yield return Within("growth_days", rising.GrowthDays, 0, MostDays);
                break;
            case FailedThermometer failed:
                yield return Within("reading_c", failed.ReadingC ?? 0, -273, 1000);
                break;
            case Ageing ageing:
                yield return Within("loss_pct_per_year", ageing.LossPctPerYear, -100, 100);
                break;
            case StepLoss step:
                yield return Within("loss_pct", step.LossPct, -100, 100);
                break;
            case NightLoss night:
                yield return Within("loss_pct", night.LossPct, 0, 100);
                yield return Within("from_hour", night.FromHour, 0, 24);
                yield return Within("to_hour", night.ToHour, 0, 24);
                break;
            case SectorLoss sector:
                yield return Within("loss_pct", sector.LossPct, 0, 100);
                yield return Within("from_deg", sector.FromDeg, 0, 360);
                yield return Within("to_deg", sector.ToDeg, 0, 360);
                break;
            case PitchOffset pitch:
                yield return Within("deg", pitch.Deg, 0, 20);
                break;
            case RotorSpeedOffset speed:
                yield return Within("pct", speed.Pct, -50, 50);
                break;
            case VaneOffset vane:
                yield return Within("deg", vane.Deg, -90, 90);
                break;
            case EncoderOffset encoder:
                yield return Within("deg", encoder.Deg, -360, 360);
                break;
            case Icing icing:
                yield return Within("loss_pct", icing.LossPct, 0, 100);
                break;
            case Curtailment curtailment:
                yield return Within("limit_kw", curtailment.LimitKw, 0, scenario.RatedKw);
                break;
            case AnemometerDrift drift:
                yield return Within("pct_per_year", drift.PctPerYear, -1000, 1000);
                break;
            case FrozenSensor frozen:
                yield return new("signal", scenario.Signals.Contains(frozen.Signal), "must be one of the signals that are sent");
                break;
        }
    }

    private static Check Length(double days) =>
        new("days", days is (> 0 and <= MostDays) or double.PositiveInfinity, $"must be above 0 and at most {MostDays}");

    private static Check Within(string key, double value, double least, double most) =>
        new(key, value >= least && value <= most, $"must be from {least} to {most}");

    private readonly record struct Check(string Key, bool Holds, string Problem);
}
