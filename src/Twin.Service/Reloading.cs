using Microsoft.Extensions.Logging;
using Twin.Core;
using Twin.Core.Settings;
using Twin.Core.Telemetry;
using Twin.Service.Configuration;
using Twin.Service.Health;
using Twin.Service.Ingest;
using Twin.Service.Live;
using Twin.Service.Scheduling;

namespace Twin.Service;

/// <param name="NeedsRestart">Keys that have changed, and that only a restart takes up.</param>
internal sealed record Reloaded(string Summary, IReadOnlyList<string> NeedsRestart);

/// <summary>Holds the turbines' settings that are in force, and replaces them while the service runs.</summary>
internal sealed partial class Reloading(TwinConfiguration atStart, ServiceStatus status, ILogger<Reloading> logger)
{
    private volatile FleetSettings inForce = atStart.Fleet;

    public TurbineSettings For(TurbineId turbine) => inForce.For(turbine);

    /// <exception cref="InputException">The configuration is faulty, and the one in force stays.</exception>
    public Task<Reloaded> ReloadAsync(Fleet fleet, Engine engine, HttpIntake intake, CancellationToken cancellation) =>
        intake.BetweenRecordsAsync(
            () =>
                engine.RunAsync(() =>
                {
                    var configuration = LoadAgain();
                    inForce = configuration.Fleet;
                    fleet.ReviewSettings();

                    var keys = atStart.ServiceKeysChangedIn(configuration);
                    var waiting =
                        keys.Count > 0
                            ? $"These settings have changed, and take effect at the next start: {string.Join(", ", keys)}."
                            : null;
                    status.Set(Part.Configuration, "", waiting);
                    LogReloaded();
                    return new Reloaded($"The turbines' settings are reloaded. {waiting}".TrimEnd(), keys);
                }),
            cancellation
        );

    private TwinConfiguration LoadAgain()
    {
        try
        {
            return atStart.LoadAgain();
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            var refusal = $"Not reloaded, so the old configuration stays. {error.Message}";
            status.Fail(Part.Configuration, refusal.ReplaceLineEndings(" "));
            throw new InputException(refusal, error);
        }
    }

    [LoggerMessage(LogLevel.Information, "Reloaded the turbines' settings.")]
    private partial void LogReloaded();
}
