using Microsoft.AspNetCore.Http;
using Twin.Service.Web;

namespace Twin.Service.Tests.Web;

public sealed class AccessGuardTests
{
    [Theory]
    [InlineData("POST", 200)]
    [InlineData("POST", 200, "Origin: http://plant.example:8080")]
    [InlineData("POST", 403, "Origin: http://other.example")]
    [InlineData("DELETE", 403, "Origin: http://plant.example:9090")]
    [InlineData("POST", 403, "Origin: null")]
    [InlineData("POST", 403, "Sec-Fetch-Site: cross-site")]
    [InlineData("POST", 200, "Origin: https://proxy.example", "Twin-Console: 1")]
    [InlineData("GET", 200, "Origin: http://other.example")]
    public async Task Only_programs_and_the_own_pages_can_change_anything(string method, int status, params string[] headers)
    {
        var context = new DefaultHttpContext
        {
            Request =
            {
                Method = method,
                Path = "/api/anything",
                Host = new HostString("plant.example:8080"),
            },
        };
        context.Request.Headers.Authorization = $"Basic {Convert.ToBase64String("a:b"u8)}";
        foreach (var header in headers.Select(line => line.Split(": ")))
        {
            context.Request.Headers[header[0]] = header[1];
        }

        await new AccessGuard(new HttpSettings { Username = "a", Password = "b" }).InvokeAsync(context, _ => Task.CompletedTask);

        Assert.Equal(status, context.Response.StatusCode);
    }
}
