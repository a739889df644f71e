using System.Diagnostics.CodeAnalysis;
using Xunit;

namespace Twin.Testing;

/// <summary>Finds what a test needs from outside. Where it is absent the test skips, or fails if TWIN_TEST_STRICT is 1.</summary>
internal static class Prerequisite
{
    /// <summary>The folder that holds Twin.sln.</summary>
    public static string RepositoryRoot { get; } = FindRoot();

    /// <summary>The full path of a file in the folder of real turbine data.</summary>
    public static string DataFile(string relativePath)
    {
        var folder = Environment.GetEnvironmentVariable("TWIN_TEST_DATA") ?? Path.Combine(RepositoryRoot, "..", "shared", "data");
        var path = Path.GetFullPath(Path.Combine(folder, relativePath));
        if (!Path.Exists(path))
        {
            Missing($"The real data file {relativePath} was not found. Set TWIN_TEST_DATA to its folder.");
        }

        return path;
    }

    /// <summary>The full path of an installed program.</summary>
    public static string Program(string name)
    {
        var path = Find(name);
        if (path is null)
        {
            Missing($"The program {name} is not installed.");
        }

        return path;
    }

    /// <summary>Null where the program is not installed.</summary>
    public static string? Find(string name)
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Append("/usr/sbin");
        return folders
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? name + ".exe" : name))
            .FirstOrDefault(File.Exists);
    }

    [DoesNotReturn]
    public static void Missing(string reason)
    {
        if (Environment.GetEnvironmentVariable("TWIN_TEST_STRICT") == "1")
        {
            Assert.Fail(reason);
        }

        Assert.Skip(reason);
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (folder is not null && !File.Exists(Path.Combine(folder.FullName, "Twin.sln")))
        {
            folder = folder.Parent;
        }

        return folder?.FullName ?? throw new InvalidOperationException("Tests must run below the folder that holds Twin.sln.");
    }
}
