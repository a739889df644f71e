using Twin.Core.Telemetry;

namespace Twin.Simulator;

/// <summary>All that decides what a <see cref="SyntheticFarm"/> reports: equal scenarios give equal samples.</summary>
internal sealed record Scenario
{
    public const int SlotSeconds = (int)(EventTime.SlotMs / EventTime.SecondMs);

    public string Farm { get; init; } = "sim";

    public int Turbines { get; init; } = 4;

    /// <summary>May be infinite.</summary>
    public double Days { get; init; } = 30;

    public int Seed { get; init; } = 1;

    /// <summary>In UTC, on a 10-minute boundary.</summary>
    public DateTime Start { get; init; } = new(2015, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    /// <summary>600 for 10-minute means, or 1, 2, 5 or 10 for momentary readings.</summary>
    public int CadenceSeconds { get; init; } = SlotSeconds;

    public double RatedKw { get; init; } = 2050;

    public double RotorDiameterM { get; init; } = 82;

    public double HubHeightM { get; init; } = 80;

    /// <summary>The long-term mean of the free wind at hub height.</summary>
    public double MeanWindMs { get; init; } = 7;

    public double WeibullShape { get; init; } = 2.2;

    /// <summary>The standard deviation of yearly mean performance that has no cause in the turbine. NREL's GE 1.5 MW shows 2 %.</summary>
    public double WanderPct { get; init; } = 2;

    /// <summary>The part of the wander's variance that all turbines of the site have in common.</summary>
    public double WanderCommonShare { get; init; } = 0.9;

    /// <summary>The signals that are sent.</summary>
    public IReadOnlyList<Signal> Signals { get; init; } = Core.Telemetry.Signals.All;

    /// <summary>
    /// The day from which component temperatures are sent. With null they are only where a <see cref="HeatFault"/> is
    /// planted, and then from the start.
    /// </summary>
    public double? TemperaturesFromDay { get; init; }

    /// <summary>The components whose temperatures are sent.</summary>
    public IReadOnlyList<string> Components =>
        TemperaturesFromDay is not null || Faults.Any(fault => fault is HeatFault) ? Physics.Drivetrain.Components : [];

    public IReadOnlyList<PlantedFault> Faults { get; init; } = [];

    /// <summary>T01 for index 0.</summary>
    public static string TurbineName(int index) => $"T{index + 1:00}";

    public static bool IsCadence(int seconds) => seconds is 1 or 2 or 5 or 10 or SlotSeconds;

    /// <summary>
    /// Moves the start so that the days end at most 10 minutes before the given time. A length that is not possible is left alone.
    /// </summary>
    public Scenario EndingAt(DateTimeOffset end) =>
        Days is > 0 and <= ScenarioRules.MostDays
            ? this with
            {
                Start = EventTime.ToUtc(EventTime.StartOfSlot(end.ToUnixTimeMilliseconds() - (long)Math.Round(Days * EventTime.DayMs))),
            }
            : this;

    /// <summary>The moment that lies this many days after the start.</summary>
    public long TimeMsAt(double day) =>
        double.IsPositiveInfinity(day) ? long.MaxValue : EventTime.FromUtc(Start) + (long)Math.Round(day * EventTime.DayMs);
}
