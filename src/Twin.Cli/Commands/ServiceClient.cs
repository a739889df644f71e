using System.CommandLine;
using System.Net;
using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Twin.Core;
using Twin.Core.Telemetry;
using Twin.Scada;
using Twin.Service.Configuration;
using Twin.Service.Settings;
using Twin.Service.Web;

namespace Twin.Cli.Commands;

/// <summary>
/// For the commands that ask the service on this machine to do something. They find it, and its login, in its configuration.
/// </summary>
internal sealed class ServiceClient(Command command)
{
    private readonly ServiceFlags flags = new(command, SettingUse.Http, "--port");

    /// <summary>A command with no argument, which posts to a path under /api and prints the answer.</summary>
    public static Command Posting(string name, string path, string description)
    {
        var command = new Command(name, description);
        var service = new ServiceClient(command);
        command.SetAction((parsed, cancellation) => service.SendAsync(parsed, HttpMethod.Post, path, null, cancellation));
        return command;
    }

    public static Option<bool> YesFlag() => new("--yes") { Description = "Do not ask first." };

    /// <summary>FARM/TURBINE. A name with no slash is in the given farm.</summary>
    public static TurbineId TurbineIn(string argument, string? farm) =>
        farm is null && argument.Split('/', 2) is [var named, var turbine]
            ? new TurbineId(named, turbine)
            : new TurbineId(farm ?? TurbineId.DefaultFarm, argument);

    public static string PathOf(TurbineId turbine) =>
        Names.Problem(turbine) is { } problem
            ? throw new InputException($"Name the turbine as FARM/TURBINE: {problem}.")
            : $"turbines/{Uri.EscapeDataString(turbine.Farm)}/{Uri.EscapeDataString(turbine.Turbine)}";

    /// <summary>
    /// Shows what the request would do and asks, unless the answer is given. Returns the service's answer, or null after a no.
    /// </summary>
    /// <param name="path">With a query, which may be empty.</param>
    public async Task<JsonNode?> ConfirmAndSendAsync(
        ParseResult parsed,
        bool yes,
        HttpMethod method,
        string path,
        object? body,
        CancellationToken cancellation
    )
    {
        if (!yes)
        {
            await SendAsync(parsed, method, $"{path}{(path.EndsWith('?') ? "" : "&")}preview=true", body, cancellation);
            Console.Write("Go ahead? [y/N] ");
            var answer = await Task.Run(Console.ReadLine, cancellation).WaitAsync(cancellation);
            if (answer?.Trim().ToLowerInvariant() is not ("y" or "yes"))
            {
                Console.WriteLine(answer is null ? "\nNothing was changed. In a script, pass --yes." : "Nothing was changed.");
                return null;
            }
        }

        return await SendAsync(parsed, method, path, body, cancellation);
    }

    /// <summary>Sends a request to a path under /api, and prints the summary in its answer.</summary>
    public async Task<JsonNode> SendAsync(ParseResult parsed, HttpMethod method, string path, object? body, CancellationToken cancellation)
    {
        var settings = flags.Load(parsed).Service.Http;
        var address = $"http://{ListenEndpoint.Reachable(settings.ListenAddress, settings.Port)}";
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { Timeout = Timeout.InfiniteTimeSpan };
        using var request = new HttpRequestMessage(method, $"{address}/api/{path}")
        {
            Content = new StringContent(JsonSerializer.Serialize(body), Encoding.UTF8, "application/json"),
        };
        request.Headers.Add(AccessGuard.AuthorHeader, Uri.EscapeDataString(Environment.UserName));
        if (settings.Password is not null)
        {
            request.Headers.Authorization = new AuthenticationHeaderValue(
                "Basic",
                Convert.ToBase64String(Encoding.UTF8.GetBytes($"{settings.Username}:{settings.Password}"))
            );
        }

        try
        {
            using var response = await client.SendAsync(request, cancellation);
            var answer = JsonNode.Parse(await response.Content.ReadAsStringAsync(cancellation)) as JsonObject ?? [];
            var text = string.Join(
                '\n',
                $"{answer["summary"] ?? answer["error"] ?? response.ReasonPhrase}".Split('\n').Select(SafeText.ForTerminal)
            );
            if (!response.IsSuccessStatusCode)
            {
                throw response.StatusCode is HttpStatusCode.BadRequest or HttpStatusCode.NotFound
                    ? new InputException(text)
                    : new IOException(text);
            }

            Console.WriteLine(text);
            return answer;
        }
        catch (Exception error) when (error is HttpRequestException or JsonException)
        {
            throw new IOException(
                $"No twin answers at {address} ({error.GetBaseException().Message}). "
                    + "This command needs the service running: name it with --config or --port.",
                error
            );
        }
    }
}
