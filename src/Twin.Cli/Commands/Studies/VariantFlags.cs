using System.CommandLine;
using Twin.Core;
using Twin.Core.Scaling;
using Twin.Scada;

namespace Twin.Cli.Commands.Studies;

/// <summary>The flags of <c>twin scaling</c> that say how to fit.</summary>
internal sealed class VariantFlags
{
    private readonly Option<string[]> exclude = new("--exclude")
    {
        HelpName = "NAME",
        Description = "Leave out the row of this name. Repeatable.",
    };
    private readonly Option<double?> sharedFactor = NumberFlag.One(
        "--shared-factor",
        "FACTOR",
        "Where rows share a diameter, multiply the lesser values by this."
    );
    private readonly Option<string> classMode = new("--class-mode")
    {
        HelpName = "fit|factor",
        Description = "A law per class (the default), or the common law with a factor per class.",
    };
    private readonly Option<bool> secondPass = new("--second-pass")
    {
        Description = "Fit again without the rows that are far off in many columns.",
    };
    private readonly Option<double?> outlierPct = NumberFlag.One(
        "--outlier-pct",
        "PCT",
        $"How far off that is. Default: {OutlierRule.UsualErrorPct}."
    );
    private readonly Option<int?> outlierColumns = new("--outlier-columns")
    {
        HelpName = "N",
        Description = $"In more than how many columns. Default: {OutlierRule.UsualColumns}.",
    };
    private readonly Option<string> baseline = new("--baseline")
    {
        HelpName = "VARIANT",
        Description = $"The variant that the others are compared with. Default: {ScalingVariant.PlainName}.",
    };

    public Option<string> Class { get; } =
        new("--class") { HelpName = "COLUMN", Description = "Fit by the wind class, or any other group, in this column." };

    public Option<string> Density { get; } =
        new("--density")
        {
            HelpName = "COLUMN",
            Description = "Fit the surface y = k * x^n * density^m, with the power density in this column.",
        };

    public IEnumerable<Option> All => [exclude, sharedFactor, Density, Class, classMode, secondPass, outlierPct, outlierColumns, baseline];

    public ScalingVariant Variant(ParseResult parsed)
    {
        var (errorPct, columns) = (parsed.GetValue(outlierPct), parsed.GetValue(outlierColumns));
        var hasClasses = parsed.GetValue(Class) is not null;
        InputGuard.Require(columns is null or >= 0, $"{outlierColumns.Name} must be 0 or more.");
        InputGuard.Require(hasClasses || parsed.GetValue(classMode) is null, $"{classMode.Name} needs {Class.Name} COLUMN.");
        InputGuard.Require(parsed.GetValue(classMode) is null or "fit" or "factor", $"{classMode.Name} must be fit or factor.");
        return new()
        {
            Excluded = parsed.GetValue(exclude) is { Length: > 0 } names
                ? names.Select(name => name.Trim()).ToHashSet(StringComparer.OrdinalIgnoreCase)
                : null,
            SharedFactor = parsed.GetValue(sharedFactor),
            Surface = parsed.GetValue(Density) is not null,
            Classes =
                !hasClasses ? null
                : parsed.GetValue(classMode) == "factor" ? ClassMode.Factor
                : ClassMode.Fit,
            Outliers =
                parsed.GetValue(secondPass) || errorPct is not null || columns is not null
                    ? new(errorPct ?? OutlierRule.UsualErrorPct, columns ?? OutlierRule.UsualColumns)
                    : null,
        };
    }

    public ScalingVariant Baseline(ParseResult parsed, ScalingVariant variant)
    {
        var name = parsed.GetValue(baseline) ?? ScalingVariant.PlainName;
        var alternatives = variant.Alternatives();
        return alternatives.FirstOrDefault(each => each.Name == name)
            ?? throw new InputException(
                $"{baseline.Name}: {SafeText.Quote(name)} is not among the variants that the flags ask for: "
                    + $"{string.Join(", ", alternatives.Select(each => each.Name))}."
            );
    }
}
