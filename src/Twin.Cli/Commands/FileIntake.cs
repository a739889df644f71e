using Twin.Core;
using Twin.Core.Events;
using Twin.Core.Telemetry;
using Twin.Scada;
using Twin.Scada.Options;
using Twin.Scada.Reading;

namespace Twin.Cli.Commands;

/// <summary>Reads a command's files, and tells the user how they were read and which rows could not be used.</summary>
internal sealed class FileIntake(ReadOptions options, FileIntake.Take takeSample, Action<TurbineId, TurbineEvent> takeEvent) : IRecordSink
{
    private const int RejectionsShown = 20;

    private bool anyEvent;

    public delegate void Take(TurbineId turbine, in Sample sample);

    public bool AnySample { get; private set; }

    public bool AnyChannel { get; private set; }

    public long RejectedSamples { get; private set; }

    public long RejectedEvents { get; private set; }

    /// <exception cref="InputException">No row gave a record.</exception>
    public void Read(IEnumerable<string> paths, IEnumerable<string> logPaths)
    {
        new RecordFiles(options, this, Console.Error.WriteLine).Read(paths, logPaths);
        InputGuard.Require(
            AnySample || AnyChannel || anyEvent,
            RejectedSamples + RejectedEvents > 0 ? "Every row was rejected, for the reasons above." : "The input holds no rows of data."
        );
    }

    public void Accept(TurbineId turbine, in Sample sample)
    {
        AnySample |= !sample.IsOnlyChannels;
        AnyChannel |= sample.Channels is not null;
        if (options.OnChange)
        {
            takeSample(turbine, sample with { Hold = new Hold(Hold.UsualSilenceMinutes) });
        }
        else
        {
            takeSample(turbine, sample);
        }
    }

    public void Accept(TurbineId turbine, TurbineEvent happened)
    {
        anyEvent = true;
        takeEvent(turbine, happened);
    }

    public void Reject(string where, string reason) => Tell(++RejectedSamples, where, reason);

    public void RejectEvent(string where, string reason) => Tell(++RejectedEvents, where, reason);

    private static void Tell(long count, string where, string reason)
    {
        if (count <= RejectionsShown + 1)
        {
            Console.Error.WriteLine(count > RejectionsShown ? "Further rejected rows are only counted." : $"{where}: rejected: {reason}");
        }
    }
}
