using Twin.Core.Events;
using Twin.Core.Telemetry;

namespace Twin.Simulator;

/// <summary>Six turbines with something to see: T01 is sound, T06 has recovered, and each of the others has a fault or two now.</summary>
internal static class DemoScenario
{
    public const string Name = "demo";

    /// <summary>Three and a half years: one to learn from, and enough beyond it to show ageing.</summary>
    public const double UsualDays = 1280;

    // The chance part of the weather depends on the seed and the length alone. This one ends in wind, whatever the date.
    private const int Seed = 1;

    private const double RepairDaysAgo = 130;

    // Half the usual, so that chance does not hide the planted faults.
    private const double WanderPct = 1;

    // Enough to learn from, and far quicker to send than the whole history.
    private const double TemperatureDays = 180;

    // One with no code is missing from the log, and is left for the newcomer to explain, as is the stop of T04 that goes on.
    private static readonly PastStop[] PastStops =
    [
        new("T02", HoursAgo: 1010, Hours: 8, "20", "Manual stop on site", EventCategory.ScheduledMaintenance),
        new("T03", HoursAgo: 986, Hours: 8, "20", "Manual stop on site", EventCategory.ScheduledMaintenance),
        new("T05", HoursAgo: 800, Hours: 14, "4120", "Converter trip", EventCategory.ForcedOutage),
        new("T02", HoursAgo: 610, Hours: 0.5, "6200", "Cable unwind", EventCategory.TechnicalStandby),
        new("T03", HoursAgo: 455, Hours: 2, "3500", "Grid loss", EventCategory.OutOfElectricalSpecification),
        new("T05", HoursAgo: 455, Hours: 2, "3500", "Grid loss", EventCategory.OutOfElectricalSpecification),
        new("T06", HoursAgo: 455, Hours: 2, "3500", "Grid loss", EventCategory.OutOfElectricalSpecification),
        new("T02", HoursAgo: 270, Hours: 9, "5310", "Pitch battery fault", EventCategory.ForcedOutage),
        new("T06", HoursAgo: 190, Hours: 0.5, "6200", "Cable unwind", EventCategory.TechnicalStandby),
        new("T03", HoursAgo: 100, Hours: 1, "8000", "Remote stop by the owner", EventCategory.RequestedShutdown),
        new("T06", HoursAgo: 30, Hours: 3, "", "", EventCategory.None),
    ];

    /// <summary>The history up to the last 10-minute boundary. Set its days to infinity for a farm that goes on live.</summary>
    public static Scenario EndingAt(DateTimeOffset end, double days = UsualDays)
    {
        var scenario = new Scenario
        {
            Farm = Name,
            Turbines = 6,
            Days = days,
            Seed = Seed,
            WanderPct = WanderPct,
            TemperaturesFromDay = Math.Max(0, days - TemperatureDays),
        }.EndingAt(end);

        // Ice needs a winter, and one that is over by now.
        var lastJanuary = new DateTime(end.UtcDateTime.AddMonths(-2).Year, 1, 15, 0, 0, 0, DateTimeKind.Utc);
        PlantedFault[] faults =
        [
            new Ageing("T02", 0, LossPctPerYear: 3),
            new PitchOffset("T03", days - 28, Deg: 3),
            new Stop("T04", days - (6.0 * EventTime.HourMs / EventTime.DayMs)),
            new ThermalDerating("T04", days - 40, RiseK: 35) { GrowthDays = 35 },
            new Overheating("T05", days - 24, "generator_bearing_1", RiseK: 12) { GrowthDays = 8 },
            new FailedThermometer("T06", days - 60, "main_bearing", ReadingC: 850) { Days = 20 },
            new YawHunting("T05", days - 9),
            new Icing("T06", (lastJanuary - scenario.Start).TotalDays) { Days = 4 },
            new Curtailment("T06", days - 16, LimitKw: 800, Reported: false) { Days = 4 },
            new VaneOffset("T06", days - RepairDaysAgo - 50, Deg: 16) { Days = 50 },
            new EncoderOffset("T05", days - 90, Deg: 40),
            new NightLoss("T04", days - 300, LossPct: 20) { Days = 40 },
            new SectorLoss("T05", days - 380, LossPct: 25, FromDeg: 200, ToDeg: 270) { Days = 60 },
            new RotorSpeedOffset("T03", days - 470, Pct: -18) { Days = 40 },
            new AnemometerDrift("T06", days - 640, PctPerYear: 20) { Days = 120 },
            .. PastStops.Select(stop => stop.Before(days)),
        ];
        return scenario with { Faults = [.. faults.Where(fault => fault.StartDay >= 0)] };
    }

    /// <summary>The controllers' status log, and what an operator entered on the day that T06's vane was set right.</summary>
    public static List<(TurbineId Turbine, TurbineEvent Event)> EventsBefore(DateTimeOffset end)
    {
        var scenario = EndingAt(end);
        var repair = new TurbineEvent(scenario.TimeMsAt(UsualDays - RepairDaysAgo), null, "", "Wind vane realigned", EventCategory.Change);
        var log = PastStops
            .Where(stop => stop.Code.Length > 0)
            .Select(stop => (new TurbineId(Name, stop.Turbine), stop.LoggedIn(scenario)));
        return [(new TurbineId(Name, "T06"), repair), .. log];
    }

    private sealed record PastStop(string Turbine, double HoursAgo, double Hours, string Code, string Text, EventCategory Category)
    {
        private const double HoursPerDay = 24;

        public Stop Before(double endDay) => new(Turbine, endDay - (HoursAgo / HoursPerDay)) { Days = Hours / HoursPerDay };

        public TurbineEvent LoggedIn(Scenario scenario)
        {
            var planted = Before(scenario.Days);
            return new TurbineEvent(scenario.TimeMsAt(planted.StartDay), scenario.TimeMsAt(planted.EndDay), Code, Text, Category);
        }
    }
}
