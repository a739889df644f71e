using Twin.Core.Telemetry;

namespace Twin.Scada.Vocabulary;

/// <summary>A unit, as (value + offset) × multiplier ÷ divisor. Dividing by 1,000 is exact where multiplying by 0.001 is not.</summary>
/// <remarks>A share of the rating converts to a number about 0 to 1, which is no power until it is multiplied by the rating.</remarks>
internal sealed record Unit(string Name, double Multiplier = 1, double Divisor = 1, double Offset = 0, bool IsShareOfRating = false)
{
    public static readonly Unit Canonical = new("");
    public static readonly Unit Kelvin = new("K", Offset: -273.15);
    public static readonly Unit Pascal = new("Pa", Divisor: 100);
    public static readonly Unit Kilopascal = new("kPa", 10);
    public static readonly Unit Bar = new("bar", 1000);
    public static readonly Unit PercentOfRating = new("% of RatedKw", Divisor: 100, IsShareOfRating: true);
    public static readonly Unit PerUnitOfRating = new("shares of RatedKw", IsShareOfRating: true);

    private static readonly Dictionary<string, Unit> Speed = Spellings.Table<Unit>(
        (Canonical, "ms mps ms1 msec mpers meterspersecond metrespersecond meterssecond metressecond"),
        (new("km/h", Divisor: 3.6), "kmh kph kmph kmhr kmh1"),
        (new("knots", 1852, 3600), "kn kt kts knot knots"),
        (new("cm/s", Divisor: 100), "cms"),
        (new("mph", 0.44704), "mph"),
        (new("ft/s", 0.3048), "fts fps")
    );

    private static readonly Dictionary<string, Unit> Power = Spellings.Table<Unit>(
        (Canonical, "kw kwe kilowatt kilowatts"),
        (new("W", Divisor: 1000), "w watt watts"),
        (new("GW", 1_000_000), "gw"),
        (new("MW", 1000), "mw mwe megawatt megawatts"),
        (PercentOfRating, "pct percent"),
        (PerUnitOfRating, "pu")
    );

    private static readonly Dictionary<string, Unit> Angle = Spellings.Table<Unit>(
        (Canonical, "deg degs degn degree degrees grad grados"),
        (new("rad", 180, Math.PI), "rad radian radians")
    );

    private static readonly Dictionary<string, Unit> Rotation = Spellings.Table<Unit>(
        (Canonical, "rpm 1min min1 umin trmin revmin rmin"),
        (new("rad/s", 30, Math.PI), "rads radsec"),
        (new("Hz", 60), "hz rps")
    );

    private static readonly Dictionary<string, Unit> Temperature = Spellings.Table<Unit>(
        (Canonical, "c degc oc deg celsius degcelsius degreec degreesc degreecelsius degreescelsius"),
        (Kelvin, "k degk kelvin"),
        (new("°F", 5, 9, -32), "f degf fahrenheit degreef degreesf degreesfahrenheit")
    );

    private static readonly Dictionary<string, Unit> Pressure = Spellings.Table<Unit>(
        (new("hPa"), "hpa mbar mb millibar"),
        (Pascal, "pa pascal"),
        (Kilopascal, "kpa"),
        (Bar, "bar"),
        (new("atm", 1013.25), "atm"),
        (new("mmHg", 1.333224), "mmhg"),
        (new("inHg", 33.86389), "inhg")
    );

    private static readonly Dictionary<string, Unit> Share = Spellings.Table<Unit>((Canonical, "pct percent pctrh"));
    private static readonly Dictionary<string, Unit> None = [];

    public bool Converts { get; } = Multiplier != 1 || Divisor != 1 || Offset != 0 || IsShareOfRating;

    /// <summary>The units that a role can be in, by their spelling in lower case without punctuation.</summary>
    public static IReadOnlyDictionary<string, Unit> Of(Role role) =>
        (Signal)role switch
        {
            Signal.WindSpeedMs or Signal.WindSpeedStdMs => Speed,
            Signal.PowerKw or Signal.PowerLimitKw => Power,
            Signal.WindDirectionDeg or Signal.NacellePositionDeg or Signal.VaneDeg or Signal.PitchDeg => Angle,
            Signal.RotorRpm => Rotation,
            Signal.TemperatureC => Temperature,
            Signal.PressureHpa => Pressure,
            Signal.HumidityPct => Share,
            _ => None,
        };

    public static bool IsUnit(string text) =>
        new NameText(text).Letters is var letters && Signals.All.Any(signal => Of(signal.AsRole()).ContainsKey(letters));

    /// <summary>Null where the text is none of that role's units.</summary>
    public static Unit? Named(string? text, Role role) => text is null ? null : Of(role).GetValueOrDefault(new NameText(text).Letters);

    /// <summary>The unit that ends a name of any wording, or null. A power's per cent may stand anywhere in it.</summary>
    public static Unit? Ending(string name, Role role)
    {
        var text = new NameText(name);
        var ending = Enumerable
            .Range(0, text.Letters.Length)
            .Where(text.IsBreak)
            .Select(start => Of(role).GetValueOrDefault(text.Letters[start..]))
            .FirstOrDefault(unit => unit is not null);
        return ending ?? (Of(role) == Power ? RatingShare.UnitIn(name) : null);
    }

    /// <summary>The unit that a typical value gives away. Air is never at 280 °C or 95 hPa, so these need no header.</summary>
    public static Unit ShownBy(Signal signal, double typical) =>
        (signal, typical) switch
        {
            (Signal.TemperatureC, > 200 and < 340) => Kelvin,
            (Signal.PressureHpa, > 0.5 and < 1.2) => Bar,
            (Signal.PressureHpa, > 50 and < 120) => Kilopascal,
            (Signal.PressureHpa, > 50_000 and < 120_000) => Pascal,
            _ => Canonical,
        };

    public double Convert(double value) => Converts ? (value + Offset) * Multiplier / Divisor : value;
}
