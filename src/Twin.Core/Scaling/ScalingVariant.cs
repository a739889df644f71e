namespace Twin.Core.Scaling;

internal enum ClassMode
{
    /// <summary>Each class gets a law of its own.</summary>
    Fit,

    /// <summary>Each class gets the common law times a factor, which needs fewer rows.</summary>
    Factor,
}

/// <summary>
/// A row is dropped where |actual − fit| / actual exceeds <paramref name="ErrorPct"/> in more than <paramref name="Columns"/> columns.
/// </summary>
internal sealed record OutlierRule(double ErrorPct = OutlierRule.UsualErrorPct, int Columns = OutlierRule.UsualColumns)
{
    public const double UsualErrorPct = 50;
    public const int UsualColumns = 4;
}

/// <summary>A way to fit. The steps combine, in the order of the properties; with none, every usable row is fitted as it is.</summary>
internal sealed record ScalingVariant
{
    public const string PlainName = "plain";

    /// <summary>The names of rows to leave out.</summary>
    public IReadOnlySet<string>? Excluded { get; init; }

    /// <summary>Where rows share a diameter, this multiplies each value that is less than the greatest of them.</summary>
    public double? SharedFactor { get; init; }

    /// <summary>Whether to fit against the density as well.</summary>
    public bool Surface { get; init; }

    public ClassMode? Classes { get; init; }

    /// <summary>Asks for a second pass without the rows that the first fits badly.</summary>
    public OutlierRule? Outliers { get; init; }

    /// <summary>The names of the steps joined by "+", or "plain".</summary>
    public string Name => Steps().Any() ? string.Join('+', Steps().Select(step => step.Name)) : PlainName;

    /// <summary>What is worth comparing: the plain fit, each step alone, each other use of the classes, and all steps together.</summary>
    public IReadOnlyList<ScalingVariant> Alternatives()
    {
        var byClass = Classes is null ? [] : Enum.GetValues<ClassMode>().Select(mode => new ScalingVariant { Classes = mode });
        return [.. Steps().Select(step => step.Alone).Prepend(new()).Concat(byClass).Append(this).Distinct()];
    }

    private IEnumerable<(string Name, ScalingVariant Alone)> Steps()
    {
        (string Name, ScalingVariant Alone)[] steps =
        [
            ("exclude", new() { Excluded = Excluded }),
            ("shared_factor", new() { SharedFactor = SharedFactor }),
            ("surface", new() { Surface = Surface }),
            (Classes == ClassMode.Fit ? "class_fit" : "class_factor", new() { Classes = Classes }),
            ("second_pass", new() { Outliers = Outliers }),
        ];
        return steps.Where(step => step.Alone != new ScalingVariant());
    }
}
