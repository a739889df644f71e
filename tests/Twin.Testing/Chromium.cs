using PuppeteerSharp;

namespace Twin.Testing;

/// <summary>The one headless Chromium of a test run. It starts with the first test that asks, and ends with this fixture.</summary>
internal sealed class Chromium : IAsyncDisposable
{
    private static readonly string[] Flags =
    [
        "--disable-gpu",
        "--disable-quic",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        // For each window these load pages of the browser's own, which nobody sees and which cost more than the page under test.
        "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,InitialWebUI,WebUIReloadButton,"
            + "PreloadTopChromeWebUI,SpareRendererForSitePerProcess",
    ];

    private static readonly Lazy<Task<IBrowser>> Launched = new(() => Task.Run(LaunchAsync));

    public static Task<IBrowser> Shared => Launched.Value;

    public async ValueTask DisposeAsync()
    {
        if (Launched.IsValueCreated && Shared.IsCompletedSuccessfully)
        {
            await (await Shared).DisposeAsync();
        }
    }

    private static async Task<IBrowser> LaunchAsync()
    {
        var limitMs = (int)Eventually.Limit.TotalMilliseconds;

        // The shell draws pages with the same engine, and spends nothing on the windows round them.
        var shell = Prerequisite.Find("chromium-headless-shell");

        // Chromium refuses to start its sandbox as root.
        return await Puppeteer.LaunchAsync(
            new LaunchOptions
            {
                ExecutablePath = shell ?? Prerequisite.Program("chromium"),
                HeadlessMode = shell is null ? HeadlessMode.True : HeadlessMode.Shell,
                Args = Environment.IsPrivilegedProcess ? [.. Flags, "--no-sandbox"] : Flags,
                DefaultViewport = new ViewPortOptions { Width = BrowserTab.DesktopPx, Height = 800 },
                Timeout = limitMs,
                ProtocolTimeout = limitMs,
            }
        );
    }
}
