using System.Text;

namespace Twin.Scada.Files;

/// <summary>Reads a small text file whole, in any encoding that an editor saves.</summary>
internal static class TextFile
{
    public static string ReadAll(string path)
    {
        using var input = new InputPath(path);
        return ReadAll(input.File, Encodings.Detect(input.File) ?? throw Source.Refusal(input.Name, "is not a text file"));
    }

    public static string ReadAll(Source source, Encoding encoding) => Source.Guard(source.Name, () =>
        {
            using var reader = Encodings.Open(source, encoding);
            var text = new StringBuilder();
            var block = new char[1 << 14];
            while (reader.Read(block) is > 0 and var read)
            {
                if (text.Append(block, 0, read).Length > Limits.DocumentBytes)
                {
                    throw Source.Refusal(
                        source.Name,
                        $"is larger than the limit of {Limits.DocumentBytes >> 20} MB for a file that is read whole"
                    );
                }
            }

            return text.ToString().Trim('\uFEFF', '\u001A');
        });
}
