using System.Collections.Concurrent;
using Twin.Core.Telemetry;
using Twin.Mqtt;
using Twin.Scada.Topics;

namespace Twin.Simulator.Tests;

/// <summary>Against real Mosquitto.</summary>
public sealed class SamplePublisherTests
{
    private const string AsInstalled = "allow_anonymous true";
    private const long FirstMs = 1_500_000_000_000;
    private static readonly TurbineId Turbine = new("farm", "T1");

    private readonly ConcurrentQueue<string> warnings = new();

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_default_broker_keeps_a_long_history_for_an_absent_subscriber()
    {
        using var broker = await Mosquitto.StartAsync(AsInstalled);
        using var listener = await Listener.StartAsync(broker);
        await listener.LeaveAsync();
        await using var publisher = await ConnectAsync(broker);

        // Fifty times what the broker's queue would hold, one sample to a message.
        await PublishAsync(publisher, 0, 50_000);

        await listener.ConnectAsync();
        Assert.Equal(Numbers(50_000), await NumbersHeardAsync(listener));
        Assert.Equal(50_000, publisher.AcknowledgedSamples);
        Assert.Empty(warnings);
    }

    [Fact]
    public async Task Values_arrive_with_every_bit()
    {
        using var broker = await Mosquitto.StartAsync();
        using var listener = await Listener.StartAsync(broker);
        await using var publisher = await ConnectAsync(broker);

        await publisher.AddAsync(
            Turbine,
            new Sample(FirstMs + 1) { [Signal.PowerKw] = 0.1 + 0.2, [Signal.WindSpeedMs] = Math.PI },
            Cancellation
        );
        await publisher.FlushAsync(Cancellation);

        var (topic, sample) = Assert.Single(await listener.DrainAsync());
        Assert.Equal(
            ("wind/farm/T1/telemetry", FirstMs + 1, 0.30000000000000004, Math.PI, double.NaN),
            (topic, sample.TimeMs, sample[Signal.PowerKw], sample[Signal.WindSpeedMs], sample[Signal.PitchDeg])
        );
    }

    [Fact]
    public async Task Messages_shrink_to_the_packet_size_that_the_broker_announces()
    {
        using var broker = await Mosquitto.StartAsync($"{AsInstalled}\nmax_packet_size 4000");
        using var listener = await Listener.StartAsync(broker);
        await using var publisher = await ConnectAsync(broker);

        await PublishAsync(publisher, 0, 3_000);

        Assert.Equal(Numbers(3_000), await NumbersHeardAsync(listener));
    }

    [Theory]
    [InlineData("5")]
    [InlineData("3.1.1")]
    public async Task A_restart_of_the_broker_loses_no_sample(string protocol)
    {
        using var broker = await Mosquitto.StartAsync();
        using var listener = await Listener.StartAsync(broker);
        await listener.LeaveAsync();
        await using var publisher = await ConnectAsync(broker, options =>
            options with
            {
                Broker = options.Broker with { Protocol = protocol },
            }
        );
        await PublishAsync(publisher, 0, 6_000);

        await broker.StopAsync();
        var publishing = PublishAsync(publisher, 6_000, 6_000);
        await WarnedAsync("Cannot publish");
        await broker.ResumeAsync();
        await publishing;

        await listener.ConnectAsync();
        Assert.Equal(Numbers(12_000), await NumbersHeardAsync(listener));
    }

    [Fact]
    public async Task A_message_that_a_killed_broker_never_acknowledged_is_sent_again()
    {
        using var folder = new TempFolder();
        var port = Loopback.FreePort();
        var settings = folder.Write("mosquitto.conf", $"listener {port} 127.0.0.1\n{AsInstalled}\n");
        using var first = new ChildProcess(Prerequisite.Program("mosquitto"), ["-c", settings]);
        await Loopback.ListeningAsync(port, first);
        await using var publisher = await SamplePublisher.ConnectAsync(OptionsFor($"mqtt://127.0.0.1:{port}"), Cancellation);

        first.Signal("STOP");
        var publishing = PublishAsync(publisher, 0, 10);
        first.Kill();
        using var second = new ChildProcess(Prerequisite.Program("mosquitto"), ["-v", "-c", settings]);
        await publishing;

        await Eventually.PassesAsync(() =>
            Assert.Matches("Received PUBLISH .* q1, r0, .*wind/farm/T1/telemetry", second.Error + second.Output)
        );
        Assert.Equal(10, publisher.AcknowledgedSamples);
    }

