using PuppeteerSharp;

namespace Twin.Testing;

/// <summary>The one headless Chromium of a test run. It starts with the first test that asks, and ends with the run.</summary>
internal static class Chromium
{
    private static readonly string[] Flags =
    [
        "--disable-gpu",
        "--disable-quic",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
    ];

    private static readonly Lazy<Task<IBrowser>> Launched = new(() => Task.Run(LaunchAsync));

    public static Task<IBrowser> Shared => Launched.Value;

    private static async Task<IBrowser> LaunchAsync()
    {
        var limitMs = (int)Eventually.Limit.TotalMilliseconds;

        // Chromium refuses to start its sandbox as root.
        var browser = await Puppeteer.LaunchAsync(
            new LaunchOptions
            {
                ExecutablePath = Prerequisite.Program("chromium"),
                Args = Environment.IsPrivilegedProcess ? [.. Flags, "--no-sandbox"] : Flags,
                DefaultViewport = new ViewPortOptions { Width = BrowserTab.DesktopPx, Height = 800 },
                Timeout = limitMs,
                ProtocolTimeout = limitMs,
            }
        );
        AppDomain.CurrentDomain.ProcessExit += (_, _) => browser.CloseAsync().Wait(Eventually.Limit);
        return browser;
    }
}
