using Microsoft.Extensions.Configuration;
using Twin.Core;
using Twin.Core.Events;
using Twin.Core.Farm;
using Twin.Core.Settings;
using Twin.Core.Telemetry;
using Twin.Core.Windows;
using Twin.Scada.Reading;
using Twin.Service.Settings;

namespace Twin.Service.Configuration;

/// <summary>The settings of every turbine: its own over its farm's over the defaults.</summary>
internal sealed class FleetSettings
{
    private readonly ByName<FarmSettings> farms = new();
    private readonly HashSet<string> reported = [];
    private readonly SettingsBinder binder;
    private readonly Func<IConfigurationSection, string> resolvePath;
    private readonly TurbineSettings defaults;

    public FleetSettings(IConfiguration root, SettingsBinder binder, Func<IConfigurationSection, string> resolvePath)
    {
        this.binder = binder;
        this.resolvePath = resolvePath;
        defaults = Layer(root.GetSection("Defaults"), new TurbineSettings());
        foreach (var section in binder.Members(root.GetSection("Farms")))
        {
            var farm = new FarmSettings(Layer(section, defaults, "Turbines"), new ByName<TurbineSettings>());
            farms.Add(section.Key, farm);
            foreach (var turbine in binder.Members(section.GetSection("Turbines")))
            {
                farm.Turbines.Add(turbine.Key, Layer(turbine, farm.Own));
                if (turbine.GetSection(nameof(TurbineSettings.SiteTimeZone)) is { Value.Length: > 0 } zone)
                {
                    binder.Errors.Add((zone.Path, "belongs to the farm or to Defaults, since a farm's turbines share their days."));
                }
            }
        }
    }

    public IReadOnlyCollection<string> Farms => farms.Keys;

    public TurbineSettings For(TurbineId id) => farms.Find(id.Farm) is { } farm ? farm.Turbines.Find(id.Turbine) ?? farm.Own : defaults;

    private TurbineSettings Layer(IConfigurationSection section, TurbineSettings below, params string[] others)
    {
        // A curve is replaced whole, or a farm's table would clash with the default polynomial.
        var curve = section.GetSection("Curve");
        var settings = binder.Bind(section, curve.Exists() ? below with { Curve = new CurveSettings() } : below, others);
        if (curve.Exists() && settings.Curve.File is not null)
        {
            try
            {
                settings = settings with
                {
                    Curve = settings.Curve.WithTable(PowerCurveFile.ReadPoints(resolvePath(curve.GetSection("File")))),
                };
            }
            catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
            {
                binder.Errors.Add(($"{curve.Path}:File", error.Message));
            }
        }

        // A fault is reported where it first appears, and not again for each turbine that inherits it.
        var inherited = Check(below).ToHashSet();
        foreach (var (key, problem) in Check(settings).Where(error => !inherited.Contains(error)))
        {
            if (reported.Add($"{section.Path}:{key}"))
            {
                binder.Errors.Add(($"{section.Path}:{key}", problem));
            }
        }

        return settings with
        {
            WindowDays = [.. settings.WindowDays.Distinct().Order()],
        };
    }

