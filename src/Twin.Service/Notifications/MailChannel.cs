using MailKit.Net.Smtp;
using MailKit.Security;
using MimeKit;
using Twin.Mqtt;
using Twin.Service.Settings;

namespace Twin.Service.Notifications;

/// <summary>
/// Sends a notification as plain-text mail. An alert's mails share a reference, so that mail programs show them together.
/// </summary>
internal sealed class MailChannel(MailSettings settings) : IChannel
{
    private const int TlsPort = 465;

    public string Name => NotificationSettings.MailChannel;

    private SecureSocketOptions Security =>
        settings.Security switch
        {
            MailSecurity.None => SecureSocketOptions.None,
            MailSecurity.StartTls => SecureSocketOptions.StartTls,
            _ when settings is { Security: MailSecurity.Tls } or { Port: TlsPort } => SecureSocketOptions.SslOnConnect,
            _ when settings.Password is null || ListenEndpoint.IsLoopback(settings.Host!) => SecureSocketOptions.StartTlsWhenAvailable,
            _ => SecureSocketOptions.StartTls,
        };

    public async Task SendAsync(Notification notification, CancellationToken cancellation)
    {
        using var message = Compose(notification);
        using var client = new Client
        {
            Timeout = (int)IChannel.Patience.TotalMilliseconds,
            ServerCertificateValidationCallback = ServerTrust.Check,
        };
        try
        {
            await client.ConnectAsync(settings.Host!, settings.Port, Security, cancellation);
            if (settings is { Username: { } username, Password: { } password })
            {
                await client.AuthenticateAsync(username, password, cancellation);
            }

            await client.SendAsync(message, cancellation);
            await client.DisconnectAsync(quit: true, cancellation);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            throw new DeliveryException(
                Describe(error),
                final: error is SmtpCommandException { ErrorCode: SmtpErrorCode.MessageNotAccepted } refusal
                    && IsPermanent(refusal.StatusCode)
            );
        }

        if (client.Unknown.Count > 0)
        {
            throw new DeliveryException(
                $"the server refuses {string.Join(", ", client.Unknown)}; the other recipients got it",
                final: true
            );
        }
    }

    private static bool IsPermanent(SmtpStatusCode status) => (int)status >= 500;

    private string Describe(Exception error)
    {
        // The library's own message for a failed handshake only guesses at the cause.
        var cause = (error is SslHandshakeException ? error.GetBaseException() : error).Message.Split('\n')[0].Trim();
        if (settings.Password is { Length: > 0 } password)
        {
            cause = cause.Replace(password, "***", StringComparison.Ordinal);
        }

        return error switch
        {
            SslHandshakeException => $"the TLS handshake failed: {cause}",
            AuthenticationException => $"the server refuses Username and Password ({cause})",
            _ => cause,
        };
    }

    private MimeMessage Compose(Notification notification)
    {
        var from = MailboxAddress.Parse(settings.From!);
        return new MimeMessage(
            [from],
            settings.To.Select(MailboxAddress.Parse),
            $"[Twin] {notification.Title()}",
            new TextPart("plain") { Text = notification.Text() }
        )
        {
            MessageId = $"{notification.Id}@{from.Domain}",
            References = { $"{notification.AlertId}@{from.Domain}" },
        };
    }

    /// <summary>One address that no longer exists must not keep the mail from everyone else.</summary>
    private sealed class Client : SmtpClient
    {
        public List<string> Unknown { get; } = [];

        protected override void OnRecipientNotAccepted(MimeMessage message, MailboxAddress mailbox, SmtpResponse response)
        {
            if (!IsPermanent(response.StatusCode))
            {
                base.OnRecipientNotAccepted(message, mailbox, response);
            }

            Unknown.Add(mailbox.Address);
        }

        protected override void OnNoRecipientsAccepted(MimeMessage message) =>
            throw new DeliveryException("the server refuses every recipient");
    }
}
