using System.ComponentModel.DataAnnotations;
using Twin.Service.Settings;

namespace Twin.Service.Influx;

/// <summary>With no <see cref="Url"/>, the service only stores. The server's version is detected.</summary>
internal sealed record InfluxSettings : ICheckedSettings
{
    public string? Url { get; init; }

    /// <summary>The bucket in 2.x, and the database in 1.x.</summary>
    public string Bucket { get; init; } = "wind";

    public string? Org { get; init; }

    /// <summary>An API token in 2.x, and <c>user:password</c> in 1.x.</summary>
    public string? Token { get; init; }

    [Range(1.0, 600)]
    public double TimeoutSeconds { get; init; } = 30;

    /// <summary>Names the place that is written to. When it changes, everything is written again.</summary>
    public string Target => $"{Url?.TrimEnd('/')} {Bucket}";

    public IEnumerable<(string Key, string Problem)> Check()
    {
        if (
            Url is not null
            && !(
                Uri.TryCreate(Url, UriKind.Absolute, out var uri)
                && uri is { Scheme: "http" or "https", UserInfo: "", Query: "", Fragment: "" }
            )
        )
        {
            yield return (
                nameof(Url),
                "must be an address such as http://127.0.0.1:8086, with no user, password or query. Credentials go in Influx:Token."
            );
        }

        if (Token?.Any(letter => !char.IsBetween(letter, ' ', '~')) == true)
        {
            yield return (nameof(Token), "must be one line of ASCII.");
        }

        if (Bucket.Any(char.IsControl))
        {
            yield return (nameof(Bucket), "must be printable.");
        }
    }

    /// <summary>A record would print its secrets.</summary>
    public override string ToString() => nameof(InfluxSettings);
}
