using System.Net;
using System.Text;
using System.Text.Json;

namespace Twin.Service.Notifications;

/// <summary>Posts a notification as plain JSON, or in the form that Slack or Teams takes. Both get it as text that they do not format.</summary>
internal sealed class WebhookChannel(string name, WebhookSettings settings) : IChannel
{
    // A followed redirect would turn the POST into a GET, and report success for a notification that was dropped.
    private static readonly HttpClient Http = new(new SocketsHttpHandler { AllowAutoRedirect = false, PooledConnectionLifetime = TimeSpan.FromMinutes(2) }) { Timeout = IChannel.Patience };

    public string Name => NotificationSettings.WebhookChannel(name);

    public async Task SendAsync(Notification notification, CancellationToken cancellation)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, settings.Url) { Content = new StringContent(Body(notification), Encoding.UTF8, "application/json") };
        request.Headers.Add("Idempotency-Key", notification.Id);
        if (settings.Authorization is not null)
        {
            request.Headers.TryAddWithoutValidation("Authorization", settings.Authorization);
        }

        try
        {
            // The answer's body is not read: it could echo the address.
            using var response = await Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
            if (!response.IsSuccessStatusCode)
            {
                throw new DeliveryException(
                    $"the server answered {(int)response.StatusCode} {response.StatusCode}",
                    final: response.StatusCode is HttpStatusCode.BadRequest or HttpStatusCode.RequestEntityTooLarge or HttpStatusCode.UnprocessableEntity);
            }
        }
        catch (Exception error) when (error is HttpRequestException or OperationCanceledException && !cancellation.IsCancellationRequested)
        {
            throw new DeliveryException(error is HttpRequestException ? error.GetBaseException().Message : "the server does not answer");
        }
    }

    private static object PlainSection(string text) => new { type = "section", text = new { type = "plain_text", text = ForSlack(text), emoji = false } };

    // Slack reads <…> as a link or a mention wherever it stands.
    private static string ForSlack(string text) =>
        text.Replace("&", "&amp;", StringComparison.Ordinal).Replace("<", "&lt;", StringComparison.Ordinal).Replace(">", "&gt;", StringComparison.Ordinal);

    // A text run, unlike a text block, is not read as Markdown.
    private static object TextRun(string text, string weight) => new { type = "RichTextBlock", inlines = new[] { new { type = "TextRun", text, weight } } };

    private string Body(Notification notification) => settings.Format switch
    {
        WebhookFormat.Slack => JsonSerializer.Serialize(new
        {
            text = ForSlack(notification.Title()),
            mrkdwn = false,
            blocks = new[] { PlainSection(notification.Title()), PlainSection(notification.Text()) },
        }),
        WebhookFormat.Teams => JsonSerializer.Serialize(new
        {
            type = "message",
            attachments = new[]
            {
                new
                {
                    contentType = "application/vnd.microsoft.card.adaptive",
                    content = new { type = "AdaptiveCard", version = "1.2", body = new[] { TextRun(notification.Title(), "Bolder"), TextRun(notification.Text(), "Default") } },
                },
            },
        }),
        _ => notification.ToJson(),
    };
}
