using System.Text;
using Twin.Scada.Files;

namespace Twin.Scada;

/// <summary>Reads a small text file whole, in any encoding that an editor saves.</summary>
internal static class TextFile
{
    public static string ReadAll(string path)
    {
        using var input = new InputPath(path);
        return ReadAll(input.File);
    }

    public static string ReadAll(Source source) => Source.Guard(source.Name, () =>
    {
        using var reader = Encodings.Open(source, Encodings.Detect(source) ?? throw Source.Refusal(source.Name, "is not a text file"));
        var text = new StringBuilder();
        var block = new char[1 << 14];
        while (reader.Read(block) is > 0 and var read)
        {
            if (text.Append(block, 0, read).Length > Limits.DocumentBytes)
            {
                throw Source.Refusal(source.Name, $"is larger than the limit of {Limits.DocumentBytes >> 20} MB for a file that is read whole");
            }
        }

        return text.ToString().Trim('\uFEFF', '\u001A');
    });
}
