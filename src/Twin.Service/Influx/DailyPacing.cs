using System.Runtime.CompilerServices;
using Twin.Core.Days;
using Twin.Service.Live;
using Twin.Service.Scheduling;

namespace Twin.Service.Influx;

/// <summary>
/// Says when a turbine's daily and window points may be written again. Today's change with every sample, so they wait their turn,
/// and in a large fleet the turns come less often. Call its methods with the fleet's gate held.
/// </summary>
internal sealed class DailyPacing(Fleet fleet, Engine engine, TimeProvider clock, Random random)
{
    private const double PauseMsPerTurbine = 30;
    private const double LeastPauseMs = 500;
    private static readonly TimeSpan LongestHold = TimeSpan.FromMinutes(1);

    // By twin, so that one with new settings is written at once.
    private readonly ConditionalWeakTable<TurbineTwin, Turn> turns = [];
    private readonly long started = clock.GetTimestamp();

    /// <summary>The time by which turns are told.</summary>
    public TimeSpan Elapsed => clock.GetElapsedTime(started);

    /// <summary>The usual time between two turns of a turbine.</summary>
    public TimeSpan Pause => TimeSpan.FromMilliseconds(Math.Max(LeastPauseMs, PauseMsPerTurbine * fleet.Turbines.Count));

    public TimeSpan NextTurnOf(LiveTurbine turbine) => turns.GetOrCreateValue(turbine.Twin).At;

    /// <summary>Whether its turn has come. Findings that are about to change are held back, unless they never stop changing.</summary>
    public bool IsDue(LiveTurbine turbine)
    {
        var turn = turns.GetOrCreateValue(turbine.Twin);
        if (turbine.Stale || Elapsed < turn.At)
        {
            return false;
        }

        var unsettled = engine.Flooded || fleet.FarmOf(turbine).Stale;
        turn.HeldSince = unsettled ? turn.HeldSince ?? Elapsed : null;
        return turn.HeldSince is null || Elapsed - turn.HeldSince >= LongestHold;
    }

    /// <summary>Once all its days are written. The random spread keeps a fleet's turbines from all falling due in the same batch.</summary>
    public void EndTurn(LiveTurbine turbine) =>
        turns.AddOrUpdate(turbine.Twin, new Turn { At = Elapsed + (Pause * (0.5 + random.NextDouble())) });

    /// <summary>Lets its next turn come at once.</summary>
    public void Forget(LiveTurbine turbine) => turns.Remove(turbine.Twin);

    private sealed class Turn
    {
        public TimeSpan At { get; init; }

        public TimeSpan? HeldSince { get; set; }
    }
}
