using System.ComponentModel.DataAnnotations;
using MimeKit;
using Twin.Core.Alerts;
using Twin.Scada.Topics;
using Twin.Service.Settings;

namespace Twin.Service.Notifications;

internal sealed record NotificationSettings : ICheckedSettings
{
    public const string MqttChannel = "mqtt";
    public const string MailChannel = "mail";

    /// <summary>By a name of the user's choice, which logs show in place of the address.</summary>
    public IReadOnlyDictionary<string, WebhookSettings> Webhooks { get; init; } = new Dictionary<string, WebhookSettings>();

    /// <summary>Where to publish on the service's broker, such as wind/{farm}/{turbine}/alert.</summary>
    public string? MqttTopic { get; init; }

    public MailSettings Mail { get; init; } = new();

    /// <summary>An alert that was raised or cleared longer ago than this is history, and sends nothing.</summary>
    [Range(0.0, 1e6)]
    public double MaxAgeHours { get; init; } = 48;

    /// <summary>Sends for alerts of any age, as when loading history.</summary>
    public bool History { get; init; }

    public Severity MinSeverity { get; init; } = Severity.Info;

    /// <summary>The names of the configured channels. The queue holds a notification once for each.</summary>
    public IReadOnlyList<string> Channels =>
        [
            .. Webhooks.Keys.Select(WebhookChannel),
            .. MqttTopic is null ? [] : (string[])[MqttChannel],
            .. Mail.Host is null ? [] : (string[])[MailChannel],
        ];

    public static string WebhookChannel(string name) => $"webhook {name.ToLowerInvariant()}";

    public IEnumerable<(string Key, string Problem)> Check()
    {
        if (MqttTopic is not null && !TopicTemplate.TryParse(MqttTopic, out _, out var problem))
        {
            yield return (nameof(MqttTopic), problem);
        }
    }
}

internal enum WebhookFormat
{
    Json,
    Slack,
    Teams,
}

internal sealed record WebhookSettings : ICheckedSettings
{
    /// <summary>A secret: whoever knows a Slack or Teams address can post to it.</summary>
    public string? Url { get; init; }

    public WebhookFormat Format { get; init; }

    /// <summary>The value of the Authorization header, such as "Bearer abc".</summary>
    public string? Authorization { get; init; }

    public IEnumerable<(string Key, string Problem)> Check()
    {
        if (!(Uri.TryCreate(Url, UriKind.Absolute, out var uri) && uri is { Scheme: "http" or "https", UserInfo: "" }))
        {
            yield return (nameof(Url), "must be an http:// or https:// address with no user or password. Credentials go in Authorization.");
        }

        if (Authorization?.Any(letter => !char.IsBetween(letter, ' ', '~')) == true)
        {
            yield return (nameof(Authorization), "must be one line of ASCII.");
        }
    }

    /// <summary>A record would print its secrets.</summary>
    public override string ToString() => nameof(WebhookSettings);
}

internal enum MailSecurity
{
    /// <summary>TLS on port 465. Elsewhere STARTTLS, which is required if a password would leave this machine.</summary>
    Auto,
    StartTls,
    Tls,
    None,
}

/// <summary>With no <see cref="Host"/>, no mail is sent.</summary>
internal sealed record MailSettings : ICheckedSettings
{
    public string? Host { get; init; }

    [Range(1, 65_535)]
    public int Port { get; init; } = 587;

    public MailSecurity Security { get; init; }

    public string? Username { get; init; }

    public string? Password { get; init; }

    public string? From { get; init; }

    public IReadOnlyList<string> To { get; init; } = [];

    public IEnumerable<(string Key, string Problem)> Check()
    {
        if (Host is null)
        {
            if (From is not null || To.Count > 0)
            {
                yield return (nameof(Host), "is needed to send mail.");
            }

            yield break;
        }

        if (!IsAddress(From))
        {
            yield return (nameof(From), "must be a mail address.");
        }

        if (To.Count == 0 || !To.All(IsAddress))
        {
            yield return (nameof(To), "must be a list of mail addresses, one in each item.");
        }

        if (Username is null != Password is null)
        {
            yield return (Username is null ? nameof(Username) : nameof(Password), "is missing: Username and Password go together.");
        }
    }

    /// <summary>A record would print its secrets.</summary>
    public override string ToString() => nameof(MailSettings);

    private static bool IsAddress(string? text) =>
        text is not null && MailboxAddress.TryParse(text, out var address) && address.Domain.Length > 0;
}
