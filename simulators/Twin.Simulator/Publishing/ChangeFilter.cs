using Twin.Core.Telemetry;

namespace Twin.Simulator;

/// <summary>Leaves of each turbine's samples, which must come in order of time, what a gateway would send on change.</summary>
/// <param name="deadbandKw">Power is sent once it lies further than this from the last that was sent.</param>
internal sealed class ChangeFilter(double deadbandKw)
{
    // As a gateway's heartbeat does, this keeps a turbine on which nothing changes from seeming silent.
    private const long HeartbeatMs = Hold.UsualSilenceMinutes * EventTime.MinuteMs / 2;

    private readonly Dictionary<TurbineId, Sent> turbines = [];

    /// <summary>No sample, its changes, or those after one that ends all values where samples are missing.</summary>
    public IEnumerable<Sample> Of(TurbineId turbine, Sample sample)
    {
        // A file of temperatures has a cadence and gaps of its own, which must not pass for those of the signals.
        if (sample.Hold.OnChange || sample.IsOnlyChannels)
        {
            yield return sample;
            yield break;
        }

        var sent = turbines.GetValueOrDefault(turbine) ?? (turbines[turbine] = new Sent());
        var gapMs = sample.TimeMs - sent.SeenMs;
        if (sent.SeenMs > 0 && sent.StepMs > 0 && gapMs > sent.StepMs * 3 / 2)
        {
            yield return new Sample(sent.SeenMs + sent.StepMs) { Hold = new Hold(Hold.UsualSilenceMinutes, sent.Values.Present()) };
            sent.Values = SignalValues.Missing;
            sent.Channels.Clear();
        }

        // A gap is no new cadence unless the next is as long.
        sent.StepMs = sent.SeenMs > 0 && (sent.StepMs == 0 || gapMs < sent.StepMs || gapMs == sent.GapMs) ? gapMs : sent.StepMs;
        sent.GapMs = gapMs;
        sent.SeenMs = sample.TimeMs;
        if (
            Changes(sample, sent, all: sample.TimeMs - sent.SentMs >= HeartbeatMs) is var changes
            && ((changes.Values.Present() | changes.Hold.Ended) != 0 || changes.Channels is not null)
        )
        {
            sent.SentMs = sample.TimeMs;
            yield return changes;
        }
    }

    private static ChannelValue[]? ChannelChanges(ChannelValue[]? values, Dictionary<string, double> sent, bool all)
    {
        if (values is null && sent.Count == 0)
        {
            return null;
        }

        values ??= [];
        ChannelValue[] changes =
        [
            .. values.Where(value => all || sent.GetValueOrDefault(value.Channel, double.NaN) != value.Celsius),
            .. sent.Keys.Except(values.Select(value => value.Channel)).Select(ended => new ChannelValue(ended, double.NaN)),
        ];
        sent.Clear();
        Array.ForEach(values, value => sent[value.Channel] = value.Celsius);
        return changes.Length > 0 ? changes : null;
    }

    private Sample Changes(Sample sample, Sent sent, bool all)
    {
        var ended = sent.Values.Present() & ~sample.Values.Present();
        foreach (var signal in Signals.All)
        {
            // A count is of its own sample, and so is never unchanged.
            var unchanged =
                Math.Abs(sample[signal] - sent.Values[(int)signal]) <= (signal == Signal.PowerKw ? deadbandKw : 0)
                && signal != Signal.YawCount;
            if (unchanged && !all)
            {
                sample[signal] = double.NaN;
            }
            else
            {
                sent.Values[(int)signal] = sample[signal];
            }
        }

        return sample with
        {
            Hold = new Hold(Hold.UsualSilenceMinutes, ended),
            Channels = ChannelChanges(sample.Channels, sent.Channels, all),
        };
    }

    private sealed class Sent
    {
        public SignalValues Values = SignalValues.Missing;

        public Dictionary<string, double> Channels { get; } = [];

        public long SeenMs { get; set; }

        public long SentMs { get; set; }

        public long StepMs { get; set; }

        public long GapMs { get; set; }
    }
}
