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

    private static readonly Dictionary<string, Unit> Speed = Table(
        ("ms mps ms1 msec mpers meterspersecond metrespersecond meterssecond metressecond", Canonical),
        ("kmh kph kmph kmhr kmh1", new("km/h", Divisor: 3.6)),
        ("kn kt kts knot knots", new("knots", 1852, 3600)),
        ("cms", new("cm/s", Divisor: 100)),
        ("mph", new("mph", 0.44704)),
        ("fts fps", new("ft/s", 0.3048))
    );

    private static readonly Dictionary<string, Unit> Power = Table(
        ("kw kwe kilowatt kilowatts", Canonical),
        ("w watt watts", new("W", Divisor: 1000)),
        ("gw", new("GW", 1_000_000)),
        ("mw mwe megawatt megawatts", new("MW", 1000)),
        ("pct percent", PercentOfRating),
        ("pu", PerUnitOfRating)
    );

    private static readonly Dictionary<string, Unit> Angle = Table(
        ("deg degs degn degree degrees grad grados", Canonical),
        ("rad radian radians", new("rad", 180, Math.PI))
    );

    private static readonly Dictionary<string, Unit> Rotation = Table(
        ("rpm 1min min1 umin trmin revmin rmin", Canonical),
        ("rads radsec", new("rad/s", 30, Math.PI)),
        ("hz rps", new("Hz", 60))
    );

    private static readonly Dictionary<string, Unit> Temperature = Table(
        ("c degc oc deg celsius degcelsius degreec degreesc degreecelsius degreescelsius", Canonical),
        ("k degk kelvin", Kelvin),
        ("f degf fahrenheit degreef degreesf degreesfahrenheit", new("°F", 5, 9, -32))
    );

    private static readonly Dictionary<string, Unit> Pressure = Table(
        ("hpa mbar mb millibar", new("hPa")),
        ("pa pascal", Pascal),
        ("kpa", Kilopascal),
        ("bar", Bar),
        ("atm", new("atm", 1013.25)),
        ("mmhg", new("mmHg", 1.333224)),
        ("inhg", new("inHg", 33.86389))
    );

    private static readonly Dictionary<string, Unit> Share = Table(("pct percent pctrh", Canonical));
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

    private static Dictionary<string, Unit> Table(params (string Spellings, Unit Unit)[] units) =>
        units.SelectMany(entry => entry.Spellings.Split(' '), (entry, spelling) => (spelling, entry.Unit)).ToDictionary();
}
