using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace Twin.Service.Health;

/// <summary>The parts of the service that can be out of order while it goes on running.</summary>
internal enum Part
{
    Broker,
    Ingest,
    Engine,
    Saving,
    Influx,
    Notifications,
    Analysis,
    Clock,
    Sources,
    Configuration,
    Events,
}

/// <summary>What is wrong right now. A problem is logged when it begins, changes and ends, and not on every retry.</summary>
internal sealed partial class ServiceStatus(ILogger<ServiceStatus> logger)
{
    private const int MostShownPerPart = 5;

    private readonly ConcurrentDictionary<(Part Part, string Subject), string> problems = new();
    private volatile bool subscribed;

    public bool Subscribed
    {
        get => subscribed;
        set => subscribed = value;
    }

    /// <summary>For each part that is out of order, its problems in one text.</summary>
    public IReadOnlyDictionary<Part, string> Problems =>
        problems
            .GroupBy(problem => problem.Key.Part, problem => problem.Value)
            .ToDictionary(part => part.Key, part => Join([.. part.Order(StringComparer.Ordinal)]));

    /// <summary>Why samples are not being taken in, or null if they are. An outage of InfluxDB only delays the view.</summary>
    public string? NotReady =>
        problems.GetValueOrDefault((Part.Ingest, ""))
        ?? (Subscribed ? null : problems.GetValueOrDefault((Part.Broker, ""), "Not subscribed yet."));

    /// <param name="problem">For users, and free of secrets.</param>
    /// <param name="subject">Tells apart several problems of one part, such as those of different turbines.</param>
    public void Fail(Part part, string problem, string subject = "")
    {
        problem = Scada.SafeText.ForTerminal(problem);
        if (problems.GetValueOrDefault((part, subject)) != problem)
        {
            problems[(part, subject)] = problem;
            LogProblem(problem);
        }
    }

    public void Recover(Part part, string subject = "")
    {
        if (problems.TryRemove((part, subject), out _) && !problems.Keys.Any(key => key.Part == part))
        {
            LogRecovery(part);
        }
    }

    /// <summary>Reports the problem, or where it is null, the recovery.</summary>
    public void Set(Part part, string subject, string? problem)
    {
        if (problem is null)
        {
            Recover(part, subject);
        }
        else
        {
            Fail(part, problem, subject);
        }
    }

    private static string Join(List<string> texts) =>
        string.Join(' ', texts.Take(MostShownPerPart))
        + (
            texts.Count > MostShownPerPart
                ? FormattableString.Invariant($" The log has {texts.Count - MostShownPerPart} more like these.")
                : ""
        );

    [LoggerMessage(LogLevel.Warning, "{Problem}")]
    private partial void LogProblem(string problem);

    [LoggerMessage(LogLevel.Information, "{Part} works again.")]
    private partial void LogRecovery(Part part);
}
