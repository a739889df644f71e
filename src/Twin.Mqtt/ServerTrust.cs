using System.Net.Security;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;

namespace Twin.Mqtt;

/// <summary>Decides whether a server's certificate is good, for brokers and mail servers alike.</summary>
internal static class ServerTrust
{
    // A site's own authority seldom publishes a revocation list. A certificate that is known to be revoked still fails.
    private const X509ChainStatusFlags NoRevocationList =
        X509ChainStatusFlags.RevocationStatusUnknown | X509ChainStatusFlags.OfflineRevocation;

    /// <summary>It throws where it could return false, because the reason would then be lost.</summary>
    public static RemoteCertificateValidationCallback Check { get; } = (_, _, chain, errors) => Accepts(chain, errors);

    /// <summary>What the user of a command should check if the error comes from a failed TLS handshake, and otherwise null.</summary>
    public static string? AdviceOn(Exception error) =>
        error.GetBaseException() is AuthenticationException
            ? "Check that its certificate is for that host name, and that --ca-file holds the authority that signed it"
            : null;

    private static bool Accepts(X509Chain? chain, SslPolicyErrors errors)
    {
        if (errors.HasFlag(SslPolicyErrors.RemoteCertificateNotAvailable) || chain is null)
        {
            throw new AuthenticationException("the server gave no certificate");
        }

        var faults = chain.ChainStatus.Aggregate(X509ChainStatusFlags.NoError, (all, one) => all | one.Status);
        if (
            errors.HasFlag(SslPolicyErrors.RemoteCertificateChainErrors)
            && (faults == X509ChainStatusFlags.NoError || (faults & ~NoRevocationList) != 0)
        )
        {
            throw new AuthenticationException($"the server's certificate {Describe(faults & ~NoRevocationList)}");
        }

        if (errors.HasFlag(SslPolicyErrors.RemoteCertificateNameMismatch))
        {
            throw new AuthenticationException("the server's certificate is for another host name");
        }

        return true;
    }

    private static string Describe(X509ChainStatusFlags faults) =>
        faults switch
        {
            _ when faults.HasFlag(X509ChainStatusFlags.Revoked) => "has been revoked",
            _ when (faults & (X509ChainStatusFlags.UntrustedRoot | X509ChainStatusFlags.PartialChain)) != 0 =>
                "is not signed by a trusted authority",
            _ when faults.HasFlag(X509ChainStatusFlags.NotTimeValid) => "has expired, or is not valid yet",
            _ => $"is not valid ({faults})",
        };
}
