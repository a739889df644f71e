using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Twin.Core.Reports;

/// <summary>How results are written as JSON: snake_case keys, UTC times, and null for a figure that cannot be computed.</summary>
internal static class ReportJson
{
    public static JsonSerializerOptions Options { get; } =
        new()
        {
            PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
            Converters = { new FigureConverter(), new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
        };

    public static JsonSerializerOptions Indented { get; } = new(Options) { WriteIndented = true };

    /// <summary>A member of an enum as JSON spells it, for labels and fields that must match.</summary>
    public static string NameOf(Enum member) => JsonNamingPolicy.SnakeCaseLower.ConvertName(member.ToString());

    private sealed class FigureConverter : JsonConverter<double>
    {
        public override bool HandleNull => true;

        public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.TokenType == JsonTokenType.Null ? double.NaN : reader.GetDouble();

        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options)
        {
            if (!double.IsFinite(value))
            {
                writer.WriteNullValue();
                return;
            }

            // Twelve digits hide the last bits of rounding, and adding 0 turns −0 into 0.
            Span<char> text = stackalloc char[32];
            value.TryFormat(text, out var length, "G12", CultureInfo.InvariantCulture);
            writer.WriteNumberValue(double.Parse(text[..length], CultureInfo.InvariantCulture) + 0.0);
        }
    }
}
