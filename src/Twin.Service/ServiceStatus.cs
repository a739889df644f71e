using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace Twin.Service;

/// <summary>The parts of the service that can be out of order while it goes on running.</summary>
internal enum Part
{
    Broker,
    Ingest,
    Engine,
    Saving,
    Influx,
    Notifications,
}

/// <summary>What is wrong right now. A problem is logged when it begins, changes and ends, and not on every retry.</summary>
internal sealed partial class ServiceStatus(ILogger<ServiceStatus> logger)
{
    private readonly ConcurrentDictionary<Part, string> problems = new();
    private volatile bool subscribed;

    public bool Subscribed
    {
        get => subscribed;
        set => subscribed = value;
    }

    public IReadOnlyDictionary<Part, string> Problems => problems;

    /// <summary>Why samples are not being taken in, or null if they are. An outage of InfluxDB only delays the view.</summary>
    public string? NotReady => problems.GetValueOrDefault(Part.Ingest) ?? (Subscribed ? null : problems.GetValueOrDefault(Part.Broker, "Not subscribed yet."));

    /// <param name="problem">For users, and free of secrets.</param>
    public void Fail(Part part, string problem)
    {
        problem = Scada.SafeText.ForTerminal(problem);
        if (problems.GetValueOrDefault(part) != problem)
        {
            problems[part] = problem;
            LogProblem(problem);
        }
    }

    public void Recover(Part part)
    {
        if (problems.TryRemove(part, out _))
        {
            LogRecovery(part);
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Problem}")]
    private partial void LogProblem(string problem);

    [LoggerMessage(LogLevel.Information, "{Part} works again.")]
    private partial void LogRecovery(Part part);
}
