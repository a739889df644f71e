using Twin.Core.Alerts;
using Twin.Core.Analyses.Temperatures;
using Twin.Core.Days;
using Twin.Core.Numerics;
using Twin.Core.Telemetry;
using Twin.Core.Thermal;

namespace Twin.Core.Analyses.Deratings;

/// <summary>Draws the first two days of a derating interval by interval, from some hours before it.</summary>
internal static class DeratingPictures
{
    private const long BeforeMs = 6 * EventTime.HourMs;

    public static IReadOnlyList<Picture> Of(TurbineTwin twin, Alert alert)
    {
        var fromMs = EventTime.StartOfSlot(alert.OnsetMs - BeforeMs);
        var range = new TimeRange(fromMs, fromMs + (Picture.Slots * EventTime.SlotMs));
        List<double> times = [],
            actual = [],
            expected = [],
            celsius = [];
        var slots = new double[EventTime.SlotsPerDay];
        var heard = new bool[EventTime.SlotsPerDay];
        for (var day = EventTime.Day(fromMs); EventTime.StartOfDay(day) < range.UntilMs; day++)
        {
            var rows = twin.Rows(day);
            HeatAssessor.MarkHeard(rows, heard);
            var hasChannel =
                alert.Component is { } channel && twin.Channels.Names.Contains(channel) && twin.Channels.RollUp(channel, day, heard, slots);
            foreach (ref readonly var row in rows)
            {
                if (range.Holds(row.Interval.TimeMs))
                {
                    times.Add(row.Interval.TimeMs);
                    actual.Add(Series.Rounded(row.PowerKw));
                    expected.Add(Series.Rounded(row.ExpectedKw));
                    celsius.Add(hasChannel ? slots[HeatAssessor.SlotOf(row)] : double.NaN);
                }
            }
        }

        var power = new Picture(
            "Power against the twin",
            "The twin gives what the wind would have allowed.",
            null,
            [.. times],
            "kW",
            [new("Measured", [.. actual]), new("Twin", [.. expected])]
        );
        if (alert.Component is null)
        {
            return [power];
        }

        var name = Part.Words(alert.Component);
        return
        [
            power,
            new(
                $"The {name} at the same time",
                "It stays level while the controller takes the power back to hold it there.",
                null,
                [.. times],
                "°C",
                [new("Measured", [.. celsius])]
            ),
        ];
    }
}
