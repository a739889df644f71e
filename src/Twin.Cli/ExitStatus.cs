namespace Twin.Cli;

internal static class ExitStatus
{
    public const int Success = 0;
    public const int Failure = 1;

    /// <summary>Wrong usage, or input that cannot be used.</summary>
    public const int BadInput = 2;
}
