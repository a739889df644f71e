using System.Net;
using System.Text.Json.Nodes;

namespace Twin.EndToEnd.Tests.Record;

internal static class Requests
{
    /// <summary>
    /// Sends a request that must get this status, and returns the answer. In the body, single quotes stand for double ones.
    /// </summary>
    public static async Task<JsonNode> SendAsync(
        this RunningTwin twin,
        string method,
        string path,
        string body = "",
        HttpStatusCode expected = HttpStatusCode.OK
    )
    {
        using var request = new HttpRequestMessage(new HttpMethod(method), path) { Content = new StringContent(body.Replace('\'', '"')) };
        using var response = await twin.Http.SendAsync(request);
        var answer = await response.Content.ReadAsStringAsync();
        Assert.True(response.StatusCode == expected, $"{method} {path} gave {response.StatusCode}: {answer}");
        return JsonNode.Parse(answer)!;
    }

    /// <summary>The reason for which a request is refused as bad input.</summary>
    public static async Task<string> RefusalAsync(this RunningTwin twin, string method, string path, string body = "") =>
        (string)(await twin.SendAsync(method, path, body, HttpStatusCode.BadRequest))["error"]!;
}
