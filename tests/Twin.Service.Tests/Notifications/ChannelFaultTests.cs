using System.Collections.Concurrent;
using Microsoft.Extensions.Logging.Abstractions;
using Twin.Service.Health;
using Twin.Service.Notifications;
using Twin.Service.Storage;

namespace Twin.Service.Tests.Notifications;

public sealed class ChannelFaultTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task An_error_that_no_channel_expects_is_a_problem_and_the_channel_goes_on(bool unreadable)
    {
        using var store = StoreFile.Open(folder.Path);
        var status = new ServiceStatus(NullLogger<ServiceStatus>.Instance);
        var channel = new Touchy();
        var notification = Notification.Test(DateTime.UnixEpoch);
        using var worker = new NotificationWorker(store, [channel], status, NullLogger<NotificationWorker>.Instance);
        store.Outbox.Add(channel.Name, unreadable ? "{" : (notification with { Turbine = "odd" }).ToJson(), 0);

        await worker.StartAsync(TestContext.Current.CancellationToken);

        await Eventually.PassesAsync(() =>
            Assert.Contains(
                "by touchy could not be sent",
                status.Problems.GetValueOrDefault(Part.Notifications, ""),
                StringComparison.Ordinal
            )
        );
        Assert.DoesNotContain("hunter2", status.Problems[Part.Notifications], StringComparison.Ordinal);
        store.Outbox.Add(channel.Name, notification.ToJson(), 0);
        await Eventually.PassesAsync(() => Assert.Equal([notification.Id], channel.Sent));
        await worker.StopAsync(TestContext.Current.CancellationToken);
    }

    private sealed class Touchy : IChannel
    {
        public string Name => "touchy";

        public ConcurrentQueue<string> Sent { get; } = [];

        public Task SendAsync(Notification notification, CancellationToken cancellation)
        {
            Sent.Enqueue(notification.Turbine == "odd" ? throw new FormatException("hunter2") : notification.Id);
            return Task.CompletedTask;
        }
    }
}
