using System.ComponentModel.DataAnnotations;
using System.Net;
using Twin.Service.Settings;

namespace Twin.Service.Web;

internal sealed record HttpSettings : ICheckedSettings
{
    public string ListenAddress { get; init; } = "127.0.0.1";

    /// <summary>0 takes any free port.</summary>
    [Range(0, 65_535)]
    public int Port { get; init; } = 8080;

    public string? Username { get; init; }

    public string? Password { get; init; }

    /// <summary>A second login that can change nothing, for wall screens and guests.</summary>
    public string? ReadOnlyUsername { get; init; }

    public string? ReadOnlyPassword { get; init; }

    public IEnumerable<(string Key, string Problem)> Check()
    {
        if (ListenEndpoint.Parse(ListenAddress) is not { } address)
        {
            yield return (nameof(ListenAddress), ListenEndpoint.NotAnAddress);
        }
        else if (Username is null != Password is null)
        {
            yield return (Username is null ? nameof(Username) : nameof(Password), "is missing: Username and Password go together.");
        }
        else if (!IPAddress.IsLoopback(address) && Password is null)
        {
            yield return (nameof(ListenAddress), "is beyond loopback, so it needs Http:Username and Http:Password.");
        }

        if (ReadOnlyUsername is null != ReadOnlyPassword is null)
        {
            yield return (
                ReadOnlyUsername is null ? nameof(ReadOnlyUsername) : nameof(ReadOnlyPassword),
                "is missing: ReadOnlyUsername and ReadOnlyPassword go together."
            );
        }
        else if (ReadOnlyPassword is not null && (Password is null || Password == ReadOnlyPassword))
        {
            yield return (nameof(ReadOnlyPassword), "protects nothing unless Http:Password is set to another password.");
        }
    }

    /// <summary>A record would print its secrets.</summary>
    public override string ToString() => nameof(HttpSettings);
}