    private static IEnumerable<(string Key, string Problem)> Check(TurbineSettings settings)
    {
        if ((settings.CutInMs ?? TurbineSettings.UsualCutInMs) >= (settings.CutOutMs ?? TurbineSettings.UsualCutOutMs))
        {
            yield return ("CutInMs", "must be below CutOutMs.");
        }
        else if (
            settings.Curve is { Polynomial.Count: > 0, File: null }
            && Core.PowerCurves.Nameplate.Of(settings with { RatedKw = null }).RatedKw is var peakKw
            && (!(peakKw > 0) || peakKw > 10 * (settings.RatedKw ?? 100_000))
        )
        {
            yield return (
                "Curve:Polynomial",
                FormattableString.Invariant($"peaks at {peakKw:G4} kW between cut-in and cut-out. ")
                    + "Give it in kW, from the constant term upwards, with its CutInMs and CutOutMs."
            );
        }

        if (
            new[] { settings.Curve.Polynomial.Count > 0, settings.Curve.File is not null, settings.Curve.RotorModel }.Count(given => given)
            > 1
        )
        {
            yield return ("Curve", "must have only one of Polynomial, File and RotorModel.");
        }

        if (settings.Curve.RotorModel && (settings.RatedKw is null || settings.RotorDiameterM is null))
        {
            yield return ("Curve:RotorModel", "needs RatedKw and RotorDiameterM, here or in a section above.");
        }

        if (settings.Rotor.Efficiency is <= 0 or > 1)
        {
            yield return ("Rotor:Efficiency", "must be above 0 and at most 1.");
        }
        else if (settings.Curve.RotorModel && settings.Rotor.Optimum().PowerCoefficient is not (> 0 and <= 16.0 / 27))
        {
            yield return ("Rotor", "must give a best power coefficient above 0 and within the Betz limit of 0.593.");
        }

        if (
            settings.RatingChanges.Any(change => change.From is null || change.RatedKw is null)
            || settings.RatingChanges.CountBy(change => change.From ?? default).Any(day => day.Value > 1)
        )
        {
            yield return ("RatingChanges", "needs From and RatedKw in each change, and one change at most on a day.");
        }

        var money = settings.Money;
        if (
            new object?[] { money.Capex, money.OpexPerYear, money.DiscountRatePct, money.LifetimeYears }.Count(value => value is not null)
            is > 0
                and < 4
        )
        {
            yield return (
                "Money",
                "needs all of Capex, OpexPerYear, DiscountRatePct and LifetimeYears for a cost of energy, or none of them."
            );
        }

        foreach (
            var rule in settings.Alerts.Disabled.Where(rule =>
                !AnalysisCatalog.Rules.Contains(rule) && !settings.Alerts.Rules.ContainsKey(rule)
            )
        )
        {
            yield return (
                "Alerts:Disabled",
                $"'{rule}' {Spelling.Unknown(rule, "a rule", [.. AnalysisCatalog.Rules, .. settings.Alerts.Rules.Keys])}"
            );
        }

        foreach (var (key, problem) in settings.Alerts.Rules.SelectMany(rule => Check(rule.Key, rule.Value)))
        {
            yield return ($"Alerts:Rules:{key}", problem);
        }

        foreach (var (key, problem) in Check(settings.Events))
        {
            yield return ($"Events:{key}", problem);
        }
    }

    private static IEnumerable<(string Key, string Problem)> Check(EventSettings events)
    {
        foreach (var name in events.Codes.Keys.Where(name => EventCategories.Named(name)?.IsEntry() != false))
        {
            yield return (
                $"Codes:{name}",
                Spelling.Unknown(name, "a category", [.. EventCategories.OfStandard.Select(category => category.Name())])
            );
        }

        foreach (
            var (code, _) in events
                .Codes.Values.SelectMany(codes => codes.Select(CodeMap.Plain).Distinct())
                .CountBy(code => code)
                .Where(count => count.Value > 1)
        )
        {
            yield return ("Codes", $"gives the code '{code}' to more than one category.");
        }

        var groups = events
            .Unavailable.Select(name => (Key: "Unavailable", Name: name))
            .Concat(events.NotCounted.Select(name => (Key: "NotCounted", Name: name)));
        foreach (var (key, name) in groups.Where(group => !StopCause.Groups.Contains(group.Name, StringComparer.OrdinalIgnoreCase)))
        {
            yield return (key, $"'{name}' {Spelling.Unknown(name, "a category of stops", [.. StopCause.Groups])}");
        }
    }

    private static IEnumerable<(string Key, string Problem)> Check(string name, ThresholdRule rule)
    {
        if (
            AnalysisCatalog.Rules.Contains(name, StringComparer.OrdinalIgnoreCase)
            || name.Any(char.IsControl)
            || string.IsNullOrWhiteSpace(name)
        )
        {
            yield return (name, "needs a printable name that no built-in rule has.");
        }

        if (!WindowReport.Metrics.ContainsKey(rule.Metric))
        {
            yield return ($"{name}:Metric", Spelling.Unknown(rule.Metric, "a window figure", [.. WindowReport.Metrics.Keys]));
        }

        if (rule.Above is null == rule.Below is null)
        {
            yield return (name, "needs either Above or Below.");
        }
        else if (
            (rule.Above ?? rule.Below) > 1
            && rule.Metric.ToLowerInvariant() is "availability_time" or "availability_energy" or "capacity_factor" or "coverage"
        )
        {
            yield return (name, $"needs a level from 0 to 1, since {rule.Metric} is a share and not a percentage.");
        }
        else if (rule.Clear > rule.Above || rule.Clear < rule.Below)
        {
            yield return ($"{name}:Clear", "must lie on the healthy side of the level that raises the alert.");
        }
    }

    private sealed record FarmSettings(TurbineSettings Own, ByName<TurbineSettings> Turbines);
}
