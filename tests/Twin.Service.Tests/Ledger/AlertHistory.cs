using Microsoft.Extensions.Time.Testing;
using Twin.Core.Settings;
using Twin.Core.Telemetry;
using Reading = (Twin.Core.Telemetry.TurbineId Turbine, Twin.Core.Telemetry.Sample Sample);

namespace Twin.Service.Tests.Ledger;

/// <summary>A running turbine whose past holds a stop in every cycle, or none in a past as long. The speed benchmark uses it too.</summary>
internal sealed class AlertHistory : IDisposable
{
    // An hour's stop raises an alert, and half an hour's running clears it.
    private const int StoppedSlots = 6;
    private const int CycleSlots = 9;

    private static readonly DateTimeOffset Start = new(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly Testing.TempFolder folder = new();
    private readonly FakeTimeProvider clock = new(Start);
    private int slot;

    /// <summary>The past is followed by the first slot of a new day.</summary>
    public AlertHistory(int cycles, bool stops)
    {
        var slots = (((cycles * CycleSlots / EventTime.SlotsPerDay) + 1) * EventTime.SlotsPerDay) + 1;
        Core = new ServiceCore(
            folder.Path,
            clock,
            new TurbineSettings
            {
                RatedKw = 2000,
                Curve = new CurveSettings { Polynomial = [0, 100] },
            }
        );
        Core.Receive([
            .. Enumerable.Range(0, slots).Select(past => Next(stops && past < cycles * CycleSlots && past % CycleSlots < StoppedSlots)),
        ]);
        Core.Settle();
        Core.Save();
    }

    public ServiceCore Core { get; }

    public int Stops => Core.Ledger.Pages.First().Entries.Values.Count(entry => entry.Alert.Rule == "stopped_in_wind");

    /// <summary>Commits the next sample, and leaves it to be computed.</summary>
    public void Receive() => Core.Receive([Next(stopped: false)]);

    public void Dispose()
    {
        Core.Dispose();
        folder.Dispose();
    }

    private Reading Next(bool stopped)
    {
        var windMs = 8 + Math.Sin(slot);
        var sample = new Sample(Start.ToUnixTimeMilliseconds() + (slot++ * EventTime.SlotMs))
        {
            [Signal.WindSpeedMs] = windMs,
            [Signal.PowerKw] = stopped ? 0 : 100 * windMs,
        };
        clock.Advance(TimeSpan.FromMilliseconds(EventTime.SlotMs));
        return (new TurbineId("farm", "T1"), sample);
    }
}
