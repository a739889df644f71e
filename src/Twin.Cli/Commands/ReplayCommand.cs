using System.CommandLine;
using System.Globalization;
using Twin.Core;
using Twin.Core.Telemetry;
using Twin.Scada;
using Twin.Scada.Options;
using Twin.Service.Configuration;
using Twin.Simulator;

namespace Twin.Cli.Commands;

internal static class ReplayCommand
{
    public static Command Create()
    {
        var files = new Argument<string[]>("FILE")
        {
            Arity = ArgumentArity.ZeroOrMore,
            Description = "SCADA files, archives or folders, or - for standard input.",
        };
        var speed = new Option<string>("--speed")
        {
            HelpName = "N|max",
            Description = "1 is real time, and 600 a 10-minute row each second. Default: max",
        };
        var toNow = new Option<bool>("--to-now") { Description = "Shift the history so that it ends now." };
        var command = new Command(
            "replay",
            "Publish SCADA history over MQTT, as the turbines would have.\n"
                + "Example: twin replay scada.csv --mqtt mqtt://127.0.0.1:1883 --speed 600"
        )
        {
            files,
            speed,
            toNow,
        };
        var brokerFlags = new BrokerFlags(command, $"The broker. Default: {Mqtt.BrokerAccess.DefaultUrl}");
        var inputFlags = new InputFlags();

        inputFlags.AddTo(command);

        command.SetAction(
            async (parsed, cancellation) =>
            {
                var playback = new Playback
                {
                    Speed = ParseSpeed(parsed.GetValue(speed) ?? "max"),
                    ToNow = parsed.GetValue(toNow),
                    InOrder = brokerFlags.NamesForm(parsed),
                };
                var settings = brokerFlags.Load(parsed);
                var options = brokerFlags.Publishing(parsed, settings);
                var paths = parsed.GetValue(files) ?? [];
                var logs = parsed.GetValue(inputFlags.Events) ?? [];
                InputGuard.Require(
                    paths.Length + logs.Length > 0,
                    "Name a FILE to publish, or a status log with --events. See 'twin replay --help'."
                );
                ReadOptions ReadOptions() =>
                    inputFlags.Apply(parsed, settings.Input.ToReadOptions(), paths, () =>
                        TwinConfiguration.Load(parsed.GetValue<string>("--config"), use: SettingUse.Turbines).Fleet
                    );

                // Reading can wait on a pipe, and must not keep Ctrl+C from ending the command.
                using var recording = new Recording();
                var rejected = await Task.Run(() => Record(recording, paths, logs, ReadOptions())).WaitAsync(cancellation);
                InputGuard.Require(
                    recording.Count > 0 || !playback.ToNow,
                    "--to-now shifts by the last sample, so give the SCADA files with their logs."
                );
                InputGuard.Require(
                    recording.Turbines.Count <= Limits.Turbines,
                    $"The input has more than the limit of {Limits.Turbines:N0} turbines. Name their column with --map turbine=COLUMN."
                );
                InputGuard.Require(
                    options.Topic.HasFarm
                        || playback.InOrder
                        || recording
                            .Turbines.Concat(recording.Events.Select(one => one.Turbine))
                            .DistinctBy(turbine => turbine.Farm)
                            .Count() == 1,
                    "The input has several farms, and the topic has no {farm} to tell them apart. "
                        + "Add it to --topic, or pick one with --farm."
                );

                await using var publisher = await SamplePublisher.ConnectAsync(options, cancellation);
                var shiftMs = await PlayAsync(playback, recording, publisher, cancellation);
                Console.WriteLine(Summary(recording, publisher, options.Broker.Display, shiftMs, rejected));
            }
        );
        return command;
    }

    private static string Summary(Recording recording, SamplePublisher publisher, string broker, long shiftMs, long rejected)
    {
        string?[] sentences =
        [
            recording.Count > 0 ? SamplesPublished(recording, publisher, broker, shiftMs) : null,
            recording.Events.Count > 0 ? $"Published {Counted(recording.Events.Count, "event")}." : null,
            rejected > 0 ? $"Rejected rows: {rejected:N0}." : null,
            publisher.UnheardSamples > 0 ? $"Samples with no subscriber: {publisher.UnheardSamples:N0}." : null,
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    private static string SamplesPublished(Recording recording, SamplePublisher publisher, string broker, long shiftMs)
    {
        var temperatures = publisher.AcknowledgedChannelRows > 0 ? $" and {publisher.AcknowledgedChannelRows:N0} rows of temperatures" : "";
        return $"Published {publisher.AcknowledgedSamples - publisher.AcknowledgedChannelRows:N0} samples{temperatures} "
            + $"of {Counted(recording.Turbines.Count, "turbine")} to {broker}, "
            + $"from {EventTime.Format(recording.FirstMs + shiftMs)} to {EventTime.Format(recording.LastMs + shiftMs)}.";
    }

    private static string Counted(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count:N0} {noun}s";

    // Returns the number of rejected rows.
    private static long Record(Recording recording, string[] paths, string[] logs, ReadOptions options)
    {
        var intake = new FileIntake(options, recording.Add, (turbine, happened) => recording.Events.Add((turbine, happened)));
        intake.Read(paths, logs);
        return intake.RejectedSamples + intake.RejectedEvents;
    }

    private static double ParseSpeed(string text) =>
        text.Equals("max", StringComparison.OrdinalIgnoreCase) ? double.PositiveInfinity
        : double.TryParse(text.TrimEnd('x'), NumberStyles.Float, CultureInfo.InvariantCulture, out var factor) && factor > 0 ? factor
        : throw new InputException($"--speed: {SafeText.Quote(text)} is neither max nor a number above 0.");

    private static async Task<long> PlayAsync(
        Playback playback,
        Recording recording,
        SamplePublisher publisher,
        CancellationToken cancellation
    )
    {
        var shiftMs = 0L;
        try
        {
            await ProgressBar.ShowAsync(
                "Publishing",
                () =>
                    recording.Count == 0
                        ? 1
                        : (double)(playback.InOrder ? publisher.OfferedSamples : publisher.AcknowledgedSamples) / recording.Count,
                async () => shiftMs = await playback.PlayAsync(recording, publisher, cancellation)
            );
            return shiftMs;
        }
        catch (Exception error) when (error is IOException or OperationCanceledException)
        {
            ProgressBar.Warn(
                $"The broker acknowledged {publisher.AcknowledgedSamples:N0} of {recording.Count:N0} samples."
                    + (playback.ToNow ? "" : " It is safe to replay the same input again.")
            );
            throw;
        }
    }
}
