using System.Globalization;
using System.IO.Compression;
using System.Security;
using System.Text;

namespace Twin.Scada.Tests;

/// <summary>Makes archives and workbooks.</summary>
internal static class Packing
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relationships = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    public static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    public static byte[] Gzip(byte[] content)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(content);
        }

        return packed.ToArray();
    }

    public static byte[] Zip(params (string Name, byte[] Content)[] entries)
    {
        var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in entries)
            {
                using var stream = zip.CreateEntry(name).Open();
                stream.Write(content);
            }
        }

        return packed.ToArray();
    }

    /// <summary>Cells are text, numbers or dates.</summary>
    public static byte[] Workbook(params (string Name, object[][] Rows)[] sheets) =>
        WorkbookOfXml([
            .. sheets.Select(sheet =>
                (sheet.Name, string.Concat(sheet.Rows.Select(row => $"<row>{string.Concat(row.Select(Cell))}</row>")))
            ),
        ]);

    public static byte[] WorkbookOfXml(params (string Name, string Rows)[] sheets)
    {
        var list = sheets.Select((sheet, index) => $"<sheet name='{sheet.Name}' sheetId='{index + 1}' r:id='s{index}'/>");
        var links = sheets
            .Select((_, index) => $"<Relationship Id='s{index}' Type='{Relationships}/worksheet' Target='worksheets/s{index}.xml'/>")
            .Append($"<Relationship Id='styles' Type='{Relationships}/styles' Target='styles.xml'/>");
        return Zip([
            (
                "xl/workbook.xml",
                Utf8($"<workbook xmlns='{Main}' xmlns:r='{Relationships}'><sheets>{string.Concat(list)}</sheets></workbook>")
            ),
            (
                "xl/_rels/workbook.xml.rels",
                Utf8(
                    $"<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                        + $"{string.Concat(links)}</Relationships>"
                )
            ),
            (
                "xl/styles.xml",
                Utf8(
                    $"<styleSheet xmlns='{Main}'><cellXfs><xf numFmtId='0'/><xf "
                        + "numFmtId='22' applyNumberFormat='1'/></cellXfs></styleSheet>"
                )
            ),
            .. sheets.Select(
                (sheet, index) =>
                    ($"xl/worksheets/s{index}.xml", Utf8($"<worksheet xmlns='{Main}'><sheetData>{sheet.Rows}</sheetData></worksheet>"))
            ),
        ]);
    }

    private static string Cell(object value) =>
        value switch
        {
            string text => $"<c t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is></c>",
            DateTime time => string.Create(CultureInfo.InvariantCulture, $"<c s='1'><v>{time.ToOADate()}</v></c>"),
            _ => string.Create(CultureInfo.InvariantCulture, $"<c><v>{value}</v></c>"),
        };
}
