using System.Globalization;
using System.Net;
using System.Text.Json.Nodes;
using Xunit;

namespace Twin.Testing;

/// <summary>The real <c>twin run</c> process, with a data folder and ports of its own. It can be killed and resumed on them.</summary>
internal sealed class RunningTwin : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly int port = Loopback.FreePort();
    private readonly int brokerPort = Loopback.FreePort();
    private readonly List<string> arguments = [];
    private ChildProcess? process;

    /// <param name="brokerUrl">Null to host a broker.</param>
    public RunningTwin(string? brokerUrl = null, string? influxUrl = null, string configuration = "{}")
    {
        Http = new HttpClient { BaseAddress = new Uri($"http://127.0.0.1:{port}"), Timeout = Eventually.Limit };
        BrokerUrl = brokerUrl ?? $"mqtt://127.0.0.1:{brokerPort}";
        Configure(configuration);
        arguments.AddRange(["run", "--config", ConfigFile, "--data", DataFolder, "--port", port.ToString(CultureInfo.InvariantCulture)]);
        arguments.AddRange(brokerUrl is null ? ["--mqtt-port", brokerPort.ToString(CultureInfo.InvariantCulture)] : ["--mqtt", brokerUrl]);
        arguments.AddRange(influxUrl is null ? [] : ["--influx", influxUrl]);
    }

    /// <summary>The program that is started.</summary>
    public string Program { get; init; } = TwinProgram.Path;

    public HttpClient Http { get; }

    public string BrokerUrl { get; }

    public string DataFolder => folder.PathOf("data");

    public string ConfigFile => folder.PathOf("twin.json");

    public ChildProcess Process => process ?? throw new InvalidOperationException("The service is stopped.");

    /// <summary>Starts the service and waits until it is subscribed.</summary>
    public static async Task<RunningTwin> StartAsync(string? brokerUrl = null, string? influxUrl = null, string configuration = "{}")
    {
        var twin = new RunningTwin(brokerUrl, influxUrl, configuration);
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

    /// <summary>Takes effect at the next start.</summary>
    public void Configure(string configuration) => File.WriteAllText(ConfigFile, configuration);

    /// <summary>Starts the process without waiting for it.</summary>
    /// <param name="wrapper">A program and its arguments, which are followed by the service's command line.</param>
    public ChildProcess Launch(params string[] wrapper)
    {
        string[] line = [.. wrapper, Program, .. arguments];
        process?.Dispose();
        return process = new ChildProcess(line[0], line[1..]);
    }

    public async Task ResumeAsync(params string[] wrapper)
    {
        await Loopback.ListeningAsync(port, Launch(wrapper));
        await Eventually.PassesAsync(async () => Assert.True(await StatusOfAsync("/readyz") == HttpStatusCode.OK, Process.Error));
    }

    /// <summary>Stops the service in good order.</summary>
    public async Task StopAsync()
    {
        Process.Signal("TERM");
        await Process.FinishAsync();
        Assert.True(Process.ExitCode == 0, Process.Error);
    }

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

    public void Dispose()
    {
        process?.Dispose();
        Http.Dispose();
        folder.Dispose();
    }
}
