using System.Diagnostics;
using Xunit.Sdk;

namespace Twin.Testing;

/// <summary>Waits for another process to reach a state. The limit only ends a hung test; it measures nothing.</summary>
internal static class Eventually
{
    private const int ShortestPauseMs = 25;
    private const int LongestPauseMs = 1000;

    /// <summary>TWIN_TEST_PATIENCE_S shortens it, so that a test which is known to fail says so sooner.</summary>
    public static readonly TimeSpan Limit = TimeSpan.FromSeconds(
        int.TryParse(Environment.GetEnvironmentVariable("TWIN_TEST_PATIENCE_S"), out var seconds) ? seconds : 180
    );

    /// <summary>Repeats the assertions until they pass, and throws their last failure at the limit.</summary>
    public static async Task PassesAsync(Func<Task> assertions)
    {
        var clock = Stopwatch.StartNew();
        while (true)
        {
            try
            {
                await assertions();
                return;
            }
            catch (Exception error) when (error is XunitException or HttpRequestException && clock.Elapsed < Limit)
            {
                // Asking costs processor time, which the work that is waited for needs. So a long wait asks seldom.
                await Task.Delay(TimeSpan.FromMilliseconds(Math.Clamp(clock.ElapsedMilliseconds / 4, ShortestPauseMs, LongestPauseMs)));
            }
        }
    }

    public static Task PassesAsync(Action assertions) =>
        PassesAsync(() =>
        {
            assertions();
            return Task.CompletedTask;
        });
}
