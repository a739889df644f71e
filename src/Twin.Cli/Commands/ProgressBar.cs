using Spectre.Console;

namespace Twin.Cli.Commands;

/// <summary>A bar on standard error. Where that is not a terminal, it is a line every few seconds instead.</summary>
internal static class ProgressBar
{
    private static readonly TimeSpan RedrawEvery = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan LogEvery = TimeSpan.FromSeconds(10);

    private static readonly IAnsiConsole? Terminal = Console.IsErrorRedirected
        ? null
        : AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error), Interactive = InteractionSupport.Yes });

    /// <summary>Writes a warning above the bar.</summary>
    public static void Warn(string message)
    {
        Action<string> writeLine = Terminal is null ? Console.Error.WriteLine : Terminal.WriteLine;
        writeLine($"twin: {message}");
    }

    /// <param name="shareDone">From 0 to 1. It is read while the work runs on another thread.</param>
    public static Task ShowAsync(string title, Func<double> shareDone, Func<Task> work)
    {
        var running = Task.Run(work);
        async Task WatchAsync(TimeSpan every, Action<double> show)
        {
            do
            {
                await running.WaitAsync(every).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                show(Math.Floor(100 * shareDone()));
            } while (!running.IsCompleted);
            await running;
        }

        return Terminal is null
            ? WatchAsync(LogEvery, percent => Console.Error.WriteLine($"{title}: {percent} %"))
            : Terminal
                .Progress()
                .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
                .StartAsync(bars =>
                {
                    var bar = bars.AddTask(title);
                    return WatchAsync(RedrawEvery, percent => bar.Value = percent);
                });
    }
}
