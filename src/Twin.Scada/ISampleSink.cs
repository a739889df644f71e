using Twin.Core.Telemetry;

namespace Twin.Scada;

/// <summary>Receives the rows of a file, in the file's order.</summary>
internal interface ISampleSink
{
    void Accept(TurbineId turbine, in Sample sample);

    /// <param name="where">The file and line.</param>
    /// <param name="reason">Why the row gave no sample.</param>
    void Reject(string where, string reason);
}
