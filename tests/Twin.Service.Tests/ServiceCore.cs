using System.Buffers;
using System.Text.Json;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using Twin.Core.Analyses;
using Twin.Core.Events;
using Twin.Core.Farm;
using Twin.Core.Reports;
using Twin.Core.Settings;
using Twin.Core.Telemetry;
using Twin.Core.Windows;
using Twin.Scada.Payloads;
using Twin.Scada.Sources;
using Twin.Service.Configuration;
using Twin.Service.Health;
using Twin.Service.Influx;
using Twin.Service.Ingest;
using Twin.Service.Ledger;
using Twin.Service.Live;
using Twin.Service.Notifications;
using Twin.Service.Saving;
using Twin.Service.Scheduling;
using Twin.Service.Storage;
using Twin.Simulator;
using Reading = (Twin.Core.Telemetry.TurbineId Turbine, Twin.Core.Telemetry.Sample Sample);

namespace Twin.Service.Tests;

/// <summary>
/// The service's real store and engine, stepped by the test instead of by threads. Disposing it without <see cref="Save"/> is a crash.
/// </summary>
internal sealed class ServiceCore : IDisposable
{
    // Long enough for the engine's chores to fall due, and too short for it to save by itself.
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(100);

    private readonly ServiceSettings settings;
    private readonly SteppedClock clock;
    private readonly Journal journal;
    private readonly IngestBatch batch;
    private readonly Checkpoints checkpoints;
    private readonly Engine engine;

    /// <param name="analyses">By default, those of the product.</param>
    public ServiceCore(
        string folder,
        FakeTimeProvider calendar,
        TurbineSettings? turbine = null,
        ServiceSettings? settings = null,
        Func<IReadOnlyList<Analysis>>? analyses = null
    )
    {
        this.settings = settings ?? new ServiceSettings();
        clock = new SteppedClock(calendar);
        Store = StoreFile.Open(folder);
        journal = new Journal(Store, this.settings.Store);
        Sources = this.settings.OpenSources(Store.SourceState.All());
        batch = new IngestBatch(Store, Sources);
        Fleet = new Fleet(Store, _ => turbine ?? new TurbineSettings(), analyses ?? AnalysisCatalog.Create, Status, clock);
        Ledger = new AlertLedger(Fleet, Store, this.settings.Notifications, clock);
        checkpoints = new Checkpoints(Fleet, Store, this.settings.Store, Status, clock);
        engine = new Engine(Fleet, Store, journal, Ledger, checkpoints, this.settings.Store, Status, clock);
        View = new InfluxView(Fleet, engine, Ledger, Store, clock, new Random(1));
        engine.Load(CancellationToken.None);
    }

    public Store Store { get; }

    public SourceSet Sources { get; }

    public Fleet Fleet { get; }

    public AlertLedger Ledger { get; }

    public Acknowledgements Acknowledgements => new(Ledger, Store, clock);

    public InfluxView View { get; }

    public ServiceStatus Status { get; } = new(NullLogger<ServiceStatus>.Instance);

    /// <summary>Whether the test plants a fault. Otherwise any problem in the status fails it.</summary>
    public bool ExpectsProblems { get; init; }

    /// <summary>Only these may have a problem, as the clock has where a test corrects values on purpose.</summary>
    public IReadOnlyList<Part> ExpectedParts { get; set; } = [];

    public static List<Reading> Simulate(Scenario scenario)
    {
        var farm = new SyntheticFarm(scenario);
        var (samples, present, all) = (new Sample[scenario.Turbines], new bool[scenario.Turbines], new List<Reading>());
        while (farm.Next(samples, present))
        {
            all.AddRange(farm.Turbines.Zip(samples).Where((_, index) => present[index]));
        }

        return all;
    }

