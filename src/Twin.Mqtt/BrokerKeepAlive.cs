using MQTTnet;

namespace Twin.Mqtt;

/// <summary>
/// An MQTT 5 broker may demand a shorter keep-alive than the client has asked for. The library logs that, and keeps to its own.
/// </summary>
internal static class BrokerKeepAlive
{
    /// <summary>
    /// Connects, and then pings as often as the broker demands for as long as the connection lasts. A client is used for one connection.
    /// </summary>
    public static async Task<MqttClientConnectResult> JoinAsync(
        this IMqttClient client,
        MqttClientOptions options,
        CancellationToken cancellation
    )
    {
        var ended = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        client.DisconnectedAsync += _ => Task.FromResult(ended.TrySetResult());
        var answer = await client.ConnectAsync(options, cancellation);
        var demanded = TimeSpan.FromSeconds(answer.ServerKeepAlive);
        if (demanded > TimeSpan.Zero && demanded < options.KeepAlivePeriod)
        {
            _ = PingAsync(client, demanded / 2, ended.Task);
        }

        return answer;
    }

    // An answer can wait behind a backlog, so none is awaited for long. The library's own pings notice a dead connection.
    private static async Task PingAsync(IMqttClient client, TimeSpan pause, Task ended)
    {
        using var timer = new PeriodicTimer(pause);
        while (await timer.WaitForNextTickAsync() && !ended.IsCompleted)
        {
            using var limit = new CancellationTokenSource(pause);
            var ping = client.PingAsync(limit.Token);
            await ping.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (ping.Exception?.InnerException is ObjectDisposedException || !client.IsConnected)
            {
                return;
            }
        }
    }
}
