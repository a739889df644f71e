using Twin.Testing;

namespace Twin.Benchmarks.Speed;

/// <summary>The programs that are timed. Each is published from the repository once a run, unless a variable names one.</summary>
internal static class Builds
{
    private const string FirstReleaseCommit = "7bf8c69";

    private static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "builds");
    private static readonly Lazy<Task<string>> LazyCurrent = new(async () =>
        Named("TWIN_BENCHMARK_PROGRAM") ?? await PublishAsync(await RootAsync(), "current")
    );
    private static readonly Lazy<Task<string>> LazyBaseline = new(async () =>
        Named("TWIN_BENCHMARK_BASELINE") ?? await PublishAsync(await ExportAsync(), "baseline")
    );

    /// <summary>The working tree as users get it, which is compiled ahead of time.</summary>
    public static Task<string> Current => LazyCurrent.Value;

    /// <summary>The first release.</summary>
    public static Task<string> Baseline => LazyBaseline.Value;

    private static string? Named(string variable)
    {
        var path = Environment.GetEnvironmentVariable(variable);
        if (string.IsNullOrEmpty(path))
        {
            return null;
        }

        return File.Exists(path)
            ? Path.GetFullPath(path)
            : throw new FileNotFoundException($"{variable} must name a twin program, and there is no file {path}.");
    }

    private static async Task<string> RootAsync() =>
        (await Workload.RunAsync("git", "-C", AppContext.BaseDirectory, "rev-parse", "--show-toplevel")).Trim();

    private static async Task<string> ExportAsync()
    {
        var sources = Directory.CreateDirectory(Path.Combine(Folder, FirstReleaseCommit)).FullName;
        var archive = $"{sources}.tar";
        await Workload.RunAsync("git", "-C", await RootAsync(), "archive", "--output", archive, FirstReleaseCommit);
        await System.Formats.Tar.TarFile.ExtractToDirectoryAsync(archive, sources, overwriteFiles: true);
        return sources;
    }

    // A build server would outlive the command, and hold its output open.
    private static async Task<string> PublishAsync(string sources, string name)
    {
        Console.Error.WriteLine($"    publishing the {name} build");
        var output = Path.Combine(Folder, name);
        await Workload.RunAsync(
            "dotnet",
            "publish",
            Path.Combine(sources, "src", "Twin.Cli"),
            "--output",
            output,
            "--disable-build-servers"
        );
        return Path.Combine(output, "twin");
    }
}
