using System.Globalization;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Logging.Console;

namespace Twin.Service.Health;

/// <summary>Log lines for operators: time in UTC, level and sentence, with no class names or event numbers.</summary>
internal sealed class LogLines(TimeProvider clock) : ConsoleFormatter(nameof(LogLines))
{
    public override void Write<TState>(in LogEntry<TState> logEntry, IExternalScopeProvider? scopeProvider, TextWriter textWriter) =>
        textWriter.WriteLine(
            string.Create(
                CultureInfo.InvariantCulture,
                $"{clock.GetUtcNow():yyyy-MM-dd HH:mm:ss}Z {logEntry.LogLevel}: {logEntry.Formatter(logEntry.State, logEntry.Exception)}"
                    + $"{(logEntry.Exception is null ? "" : $" {logEntry.Exception}")}"
            )
        );
}
