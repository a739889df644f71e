namespace Twin.Testing;

/// <summary>The real <c>twin</c> program, as the build of the tests has published it.</summary>
internal static class TwinProgram
{
    public static string Path { get; } =
        System.IO.Path.Combine(Prerequisite.RepositoryRoot, "artifacts", "published", OperatingSystem.IsWindows() ? "twin.exe" : "twin");

    public static ChildProcess Start(params string[] arguments) => new(Path, arguments);

    /// <summary>Runs a command to its end.</summary>
    public static async Task<TwinResult> RunAsync(params string[] arguments)
    {
        using var process = Start(arguments);
        await process.FinishAsync();
        return new TwinResult(process.ExitCode, process.Output, process.Error);
    }
}

internal sealed record TwinResult(int ExitCode, string Output, string Error)
{
    /// <summary>The standard output of a command that must have succeeded.</summary>
    public string Succeeded() =>
        ExitCode == 0 ? Output : throw new InvalidOperationException($"twin ended with status {ExitCode}: {Error}");
}
