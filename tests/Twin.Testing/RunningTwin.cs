using System.Globalization;
using System.Net;
using System.Text.Json.Nodes;
using Xunit;

namespace Twin.Testing;

/// <summary><c>twin run</c> with a data folder and ports of its own, as its clients see it.</summary>
internal abstract class RunningTwin : IDisposable
{
    private readonly TempFolder folder = new();

    /// <param name="brokerUrl">Null to host a broker.</param>
    protected RunningTwin(string? brokerUrl, string? influxUrl, string configuration)
    {
        var port = Loopback.FreePort().ToString(CultureInfo.InvariantCulture);
        var brokerPort = Loopback.FreePort().ToString(CultureInfo.InvariantCulture);
        Http = new HttpClient { BaseAddress = new Uri($"http://127.0.0.1:{port}"), Timeout = Eventually.Limit };
        BrokerUrl = brokerUrl ?? $"mqtt://127.0.0.1:{brokerPort}";
        Configure(configuration);
        string[] broker = brokerUrl is null ? ["--mqtt-port", brokerPort] : ["--mqtt", brokerUrl];
        string[] influx = influxUrl is null ? [] : ["--influx", influxUrl];
        Arguments = ["run", "--config", ConfigFile, "--data", DataFolder, "--port", port, .. broker, .. influx];
    }

    public HttpClient Http { get; }

    public string BrokerUrl { get; }

    public string DataFolder => folder.PathOf("data");

    public string ConfigFile => folder.PathOf("twin.json");

    /// <summary>What it has written to standard error since its last start.</summary>
    public abstract string Log { get; }

    protected string[] Arguments { get; }

    protected abstract bool HasEnded { get; }

    /// <summary>Takes effect at the next start.</summary>
    public void Configure(string configuration) => File.WriteAllText(ConfigFile, configuration);

    /// <summary>Starts the service on its folder and ports, and waits until it is subscribed.</summary>
    public abstract Task ResumeAsync();

    /// <summary>Stops the service in good order.</summary>
    public abstract Task StopAsync();

    public async Task<HttpStatusCode> StatusOfAsync(string path)
    {
        using var response = await Http.GetAsync(path);
        return response.StatusCode;
    }

    public async Task<JsonNode> GetAsync(string path) => JsonNode.Parse(await Http.GetStringAsync(path))!;

    /// <summary>Waits until the status names a problem of that part which holds the text.</summary>
    public Task ReportsProblemAsync(string part, string text) =>
        Eventually.PassesAsync(async () =>
            Assert.Contains(text, (string?)(await GetAsync("/api/status"))["problems"]![part] ?? "", StringComparison.Ordinal)
        );

    /// <summary>Waits until the service is subscribed.</summary>
    public Task IsReadyAsync() =>
        Eventually.PassesAsync(async () =>
        {
            if (HasEnded)
            {
                throw new InvalidOperationException($"The service ended before it was ready: {Log}");
            }

            Assert.True(await StatusOfAsync("/readyz") == HttpStatusCode.OK, Log);
        });

    public virtual void Dispose()
    {
        Http.Dispose();
        folder.Dispose();
    }

    protected static async Task<T> StartedAsync<T>(T twin)
        where T : RunningTwin
    {
        try
        {
            await twin.ResumeAsync();
            return twin;
        }
        catch
        {
            twin.Dispose();
            throw;
        }
    }
}
