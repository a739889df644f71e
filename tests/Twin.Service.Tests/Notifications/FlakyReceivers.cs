using System.Buffers;
using System.Collections.Concurrent;
using System.Net;
using System.Text.Json.Nodes;
using MimeKit;
using SmtpServer;
using SmtpServer.ComponentModel;
using SmtpServer.Mail;
using SmtpServer.Protocol;
using SmtpServer.Storage;

namespace Twin.Service.Tests.Notifications;

/// <summary>An HTTP server on loopback that gives the listed answers first, and 200 from then on.</summary>
internal sealed class FlakyWebhook : IDisposable
{
    private readonly HttpListener listener = new();
    private readonly Queue<int> answers;

    public FlakyWebhook(params int[] firstAnswers)
    {
        answers = new Queue<int>(firstAnswers);
        listener.Prefixes.Add(Url);
        listener.Start();
        _ = ServeAsync();
    }

    public string Url { get; } = $"http://127.0.0.1:{Loopback.FreePort()}/secret-path/";

    public ConcurrentQueue<(int Answer, string? Key, string? Authorization, JsonNode Body)> Requests { get; } = [];

    /// <summary>Goes with every answer but 200.</summary>
    public string RefusalBody { get; init; } = "";

    /// <summary>Goes with a 429.</summary>
    public string? RetryAfter { get; init; }

    public ConcurrentQueue<long> Timestamps { get; } = [];

    public void Dispose() => listener.Close();

    private async Task ServeAsync()
    {
        while (true)
        {
            var call = await listener.GetContextAsync();
            call.Response.StatusCode = answers.TryDequeue(out var answer) ? answer : 200;
            Timestamps.Enqueue(System.Diagnostics.Stopwatch.GetTimestamp());
            Requests.Enqueue(
                (
                    call.Response.StatusCode,
                    call.Request.Headers["Idempotency-Key"],
                    call.Request.Headers["Authorization"],
                    JsonNode.Parse(call.Request.InputStream)!
                )
            );
            if (answer == 429 && RetryAfter is not null)
            {
                call.Response.Headers["Retry-After"] = RetryAfter;
            }

            call.Response.Close(System.Text.Encoding.UTF8.GetBytes(call.Response.StatusCode == 200 ? "" : RefusalBody), willBlock: false);
        }
    }
}

/// <summary>An SMTP server on loopback that asks for the first few messages to be tried later, and knows nobody called "gone".</summary>
internal sealed class FlakyMailServer : IMessageStore, IMailboxFilter, IAsyncDisposable
{
    private readonly CancellationTokenSource stopping = new();
    private int failures;

    public FlakyMailServer(int failures)
    {
        this.failures = failures;
        var services = new ServiceProvider();
        services.Add((IMessageStore)this);
        services.Add((IMailboxFilter)this);
        var options = new SmtpServerOptionsBuilder()
            .ServerName("localhost")
            .Endpoint(endpoint => endpoint.Endpoint(new IPEndPoint(IPAddress.Loopback, Port)))
            .Build();
        _ = new SmtpServer.SmtpServer(options, services).StartAsync(stopping.Token);
    }

    public int Port { get; } = Loopback.FreePort();

    public ConcurrentQueue<(bool Taken, MimeMessage Message)> Mails { get; } = [];

    public async Task<SmtpResponse> SaveAsync(
        ISessionContext context,
        IMessageTransaction transaction,
        ReadOnlySequence<byte> buffer,
        CancellationToken cancellationToken
    )
    {
        var taken = Interlocked.Decrement(ref failures) < 0;
        Mails.Enqueue((taken, await MimeMessage.LoadAsync(new MemoryStream(buffer.ToArray()), cancellationToken)));
        return taken ? SmtpResponse.Ok : new SmtpResponse(SmtpReplyCode.Aborted, "try again later");
    }

    public Task<bool> CanAcceptFromAsync(ISessionContext context, IMailbox from, int size, CancellationToken cancellationToken) =>
        Task.FromResult(true);

    public Task<bool> CanDeliverToAsync(ISessionContext context, IMailbox to, IMailbox from, CancellationToken cancellationToken) =>
        Task.FromResult(to.User != "gone");

    // The server would call a plain Dispose after each message.
    public async ValueTask DisposeAsync()
    {
        await stopping.CancelAsync();
        stopping.Dispose();
    }
}
