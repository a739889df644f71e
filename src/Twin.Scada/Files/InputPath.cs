using System.IO.Compression;

namespace Twin.Scada.Files;

/// <summary>What the first bytes of an unpacked file show it to be.</summary>
internal enum FileKind
{
    /// <summary>Text, or something that is not known.</summary>
    Other,
    Workbook,
    Parquet,
}

/// <summary>What a user names on the command line: a file, an archive, a folder, or - for standard input.</summary>
internal sealed class InputPath : IDisposable
{
    private const string StandardInput = "-";

    // Links to folders are not followed, as they can form a loop.
    private static readonly EnumerationOptions FolderOptions = new() { IgnoreInaccessible = false };

    private readonly string path;
    private readonly TempCopy? piped;

    public InputPath(string path)
    {
        this.path = path;
        Name = path == StandardInput ? "stdin" : path;
        if (path != StandardInput && !Path.Exists(path))
        {
            throw Source.Refusal(path, "no such file or folder");
        }

        // Some questions, such as whether the day or the month is first, take a pass of their own.
        piped = Directory.Exists(path) ? null : Source.Guard(Name, () =>
            {
                using var stream = path == StandardInput ? Console.OpenStandardInput() : OpenFile(path);
                return path != StandardInput && stream.CanSeek
                    ? null
                    : new TempCopy(new UnpackBudget(Name, int.MaxValue).Meter(() => stream)());
            });
    }

    /// <param name="source">It can seek unless its kind is <see cref="FileKind.Other"/>.</param>
    /// <param name="kind">What it is.</param>
    /// <param name="budget">For a format that unpacks further.</param>
    public delegate void Visit(Source source, FileKind kind, UnpackBudget budget);

    public string Name { get; }

    /// <summary>The one file that was named, as it is.</summary>
    public Source File =>
        Directory.Exists(path)
            ? throw Source.Refusal(Name, "is a folder, where a file is needed")
            : new(Name, piped is null ? () => OpenFile(path) : piped.Open);

    /// <summary>Whether a path is a folder or a file with content, which unlike a pipe can be opened twice.</summary>
    public static bool IsOnDisk(string path)
    {
        if (path == StandardInput || !System.IO.File.Exists(path))
        {
            return path != StandardInput && Directory.Exists(path);
        }

        var file = new FileInfo(path);
        return (file.ResolveLinkTarget(returnFinalTarget: true) ?? file) is FileInfo { Exists: true, Length: > 0 };
    }

    /// <summary>Visits each file in the order of its name, unpacked. A source is good only during its visit.</summary>
    public void Walk(Visit visit)
    {
        if (Directory.Exists(path))
        {
            WalkFolder(new DirectoryInfo(path), new Source(Name, () => Stream.Null), visit);
        }
        else
        {
            WalkFile(File, visit);
        }
    }

    public void Dispose() => piped?.Dispose();

    // Excel and loggers keep their files open for writing.
    private static FileStream OpenFile(string path) =>
        new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0, FileOptions.SequentialScan);

    /// <summary>Hidden files, Excel's lock files, and what macOS adds to a zip.</summary>
    private static bool IsClutter(string name) => name is ['.', not '.', ..] or ['~', '$', ..] or "__MACOSX";

    private static void WalkFolder(DirectoryInfo folder, Source parent, Visit visit)
    {
        var entries = Source.Guard(parent.Name, () => folder.GetFileSystemInfos("*", FolderOptions));
        foreach (var entry in entries.Where(entry => !IsClutter(entry.Name)).OrderBy(entry => entry.Name, StringComparer.Ordinal))
        {
            var source = parent.Child(entry.Name, () => OpenFile(entry.FullName));
            if (entry is DirectoryInfo { LinkTarget: null } subfolder)
            {
                WalkFolder(subfolder, source, visit);
            }
            else if (entry is FileInfo { Length: > 0 })
            {
                // A pipe or a device has no length, and opening one could wait for ever.
                WalkFile(source, visit);
            }
        }
    }

    private static void WalkFile(Source file, Visit visit)
    {
        using var stream = Source.Guard(file.Name, file.Open);
        Unpack(file, new UnpackBudget(file.Name, stream.CanSeek ? stream.Length : 0), depth: 0, visit);
    }

    private static void Unpack(Source source, UnpackBudget budget, int depth, Visit visit)
    {
        if (depth > Limits.ArchiveDepth)
        {
            throw Source.Refusal(source.Name, $"archives are nested deeper than the limit of {Limits.ArchiveDepth}");
        }

        var head = source.Head(4);
        if (head is [0x1F, 0x8B, ..])
        {
            Unpack(
                source with
                {
                    Open = budget.Meter(() => new GZipStream(source.Open(), CompressionMode.Decompress)),
                },
                budget,
                depth + 1,
                visit
            );
        }
        else if (head is [(byte)'P', (byte)'K', 3, 4] or [0xD0, 0xCF, 0x11, 0xE0] || IsParquet(source, head))
        {
            // These kinds are read from an index, which needs a stream that can seek.
            using var stream = Source.Guard(source.Name, source.Open);
            using var copy = stream.CanSeek ? null : Source.Guard(source.Name, () => new TempCopy(stream));
            var seekable = copy is null ? source : source with { Open = copy.Open };
            if (head[1] == 'K')
            {
                UnpackZip(seekable, budget, depth, visit);
            }
            else
            {
                visit(seekable, head[0] == 'P' ? FileKind.Parquet : FileKind.Workbook, budget);
            }
        }
        else
        {
            visit(source, FileKind.Other, budget);
        }
    }

    // A header of text may begin with the same letters, and has no control codes behind them.
    private static bool IsParquet(Source source, ReadOnlySpan<byte> head) =>
        (head.SequenceEqual("PAR1"u8) || head.SequenceEqual("PARE"u8))
        && source.Head(1024).Any(one => one is < (byte)'\t' or (> (byte)'\r' and < 0x1A));

    private static void UnpackZip(Source source, UnpackBudget budget, int depth, Visit visit)
    {
        using var stream = source.Open();
        using var zip = Source.Guard(source.Name, () => new ZipArchive(stream));
        var entries = Source.Guard(source.Name, () => zip.Entries);

        // The library gives no more of an entry than the size that the index declares.
        foreach (var entry in entries)
        {
            budget.Charge(entry.Length);
        }

        if (entries.Any(entry => entry.FullName is "xl/workbook.xml" or "xl/workbook.bin"))
        {
            visit(source, FileKind.Workbook, budget);
            return;
        }

        foreach (
            var entry in entries
                .Where(entry => entry.Length > 0 && !entry.FullName.Split('/', '\\').Any(IsClutter))
                .OrderBy(entry => entry.FullName, StringComparer.Ordinal)
        )
        {
            var member = source.Child(entry.FullName.Replace('\\', '/'), entry.Open);
            Unpack(
                entry.IsEncrypted ? throw Source.Refusal(member.Name, "needs a password. Unpack it first") : member,
                budget,
                depth + 1,
                visit
            );
        }
    }
}
