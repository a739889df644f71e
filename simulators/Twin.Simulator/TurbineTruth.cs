using Twin.Core.Telemetry;

namespace Twin.Simulator;

/// <summary>What a simulated turbine really did, gaps in its data included.</summary>
internal sealed record TurbineTruth(TurbineId Id, double EnergyKwh, long YawMoves, double YawTravelDeg, IReadOnlyList<FaultTruth> Faults);

/// <summary>The energy that a fault has cost. Faults of sensors and gaps cost none.</summary>
internal sealed record FaultTruth(PlantedFault Fault, double LostKwh);
