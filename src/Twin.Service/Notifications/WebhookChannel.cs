using System.Net;
using System.Text;
using System.Text.Json;
using Twin.Service.Health;

namespace Twin.Service.Notifications;

/// <summary>
/// Posts a notification as plain JSON, or in the form that Slack or Teams takes. Both get it as text that they do not format.
/// </summary>
internal sealed class WebhookChannel(string name, WebhookSettings settings, TimeProvider clock) : IChannel
{
    // Teams gives this code with a 400 while the workflow is off, which is no fault of the notification.
    private const string WorkflowOff = "WorkflowTriggerIsNotEnabled";
    private const int MostAnswerBytes = 4 << 10;

    // A followed redirect would turn the POST into a GET, and report success for a notification that was dropped.
    private static readonly HttpClient Http = new(
        new SocketsHttpHandler { AllowAutoRedirect = false, PooledConnectionLifetime = TimeSpan.FromMinutes(2) }
    )
    {
        Timeout = IChannel.Patience,
    };

    public string Name => NotificationSettings.WebhookChannel(name);

    // Slack takes one message a second on a webhook, and Teams four.
    public TimeSpan Pause =>
        settings.Format switch
        {
            WebhookFormat.Slack => TimeSpan.FromSeconds(1),
            WebhookFormat.Teams => TimeSpan.FromSeconds(0.25),
            _ => TimeSpan.Zero,
        };

    public async Task SendAsync(Notification notification, CancellationToken cancellation)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, settings.Url)
        {
            Content = new StringContent(Body(notification), Encoding.UTF8, "application/json"),
        };
        request.Headers.Add("Idempotency-Key", notification.Id);
        if (settings.Authorization is not null)
        {
            request.Headers.TryAddWithoutValidation("Authorization", settings.Authorization);
        }

        try
        {
            using var response = await Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
            if (!response.IsSuccessStatusCode)
            {
                throw await RefusalAsync(response, cancellation);
            }
        }
        catch (Exception error)
            when (error is HttpRequestException or IOException and not DeliveryException or OperationCanceledException
                && !cancellation.IsCancellationRequested
            )
        {
            throw new DeliveryException(
                error is OperationCanceledException ? "the server does not answer" : error.GetBaseException().Message
            );
        }
    }

    private static object PlainSection(string text) =>
        new
        {
            type = "section",
            text = new
            {
                type = "plain_text",
                text = ForSlack(text),
                emoji = false,
            },
        };

    // Slack reads <…> as a link or a mention wherever it stands.
    private static string ForSlack(string text) =>
        text.Replace("&", "&amp;", StringComparison.Ordinal)
            .Replace("<", "&lt;", StringComparison.Ordinal)
            .Replace(">", "&gt;", StringComparison.Ordinal);

    // A text run, unlike a text block, is not read as Markdown.
    private static object TextRun(string text, string weight) =>
        new
        {
            type = "RichTextBlock",
            inlines = new[]
            {
                new
                {
                    type = "TextRun",
                    text,
                    weight,
                },
            },
        };

    // The answer's body is never shown: it could echo the address.
    private async Task<DeliveryException> RefusalAsync(HttpResponseMessage response, CancellationToken cancellation)
    {
        using var limit = Deadline.After(IChannel.Patience, cancellation);
        var start = new byte[MostAnswerBytes];
        await using var body = await response.Content.ReadAsStreamAsync(limit.Token);
        var length = await body.ReadAtLeastAsync(start, start.Length, throwOnEndOfStream: false, limit.Token);
        if (Encoding.UTF8.GetString(start, 0, length).Contains(WorkflowOff, StringComparison.Ordinal))
        {
            return new DeliveryException("the Teams workflow is switched off or deleted");
        }

        var final =
            response.StatusCode is HttpStatusCode.BadRequest or HttpStatusCode.RequestEntityTooLarge or HttpStatusCode.UnprocessableEntity;
        return new DeliveryException($"the server answered {(int)response.StatusCode} {response.StatusCode}", final)
        {
            RetryAfter = PeerException.WaitAskedBy(response, clock),
        };
    }

    private string Body(Notification notification) =>
        settings.Format switch
        {
            WebhookFormat.Slack => JsonSerializer.Serialize(
                new
                {
                    text = ForSlack(notification.Title()),
                    mrkdwn = false,
                    blocks = new[] { PlainSection(notification.Title()), PlainSection(notification.Text()) },
                }
            ),
            WebhookFormat.Teams => JsonSerializer.Serialize(
                new
                {
                    type = "message",
                    attachments = new[]
                    {
                        new
                        {
                            contentType = "application/vnd.microsoft.card.adaptive",
                            content = new
                            {
                                type = "AdaptiveCard",
                                version = "1.2",
                                body = new[] { TextRun(notification.Title(), "Bolder"), TextRun(notification.Text(), "Default") },
                            },
                        },
                    },
                }
            ),
            _ => notification.ToJson(),
        };
}
