using System.Runtime.ExceptionServices;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;
using Twin.Core.Farm;
using Twin.Scada.Sources;
using Twin.Service.Configuration;
using Twin.Service.Health;
using Twin.Service.Influx;
using Twin.Service.Ingest;
using Twin.Service.Ledger;
using Twin.Service.Live;
using Twin.Service.Monitoring;
using Twin.Service.Mqtt;
using Twin.Service.Notifications;
using Twin.Service.Saving;
using Twin.Service.Scheduling;
using Twin.Service.Settings;
using Twin.Service.Storage;
using Twin.Service.Web;

namespace Twin.Service;

/// <summary>The running service: its parts put together, started and stopped.</summary>
internal sealed partial class TwinService : IAsyncDisposable
{
    private readonly WebApplication app;
    private readonly Store store;

    private TwinService(TwinConfiguration configuration, Store store, TimeProvider clock)
    {
        this.store = store;
        var settings = configuration.Service;

        // The empty builder reads no appsettings.json and no ASPNETCORE_URLS, which could open a port behind the settings' back.
        var builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory, ApplicationName = "twin" }
        );
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                kestrel.AddServerHeader = false;
                kestrel.Listen(ListenEndpoint.Parse(settings.Http.ListenAddress)!, settings.Http.Port);
            });
        builder
            .Logging.SetMinimumLevel(settings.LogLevel)
            .AddFilter("Microsoft", LogLevel.Warning)
            .AddFilter("Microsoft.Extensions.Hosting.Internal.Host", LogLevel.None)
            .AddConsoleFormatter<LogLines, ConsoleFormatterOptions>()
            .AddConsole(console =>
            {
                console.FormatterName = nameof(LogLines);
                console.LogToStandardErrorThreshold = LogLevel.Trace;
            });
        builder.Services.AddRouting().AddApiDescription().AddSystemd().AddWindowsService(service => service.ServiceName = "Twin");
        AddParts(builder.Services, configuration, clock);

        app = builder.Build();
        app.Use(new AccessGuard(settings.Http).InvokeAsync);
        app.UseStatusCodePages(ApiRoutes.ExplainStatusAsync);
        app.UseRouting();
        app.MapOpenApi(ApiDescription.Path);
        var api = Get<ApiRoutes>().Map(app);
        Get<EventRoutes>().Map(api);
        Get<StopRoutes>().Map(api);
        Get<CorrectionRoutes>().Map(api);
        Get<MonthlyRoutes>().Map(api);
        Get<DeliveryRoutes>().Map(api);
        api.MapPost("/reload", async (CancellationToken cancellation) => ApiRoutes.Json(await ReloadAsync(cancellation)))
            .Gives<Reloaded>("Read the configuration again.");
        Get<ConsoleRoutes>().Map(app);
        MetricsRoute.Map(app, Get<Vitals>(), app.Services.GetService<InfluxSender>());
    }

    /// <summary>Where a browser on this machine finds the console.</summary>
    public string Address =>
        $"http://{ListenEndpoint.Reachable(Get<ServiceSettings>().Http.ListenAddress, new Uri(app.Urls.First()).Port)}";

    public CancellationToken Stopping => app.Lifetime.ApplicationStopping;

    public static async Task<TwinService> StartAsync(TwinConfiguration configuration, TimeProvider clock, CancellationToken cancellation)
    {
        var store = StoreFile.Open(configuration.Service.Store.Folder);
        var service = new TwinService(configuration, store, clock);
        try
        {
            await service.app.StartAsync(cancellation);
        }
        catch (Exception error)
        {
            await service.DisposeAsync();
            var http = configuration.Service.Http;
            if (error.InnerException is AddressInUseException || error is System.Net.Sockets.SocketException)
            {
                throw new IOException(
                    $"Cannot listen on {http.ListenAddress}:{http.Port}: {error.GetBaseException().Message}. "
                        + "Choose another port with --port.",
                    error
                );
            }

            throw;
        }

        var address = service.Address;
        LogStarted(service.Get<ILogger<TwinService>>(), address, store.Folder);
        return service;
    }

    public T Get<T>()
        where T : notnull => app.Services.GetRequiredService<T>();

    /// <inheritdoc cref="Reloading.ReloadAsync"/>
    public Task<Reloaded> ReloadAsync(CancellationToken cancellation) =>
        Get<Reloading>().ReloadAsync(Get<Fleet>(), Get<Engine>(), Get<HttpIntake>(), cancellation);

    /// <summary>Runs until the service is told to stop, or throws what made one of its parts fail.</summary>
    public async Task RunAsync(CancellationToken cancellation)
    {
        await app.WaitForShutdownAsync(cancellation);
        var failure = app
            .Services.GetServices<IHostedService>()
            .OfType<BackgroundService>()
            .Select(part => part.ExecuteTask?.Exception?.InnerException)
            .FirstOrDefault(error => error is not (null or OperationCanceledException));
        if (failure is not null)
        {
            ExceptionDispatchInfo.Throw(store.Explain(failure));
        }
    }

    public async ValueTask DisposeAsync()
    {
        await app.StopAsync(CancellationToken.None);
        await app.DisposeAsync();
        store.Dispose();
    }

    // Parts stop in the reverse of this order: first the source of samples, and last the engine, which then saves.
    private void AddParts(IServiceCollection services, TwinConfiguration configuration, TimeProvider clock)
    {
        var settings = configuration.Service;
        services
            .AddSingleton(settings)
            .AddSingleton(settings.Mqtt)
            .AddSingleton(settings.Influx)
            .AddSingleton(settings.Store)
            .AddSingleton(settings.Notifications)
            .AddSingleton(store)
            .AddSingleton(clock)
            .AddSingleton<IReadOnlyList<IChannel>>(IChannel.AllOf(settings.Notifications, settings.Mqtt, clock))
            .AddSingleton(_ => settings.OpenSources(store.SourceState.All()))
            .AddSingleton(_ => new Fleet(store, Get<Reloading>().For, AnalysisCatalog.Create, Get<ServiceStatus>(), clock))
            .AddSingleton(_ => new Vitals(
                Get<Fleet>(),
                Get<AlertLedger>(),
                Get<SourceHealth>(),
                store,
                settings.Notifications,
                Get<ServiceStatus>(),
                clock
            )
            {
                Instance = settings.Mqtt.SessionId,
                WritesToInflux = settings.Influx.Url is not null,
            })
            .AddSingleton<ServiceStatus>()
            .AddSingleton<Inbox>()
            .AddSingleton<Journal>()
            .AddSingleton<AlertLedger>()
            .AddSingleton<Acknowledgements>()
            .AddSingleton<Checkpoints>()
            .AddSingleton<Engine>()
            .AddSingleton<IngestBatch>()
            .AddSingleton<SourceHealth>()
            .AddSingleton<ApiRoutes>()
            .AddSingleton<ConsoleRoutes>()
            .AddSingleton(settings.Input)
            .AddSingleton<HttpIntake>()
            .AddSingleton<OverrideActions>()
            .AddSingleton<EventRoutes>()
            .AddSingleton<StopRoutes>()
            .AddSingleton<Corrections>()
            .AddSingleton<CorrectionRoutes>()
            .AddSingleton(configuration)
            .AddSingleton<Reloading>()
            .AddSingleton<MonthlyRoutes>()
            .AddSingleton<SessionRecord>()
            .AddSingleton<DeliveryRoutes>()
            .AddHostedService<EngineWorker>()
            .AddHostedService<NotificationWorker>()
            .AddHostedService(_ => Get<SourceHealth>());
        if (settings.Influx.Url is not null)
        {
            services
                .AddSingleton(_ => new InfluxView(Get<Fleet>(), Get<Engine>(), Get<AlertLedger>(), store, clock, Random.Shared)
                {
                    Present = new NowPoints(Get<Fleet>(), Get<AlertLedger>(), clock),
                })
                .AddSingleton(new RefusalNote(store.Folder))
                .AddSingleton<InfluxSender>()
                .AddHostedService<InfluxWorker>();
        }

        services.AddHostedService<IngestWorker>();
        if (settings.Mqtt.Url is null)
        {
            services.AddHostedService<HostedBroker>();
        }
        else
        {
            services.AddHostedService<Subscriber>();
        }

        // A connection has one will, so each host id has its own.
        foreach (
            var hostId in settings
                .Sources.Values.Where(source => source.PrimaryHost is not null || source.RequestRebirth)
                .Select(source => source.PrimaryHost)
                .Distinct()
        )
        {
            services.AddSingleton<IHostedService>(_ => new SparkplugHost(
                hostId,
                settings.Mqtt,
                Get<SourceSet>(),
                Get<ServiceStatus>(),
                clock
            ));
        }
    }

    [LoggerMessage(LogLevel.Information, "The console is at {Address} and the store in {Folder}.")]
    private static partial void LogStarted(ILogger logger, string address, string folder);
}
