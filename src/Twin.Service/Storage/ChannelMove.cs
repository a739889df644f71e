using Twin.Core;
using Twin.Core.Packing;
using Twin.Core.Telemetry;

namespace Twin.Service.Storage;

/// <summary>The share of a <see cref="RecordMove"/> that moves component temperatures.</summary>
/// <param name="note">Is told the time of each reading that moves.</param>
internal sealed class ChannelMove(ChannelTable from, ChannelTable to, RecordPart part, Action<long> note)
{
    public long Readings { get; private set; }

    /// <summary>Readings that give way to a different one of the other row's.</summary>
    public long Conflicts { get; private set; }

    public void Run()
    {
        foreach (var name in from.Names().Where(name => part.Channel is null || name == part.Channel))
        {
            // As in HoldCut, a value that was sent on change must not hold across the range, and the last within it must hold after it.
            var taken = HeldAt(name, part.Times.FromMs);
            var resumed = HeldAt(name, part.Times.UntilMs);
            foreach (var day in from.Days(name).Where(day => part.Times.Overlaps(EventTime.StartOfDay(day), EventTime.StartOfDay(day + 1))))
            {
                MoveDay(name, day);
            }

            if (taken is var (takenDay, first))
            {
                Put(to, name, takenDay, [first]);
                Put(from, name, takenDay, [first with { Celsius = float.NaN }]);
                note(part.Times.FromMs!.Value);
            }

            if (resumed is var (resumedDay, last))
            {
                Put(from, name, resumedDay, [last]);
            }
        }

        InputGuard.Require(
            to.Names().Count <= Channels.MostPerTurbine,
            $"The turbine would have more than the limit of {Channels.MostPerTurbine} component temperatures."
        );
    }

    // The value that holds across that moment, as a reading that changes nothing. Null if none does, or no reading follows within a day.
    private (int Day, ChannelReading Reading)? HeldAt(string name, long? timeMs)
    {
        if (timeMs is not { } atMs)
        {
            return null;
        }

        var day = EventTime.Day(atMs);
        var near = Enumerable
            .Range(day - 1, 3)
            .SelectMany(
                one => ChannelReadings.Unpack(from.Read(name, one)).All.ToArray(),
                (one, reading) => (TimeMs: EventTime.StartOfDay(one) + reading.OffsetMs, Reading: reading)
            )
            .ToList();
        var next = near.FindIndex(one => one.TimeMs >= atMs);
        if (
            next < 1
            || near[next].TimeMs == atMs
            || near[next - 1] is not { Reading: { Holds: true, Celsius: not float.NaN } } held
            || atMs - held.TimeMs >= EventTime.DayMs
        )
        {
            return null;
        }

        return (day, held.Reading with { OffsetMs = (int)(atMs - EventTime.StartOfDay(day)) });
    }

    private void MoveDay(string name, int day)
    {
        var kept = new ChannelReadings();
        var moved = new List<ChannelReading>();
        foreach (var reading in ChannelReadings.Unpack(from.Read(name, day)).All)
        {
            if (part.Times.Holds(EventTime.StartOfDay(day) + reading.OffsetMs))
            {
                moved.Add(reading);
                note(EventTime.StartOfDay(day) + reading.OffsetMs);
            }
            else
            {
                kept.Add(reading);
            }
        }

        if (moved.Count == 0)
        {
            return;
        }

        Readings += moved.Count;
        Put(to, name, day, moved);
        if (kept.All.IsEmpty)
        {
            from.Delete(name, day);
        }
        else
        {
            from.Write(name, day, kept.Pack());
        }
    }

    // Where the table has a value of its own, that stays.
    private void Put(ChannelTable table, string name, int day, List<ChannelReading> readings)
    {
        var own = ChannelReadings.Unpack(table.Read(name, day));
        foreach (var reading in readings)
        {
            if (own.At(reading.OffsetMs) is { Celsius: not float.NaN } known)
            {
                Conflicts += Math.Abs(known.Celsius - reading.Celsius) > 0 ? 1 : 0;
            }
            else
            {
                own.Add(reading);
            }
        }

        table.Write(name, day, own.Pack());
    }
}
