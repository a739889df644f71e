using System.Text.RegularExpressions;
using Twin.Core;

namespace Twin.Scada.Files;

/// <summary>A file on disk or in an archive, which can be read more than once.</summary>
/// <param name="Name">Its path, for messages.</param>
/// <param name="Open">Gives its bytes from the start.</param>
/// <param name="Member">Its path within the folder or archive that was asked for. Empty for a file that was asked for itself.</param>
internal sealed partial record Source(string Name, Func<Stream> Open, string Member = "")
{
    /// <summary>The file's name without its endings. One that is only a date gives way to the subfolder that it is sorted into.</summary>
    public string Stem
    {
        get
        {
            var stem = Endings().Replace(Name.Split('/', Path.DirectorySeparatorChar)[^1], "");
            return DateAlone().IsMatch(stem) && Member.Split('/') is [.., var folder, _] ? Endings().Replace(folder, "") : stem;
        }
    }

    /// <summary>Runs a reading of the named file, and words the ways in which disks and archives fail for the user.</summary>
    public static T Guard<T>(string name, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is InvalidDataException or EndOfStreamException)
        {
            throw Refusal(name, $"the archive is damaged, cut short or packed in a way that is not supported ({error.Message})", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Refusal(name, $"cannot be read: {error.Message}", error);
        }
    }

    public static InputException Refusal(string name, string problem, Exception? cause = null) =>
        new(SafeText.ForTerminal($"{name}: {problem.TrimEnd('.')}."), cause);

    public byte[] Head(int bytes) => Guard(Name, () =>
        {
            using var stream = Open();
            var head = new byte[bytes];
            return head[..stream.ReadAtLeast(head, bytes, throwOnEndOfStream: false)];
        });

    public Source Child(string member, Func<Stream> open) =>
        new($"{Name.TrimEnd('/', '\\')}/{member}", open, Member.Length == 0 ? member : $"{Member}/{member}");

    [GeneratedRegex(@"(?<=.)(\.[a-z][a-z0-9]{1,5}|(\.(snappy|zstd|gz|gzip))?\.parquet(\.gzip)?)?(\.gz)*$", RegexOptions.IgnoreCase)]
    private static partial Regex Endings();

    [GeneratedRegex("^(19|20)[0-9]{2}([-_. ]?[0-9]{2}){0,2}$")]
    private static partial Regex DateAlone();
}
