using CsCheck;
using Twin.Core.Events;
using Twin.Core.Telemetry;

namespace Twin.Core.Tests.Stops;

/// <summary>Random logs and telemetry in the six hours around a midnight, against a count of every second.</summary>
public sealed class TimelinePropertyTests
{
    private const int SlotS = 600;
    private const int Slots = 36;
    private const int StartS = 21 * 3600;
    private const int RestartS = 1800;
    private const string InService = "in service";
    private const string Unknown = "unknown";

    // The standard's order, from low to high, after a stop with no category.
    private static readonly string[] Order =
    [
        "uncategorised",
        "ready_standby",
        "technical_standby",
        "out_of_environmental_specification",
        "requested_shutdown",
        "out_of_electrical_specification",
        "scheduled_maintenance",
        "planned_corrective_action",
        "forced_outage",
        "suspended",
        "force_majeure",
    ];

    private static readonly Gen<Line> AnyLine = Gen.Select(
        Gen.Frequency((4, Gen.Const(Kind.Stop)), (2, Gen.Const(Kind.Override)), (1, Gen.Const(Kind.Warning))),
        Gen.Int[-SlotS, Slots * SlotS],
        Gen.OneOf(Gen.Int[-1, 0], Gen.Int[1, SlotS], Gen.Int[1, 12 * SlotS], Gen.Int[1, 30 * SlotS]),
        Gen.Int[0, Order.Length - 1],
        (kind, fromS, lengthS, priority) =>
            new Line(kind, fromS, lengthS < 0 ? null : fromS + lengthS, kind == Kind.Override ? Math.Max(1, priority) : priority)
    );

    // Runs of three intervals, between a first and a last in which the turbine stands.
    private static readonly Gen<Slot[]> AnyTelemetry = Gen.Enum<Slot>()
        .Array[(Slots / 3) - 2]
        .Select(runs => runs.Prepend(Slot.Stopped).Append(Slot.Stopped).SelectMany(slot => Enumerable.Repeat(slot, 3)).ToArray());

    private enum Kind
    {
        Warning,
        Stop,
        Override,
    }

    private enum Slot
    {
        Stopped,
        Calm,
        Gap,
        Blank,

        /// <summary>Little enough for a stop in any part of the interval.</summary>
        LittlePower,
        FullPower,
    }

    [Fact]
    public void The_hours_add_up_to_the_period_and_equal_a_count_of_every_second() =>
        Seeded.Check(Gen.Select(AnyTelemetry, AnyLine.Array[0, 12], Gen.Int), 100, drawn =>
        {
            var (slots, lines, seed) = drawn;
            var events = lines.Select(EventOf).ToArray();
            events = [.. events, .. events.Take(2)];
            new Random(seed).Shuffle(events);

            var (report, stops) = TimelineTests.Analyze(SamplesOf(slots), events);

            var counted = Count(slots, lines);
            double Hours(params string[] names) => names.Sum(name => counted.GetValueOrDefault(name)) / 3600.0;
            foreach (var name in Order.Append("unexplained"))
            {
                Assert.Equal(Hours(name), report.Stops.ByCategory.GetValueOrDefault(name)?.Hours ?? 0, 1e-6);
                Assert.Equal(Hours(name), stops.Where(stop => stop.Category == name).Sum(stop => stop.Hours), 1e-6);
            }

            const double periodHours = Slots / 6.0;
            var countedHours = periodHours - Hours(Unknown, "scheduled_maintenance", "suspended", "force_majeure");
            var unavailableHours = Hours("forced_outage", "planned_corrective_action", "uncategorised", "unexplained");
            Assert.Equal(periodHours, report.Stops.ByCategory.Values.Sum(total => total.Hours) + Hours(InService, Unknown), 1e-6);
            Assert.Equal(countedHours > 1e-6 ? 1 - (unavailableHours / countedHours) : double.NaN, report.Availability.Technical, 1e-6);
            Assert.Equal(report.EnergyKwh.Lost.Stopped, report.Stops.ByCategory.Values.Sum(total => total.LostKwh), 1e-6);
        });

    private static Dictionary<string, int> Count(Slot[] slots, Line[] lines)
    {
        var seconds = new List<string>();
        var ranAtS = int.MinValue;
        foreach (var (index, slot) in slots.Index())
        {
            var standing = Array.FindAll(lines, line =>
                ranAtS <= (line.Kind == Kind.Warning ? line.FromS : line.UntilS ?? line.FromS) + SlotS
            );
            var logged = Enumerable.Range(index * SlotS, SlotS).Select(second => Logged(standing, second)).ToList();
            var isRefuted = slot == Slot.FullPower || (slot == Slot.LittlePower && !logged.Contains(null));
            seconds.AddRange(logged.Select((name, second) => (isRefuted ? null : name) ?? Seen(slot, standing, (index * SlotS) + second)));
            if (slot is Slot.LittlePower or Slot.FullPower)
            {
                ranAtS = index * SlotS;
            }
        }

        return seconds.CountBy(name => name).ToDictionary();
    }

    private static string? Logged(Line[] lines, int second)
    {
        var inForce = Array.FindAll(lines, line => line.FromS <= second && second < line.EndS);
        var winner = inForce.LastOrDefault(line => line.Kind == Kind.Override)
            ?? inForce.Where(line => line.Kind == Kind.Stop).MaxBy(line => line.Priority);
        return winner is null ? null : Order[winner.Priority];
    }

    private static string Seen(Slot slot, Line[] lines, int second)
    {
        if (slot != Slot.Stopped)
        {
            return slot is Slot.Gap or Slot.Blank ? Unknown : InService;
        }

        var near = Array.FindAll(lines, line => line.FromS < ((second / SlotS) + 1) * SlotS && second < line.EndS + RestartS);
        if (near.Where(line => line.Kind == Kind.Stop).MaxBy(line => (line.EndS, line.Priority)) is { } stop)
        {
            return Order[stop.Priority];
        }

        return Array.Exists(near, line => line.Kind == Kind.Warning) ? "uncategorised" : "unexplained";
    }

    private static IEnumerable<Sample> SamplesOf(Slot[] slots) =>
        from one in slots.Index()
        where one.Item != Slot.Gap
        let windMs = (one.Item == Slot.Calm ? 1 : 8) + (one.Index / 100.0)
        let powerKw = one.Item switch
        {
            Slot.Blank => double.NaN,
            Slot.LittlePower => 50 + one.Index,
            Slot.FullPower => 1500 + one.Index,
            _ => 0,
        }
        select PaperTurbine.At(StartS + (one.Index * SlotS), (Signal.WindSpeedMs, windMs), (Signal.PowerKw, powerKw));

    // The lines are entered in their order, whatever the order in which they arrive.
    private static TurbineEvent EventOf(Line line, int index)
    {
        const long startMs = StartS * EventTime.SecondMs;
        var category = line.Kind == Kind.Warning ? null : EventCategories.Named(Order[line.Priority]);
        return new TurbineEvent(
            PaperTurbine.StartMs + startMs + (line.FromS * EventTime.SecondMs),
            PaperTurbine.StartMs + startMs + (line.UntilS * EventTime.SecondMs),
            $"code {index}",
            "",
            category ?? EventCategory.None
        )
        {
            Severity = line.Kind == Kind.Warning ? EventSeverity.Warning : EventSeverity.Stop,
            Override = line.Kind == Kind.Override,
            EnteredMs = index,
        };
    }

    private sealed record Line(Kind Kind, int FromS, int? UntilS, int Priority)
    {
        public int EndS => UntilS ?? (int.MaxValue - RestartS);
    }
}
