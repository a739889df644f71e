using Twin.Core.Telemetry;

namespace Twin.Core.Alerts;

/// <summary>A chart of an alert's evidence. The console and the HTML report draw every one in the same way.</summary>
/// <param name="Caption">A sentence that says how to read it.</param>
/// <param name="XUnit">What runs along the bottom, such as "Wind, m/s". Null for time, in milliseconds since 1970.</param>
/// <param name="Unit">That of the lines.</param>
internal sealed record Picture(string Title, string Caption, string? XUnit, double[] X, string Unit, IReadOnlyList<PictureLine> Lines)
{
    public const int MostPoints = 300;

    /// <summary>A picture of single intervals shows two days of them, which is within that.</summary>
    public const int Slots = 2 * EventTime.SlotsPerDay;
}

/// <param name="Values">One for each of <see cref="Picture.X"/>, or NaN where it is unknown.</param>
internal sealed record PictureLine(string Name, double[] Values);