    /// <summary>The figures of one clean pass, as <c>twin analyze</c> makes it.</summary>
    public static string CleanPass(
        IEnumerable<Reading> readings,
        TurbineSettings? settings = null,
        IEnumerable<(TurbineId Turbine, TurbineEvent Event)>? events = null
    )
    {
        var analysis = new BatchRun(_ => settings ?? new TurbineSettings());
        foreach (var (turbine, sample) in readings)
        {
            analysis.Add(turbine, sample);
        }

        foreach (var (turbine, happened) in events ?? [])
        {
            analysis.Add(turbine, happened);
        }

        var reports = analysis
            .Run()
            .SelectMany(farm => farm.Turbines.Select(twin => TurbineReport.Of(farm, twin, new RollingWindows(twin), farm.AlertsOf(twin))));
        return JsonSerializer.Serialize(reports, ReportJson.Indented);
    }

    /// <summary>Commits the samples as messages, as ingest does before it acknowledges them.</summary>
    public void Receive(IEnumerable<Reading> readings)
    {
        foreach (
            var (topic, samples) in readings
                .GroupBy(reading => reading.Turbine, reading => reading.Sample)
                .SelectMany(group => group.Chunk(1000).Select(chunk => (settings.Mqtt.Template.Format(group.Key), chunk)))
        )
        {
            var payload = new ArrayBufferWriter<byte>();
            PayloadWriter.Write(payload, samples);
            batch.Add(new Message(topic, payload.WrittenMemory, NowMs()));
        }

        Assert.Empty(batch.Rejections);
        journal.Append(batch, NowMs());
        batch.Clear();
    }

    /// <summary>Commits messages of any form.</summary>
    public void Receive(IEnumerable<(string Topic, byte[] Payload)> messages)
    {
        foreach (var (topic, payload) in messages)
        {
            batch.Add(new Message(topic, payload, NowMs()));
        }

        journal.Append(batch, NowMs());
        batch.Clear();
    }

    public void Receive(TurbineId turbine, TurbineEvent happened, RecordKind kind = RecordKind.Event)
    {
        Assert.True(batch.TryAdd(turbine, kind, happened));
        journal.Append(batch, NowMs());
        batch.Clear();
    }

    /// <summary>Has the engine do a correction, and stops right after the step in which it did.</summary>
    public Correction? Correct(Func<Corrections, Correction?> correct)
    {
        var job = engine.RunAsync(() => correct(new Corrections(Fleet, checkpoints, Ledger, Store, clock)));
        while (!job.IsCompleted)
        {
            engine.Step();
        }

        batch.ReadNames();
        return job.GetAwaiter().GetResult();
    }

    /// <summary>Steps the engine until it has computed everything received, and has reviewed the alerts.</summary>
    public void Settle()
    {
        do
        {
            clock.Elapsed += Tick;
        } while (engine.Step() || !engine.Idle);

        Assert.True(ExpectsProblems || !Status.Problems.Keys.Except(ExpectedParts).Any(), string.Join('\n', Status.Problems));
    }

    /// <summary>Lets a quiet minute pass, in which the engine saves and drops old samples by itself.</summary>
    public void Rest()
    {
        for (var second = 0; second < 60; second++)
        {
            clock.Elapsed += TimeSpan.FromSeconds(1);
            Settle();
        }
    }

    /// <summary>Lets the time pass for which daily points are held back.</summary>
    public void Wait() => clock.Elapsed += TimeSpan.FromSeconds(1);

    public void Save() => engine.Flush();

    public string Figures()
    {
        Settle();
        return JsonSerializer.Serialize(Fleet.Turbines.Select(Fleet.Report).OfType<TurbineReport>(), ReportJson.Indented);
    }

    /// <summary>Takes all that is queued for a channel.</summary>
    public List<Notification> Deliver(string channel)
    {
        var taken = new List<Notification>();
        while (Store.Outbox.Oldest(channel) is var (seq, notification))
        {
            taken.Add(Notification.FromJson(notification));
            Store.Outbox.Delivered(seq);
        }

        return taken;
    }

    public void Dispose() => Store.Dispose();

    private long NowMs() => clock.GetUtcNow().ToUnixTimeMilliseconds();

    /// <summary>The test sets the date, while the time that the engine paces itself by moves with each step.</summary>
    private sealed class SteppedClock(TimeProvider calendar) : TimeProvider
    {
        public TimeSpan Elapsed { get; set; }

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override DateTimeOffset GetUtcNow() => calendar.GetUtcNow();

        public override long GetTimestamp() => Elapsed.Ticks;
    }
}
