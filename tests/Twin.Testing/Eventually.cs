using System.Diagnostics;
using Xunit.Sdk;

namespace Twin.Testing;

/// <summary>Waits for another process to reach a state. The limit only ends a hung test; it measures nothing.</summary>
internal static class Eventually
{
    public static readonly TimeSpan Limit = TimeSpan.FromMinutes(3);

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
                await Task.Delay(100);
            }
        }
    }

    public static Task PassesAsync(Action assertions) => PassesAsync(() =>
    {
        assertions();
        return Task.CompletedTask;
    });
}
