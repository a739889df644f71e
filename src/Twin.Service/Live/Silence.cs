using Twin.Core.Alerts;
using Twin.Core.Analyses.Troubles;
using Twin.Core.Days;
using Twin.Core.Telemetry;
using Twin.Core.Troubles;
using Twin.Service.Records;

namespace Twin.Service.Live;

/// <summary>
/// The <c>no_data</c> alert of a turbine that has stopped sending. The twin sees a gap only once data resumes, so the clock raises it.
/// </summary>
internal sealed class Silence(LiveTurbine turbine)
{
    /// <summary>The last <see cref="DueMs"/> that the clock has passed.</summary>
    public long? RaisedMs { get; set; }

    /// <summary>Whether the clock has raised one that is still going on.</summary>
    public bool IsOngoing => RaisedMs is not null && RaisedMs == DueMs;

    /// <summary>A coarse mean can be sent only when its period is over, which is this much later than for a 10-minute one.</summary>
    public long MeanDelayMs => Twin.Days is [.., { Received: var last }] ? last.EndMs - last.LastMs - EventTime.SlotMs : 0;

    private TurbineTwin Twin => turbine.Twin;

    // When the alert falls due if nothing more arrives.
    private long? DueMs => HeardUntilMs() is { } heardMs ? Twin.Settings.SilenceDueMs(heardMs) : null;

    // How much later than that it is believed.
    private long PatienceMs => MeanDelayMs + Twin.AllowedSilenceMs - Twin.Settings.Alerts.NoDataMs;

    /// <summary>Whether one has fallen due that is not raised yet. History that ends is no silence.</summary>
    public bool IsDue(long nowMs) => turbine.Progress.WasLive && DueMs is { } dueMs && dueMs != RaisedMs && nowMs > dueMs + PatienceMs;

    public void Raise() => RaisedMs = DueMs;

    /// <summary>
    /// The alert for one that is going on, or null. It is raised for the same moment as the gap that the twin finds once data
    /// resumes, so the one becomes the other.
    /// </summary>
    public Alert? Ongoing() =>
        IsOngoing && !Twin.Settings.Alerts.Disabled.Contains(TroubleAnalysis.NoData)
            ? TroubleAnalysis.Raise(
                new TroubleEvent(Trouble.Silence, true, default, HeardUntilMs()!.Value, RaisedMs!.Value, double.NaN),
                Twin.Calendar
            )
            : null;

    /// <summary>Adds one that is going on to the twin's alerts.</summary>
    public List<Alert> AddTo(List<Alert> alerts)
    {
        if (Ongoing() is not { } silence)
        {
            return alerts;
        }

        // Samples that came before their time look like the end of this silence, and are not.
        alerts.RemoveAll(alert => alert.Rule == TroubleAnalysis.NoData && alert.ClearedMs > silence.OnsetMs);
        if (!alerts.Exists(alert => alert is { Rule: TroubleAnalysis.NoData, ClearedMs: null }))
        {
            alerts.Add(silence);
        }

        return alerts;
    }

    // The end of its data, or where the newest of that came before its time, of the slot in which it came.
    private long? HeardUntilMs()
    {
        if (Twin.Days is not [.., { LastDataEndMs: > 0 and var endMs } last])
        {
            return null;
        }

        return turbine.Progress.ReceivedMs is { } receivedMs && last.Received.LastMs >= RawSamples.HorizonMs(receivedMs)
            ? EventTime.StartOfSlot(receivedMs) + EventTime.SlotMs
            : endMs;
    }
}
