namespace Twin.Core.Analyses.Temperatures;

/// <summary>A part of the turbine, whose channels warm together.</summary>
/// <param name="Advice">What to check when it runs hot.</param>
internal sealed record Part(string Name, string Advice)
{
    private const string UsualAdvice = "check its cooling and its sensor";

    public static readonly Part Nacelle = new("nacelle", "check its fans, flaps and filters");

    private static readonly Part Gearbox = new(
        "gearbox",
        "check the oil cooler, its fan and thermostat, the filter and the oil level, and take an oil sample"
    );
    private static readonly Part Generator = new("generator", "check its cooling, and the grease and alignment of its bearings")
    {
        CoolingAdvice = "check its fans, air filters and heat exchanger",
    };
    private static readonly Part MainBearing = new("main bearing", "check its grease, and have its vibration measured");

    private static readonly Dictionary<string, Part> ByFirstWord = new()
    {
        ["gear"] = Gearbox,
        ["gearbox"] = Gearbox,
        ["hss"] = Gearbox,
        ["ims"] = Gearbox,
        ["generator"] = Generator,
        ["stator"] = Generator,
        ["rotor"] = Generator,
        ["slip"] = Generator,
        ["main"] = MainBearing,
        ["transformer"] = new("transformer", "check its ventilation and its connections"),
        ["converter"] = new("converter", "check its coolant, filters and fans"),
        ["hydraulic"] = new("hydraulic system", "check its cooler, and whether the pump runs too often"),
        ["nacelle"] = Nacelle,
    };

    /// <summary>What to check when it warms as a whole.</summary>
    public string CoolingAdvice { get; private init; } = Advice;

    /// <param name="all">The names of all of the turbine's channels.</param>
    public static Part Of(string channel, IEnumerable<string> all)
    {
        var word = FirstWord(channel);

        // Senvion calls the bearings of the gearbox's fast shaft so, and Enercon, which has no gearbox, its main bearings.
        if (channel.StartsWith("front_bearing", StringComparison.Ordinal) || channel.StartsWith("rear_bearing", StringComparison.Ordinal))
        {
            return all.Any(other => ByFirstWord.GetValueOrDefault(FirstWord(other)) == Gearbox) ? Gearbox : MainBearing;
        }

        // Numbered sensors of anything else are taken to be of one thing.
        return ByFirstWord.GetValueOrDefault(word) ?? new Part(Words(Stem(channel)), UsualAdvice);
    }

    /// <summary>A channel's name without its number, which like sensors share.</summary>
    public static string Stem(string channel) => channel.TrimEnd("_0123456789".ToCharArray()) is { Length: > 0 } stem ? stem : channel;

    /// <summary>A channel's name within a sentence.</summary>
    public static string Words(string channel) => channel.Replace('_', ' ');

    private static string FirstWord(string channel) => channel.Split('_')[0];
}