    [Fact]
    public async Task After_a_broker_forgets_its_subscriber_the_publisher_waits_for_it()
    {
        using var broker = await Mosquitto.StartAsync(AsInstalled);
        using var listener = await Listener.StartAsync(broker);
        await using var publisher = await ConnectAsync(broker);
        await PublishAsync(publisher, 0, 10);
        await listener.DrainAsync();

        await broker.StopAsync();
        await broker.ResumeAsync();
        var publishing = PublishAsync(publisher, 10, 10);
        await WarnedAsync("Cannot publish");
        await listener.ConnectAsync();
        await publishing;

        Assert.Equal(Numbers(20), await NumbersHeardAsync(listener));
    }

    [Fact]
    public async Task A_subscriber_that_is_still_starting_gets_the_first_samples_too()
    {
        using var broker = await Mosquitto.StartAsync($"{AsInstalled}\nlog_type all\nlog_dest stderr");
        await using var publisher = await ConnectAsync(broker, options => options with { SubscriberPatience = Eventually.Limit });

        var publishing = PublishAsync(publisher, 0, 10);
        await Eventually.PassesAsync(() => Assert.Contains("Received PUBLISH", broker.Process.Error, StringComparison.Ordinal));
        using var listener = await Listener.StartAsync(broker);
        await publishing;

        Assert.Equal(Numbers(10), await NumbersHeardAsync(listener));
        Assert.Empty(warnings);
    }

    [Fact]
    public async Task Publishing_to_nobody_gives_one_warning()
    {
        using var broker = await Mosquitto.StartAsync();
        await using var publisher = await ConnectAsync(broker);

        await PublishAsync(publisher, 0, 6_000);

        Assert.Contains("nobody is subscribed", Assert.Single(warnings), StringComparison.Ordinal);
        Assert.Equal(6_000, publisher.UnheardSamples);
    }

    [Fact]
    public async Task A_broker_that_stays_away_is_given_up()
    {
        using var broker = await Mosquitto.StartAsync();
        await using var publisher = await ConnectAsync(broker, options => options with { Patience = TimeSpan.FromSeconds(1) });
        await broker.StopAsync();

        var error = await Assert.ThrowsAsync<IOException>(() => PublishAsync(publisher, 0, 10));

        Assert.StartsWith($"Gave up on {broker.Url} after 1 s", error.Message, StringComparison.Ordinal);
        Assert.Equal(0, publisher.AcknowledgedSamples);
    }

    [Fact]
    public async Task A_topic_that_the_broker_forbids_is_a_failure()
    {
        using var folder = new TempFolder();
        using var broker = await Mosquitto.StartAsync($"{AsInstalled}\nacl_file {folder.Write("acl", "topic readwrite other/#\n")}");
        await using var publisher = await ConnectAsync(broker);

        var error = await Assert.ThrowsAsync<IOException>(() => PublishAsync(publisher, 0, 10));

        Assert.Contains("\"wind/farm/T1/telemetry\" (it answered NotAuthorized)", error.Message, StringComparison.Ordinal);
    }

    private static IEnumerable<double> Numbers(int count) => Enumerable.Range(0, count).Select(number => (double)number);

    private static async Task<IEnumerable<double>> NumbersHeardAsync(Listener listener) =>
        (await listener.DrainAsync()).Select(heard => (heard.Sample.TimeMs - FirstMs) / 1000.0);

    private static async Task PublishAsync(SamplePublisher publisher, int first, int count)
    {
        foreach (var number in Enumerable.Range(first, count))
        {
            await publisher.AddAsync(Turbine, new Sample(FirstMs + (number * 1000L)) { [Signal.PowerKw] = 500 }, Cancellation);
        }

        await publisher.FlushAsync(Cancellation);
    }

    private PublisherOptions OptionsFor(string url)
    {
        Assert.True(TopicTemplate.TryParse(TopicTemplate.Default, out var topic, out _));
        return new PublisherOptions(new BrokerAccess { Url = url }, topic)
        {
            StartPatience = Eventually.Limit,
            SubscriberPatience = TimeSpan.FromSeconds(0.3),
            Warn = warnings.Enqueue,
        };
    }

    private Task<SamplePublisher> ConnectAsync(Mosquitto broker, Func<PublisherOptions, PublisherOptions>? change = null) =>
        SamplePublisher.ConnectAsync(change?.Invoke(OptionsFor(broker.Url)) ?? OptionsFor(broker.Url), Cancellation);

    private Task WarnedAsync(string start) =>
        Eventually.PassesAsync(() => Assert.Contains(warnings, warning => warning.StartsWith(start, StringComparison.Ordinal)));
}
