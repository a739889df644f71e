using System.Collections.Concurrent;
using PuppeteerSharp;
using Xunit;

namespace Twin.Testing;

/// <summary>A page in headless Chromium, with a cache and storage of its own. It notes every error and every request.</summary>
internal sealed class BrowserTab : IAsyncDisposable
{
    public const int DesktopPx = 1280;
    public const int PhonePx = 360;

    private readonly IBrowserContext context;
    private readonly ConcurrentQueue<string> errors = [];
    private readonly ConcurrentQueue<string> requests = [];

    private BrowserTab(IBrowserContext context, IPage page)
    {
        this.context = context;
        Page = page;
        page.DefaultTimeout = page.DefaultNavigationTimeout = (int)Eventually.Limit.TotalMilliseconds;
        page.PageError += (_, error) => errors.Enqueue(error.Message);
        page.Request += (_, sent) => requests.Enqueue(sent.Request.Url);
        page.Console += (_, logged) =>
        {
            if (logged.Message.Type is ConsoleType.Error or ConsoleType.Warning)
            {
                errors.Enqueue(logged.Message.Text);
            }
        };
    }

    public IPage Page { get; }

    public IEnumerable<string> Errors => errors;

    public IEnumerable<string> Requests => requests;

    public static async Task<BrowserTab> OpenAsync(string url)
    {
        var context = await (await Chromium.Shared).CreateBrowserContextAsync();
        try
        {
            var tab = new BrowserTab(context, await context.NewPageAsync());

            // Otherwise the window that another test opens would take the focus away.
            await tab.Page.Client.SendAsync("Emulation.setFocusEmulationEnabled", new { enabled = true });
            await tab.Page.GoToAsync(url);
            return tab;
        }
        catch
        {
            await context.CloseAsync();
            throw;
        }
    }

    public Task<T> ReadAsync<T>(string expression) => Page.EvaluateExpressionAsync<T>(expression);

    /// <summary>What a reader sees in each element that matches, with plain spaces.</summary>
    public Task<string[]> TextsAsync(string selector) =>
        Page.EvaluateFunctionAsync<string[]>(
            @"selector => [...document.querySelectorAll(selector)].map(element => element.innerText.replaceAll('\u00a0', ' '))",
            selector
        );

    /// <summary>Waits until an element that matches shows the text.</summary>
    public Task ShowsAsync(string selector, string text) =>
        Eventually.PassesAsync(async () =>
        {
            var seen = string.Join('\n', await TextsAsync(selector));
            Assert.True(
                seen.Contains(text, StringComparison.Ordinal),
                $"{selector} lacks \"{text}\". It shows: {seen}\nErrors: {string.Join('\n', errors)}"
            );
        });

    /// <summary>Clicks, with the mouse, the element that matches and has exactly this text.</summary>
    public async Task ClickAsync(string selector, string text)
    {
        await ShowsAsync(selector, text);
        await (await Page.QuerySelectorAllAsync(selector))[Array.IndexOf(await TextsAsync(selector), text)].ClickAsync();
    }

    /// <summary>Narrows the window to a phone's, and waits until nothing reaches past its side.</summary>
    public async Task FitsAPhoneAsync()
    {
        await Page.SetViewportAsync(new ViewPortOptions { Width = PhonePx, Height = 740 });
        await Eventually.PassesAsync(async () => Assert.InRange(await ReadAsync<int>("document.documentElement.scrollWidth"), 1, PhonePx));
    }

    /// <summary>Nothing was logged as an error, and nothing was asked of any other address.</summary>
    public void AssertClean(string addressPrefix)
    {
        Assert.Empty(errors);
        Assert.NotEmpty(requests);
        Assert.All(requests.Where(url => !url.StartsWith("data:", StringComparison.Ordinal)), url =>
            Assert.StartsWith(addressPrefix, url, StringComparison.Ordinal)
        );
    }

    public async ValueTask DisposeAsync() => await context.CloseAsync();
}
