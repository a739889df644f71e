using Twin.Core.Alerts;
using Twin.Core.Days;
using Twin.Core.Numerics;
using Twin.Core.Telemetry;

namespace Twin.Core.Analyses.Temperatures;

/// <summary>One channel on a turbine's page.</summary>
/// <param name="Days">Has the columns of <see cref="ComponentTrack.Fields"/>.</param>
internal sealed record ComponentChart(string Name, Series Days);

/// <summary>Draws channels over time, with a point for each day, or for several where there are many.</summary>
internal static class HeatPictures
{
    // An alert's pictures begin so many judged days before its onset, and end so many days after it has cleared.
    private const int DaysBefore = 60;
    private const int DaysAfter = 14;
    private const int MostLines = 4;

    public static List<ComponentChart> ChartOf(List<ComponentTrack> tracks, DayRange range) =>
        tracks.ConvertAll(track => new ComponentChart(track.Name, SeriesOf(track, range)));

    public static IReadOnlyList<Picture> Of(List<ComponentTrack> tracks, Alert alert)
    {
        if (tracks.Find(track => track.Name == alert.Component) is not { Count: > 0 } own)
        {
            return [];
        }

        var onsetDay = EventTime.Day(alert.OnsetMs);
        var before = own.JudgedIn(0, onsetDay).TakeLast(DaysBefore).Select(index => own[index].Day);
        var lastDay = Math.Min(
            own[own.Count - 1].Day,
            alert.ClearedMs is { } clearedMs ? EventTime.Day(clearedMs) + DaysAfter : int.MaxValue
        );
        var range = new DayRange(before.FirstOrDefault(onsetDay), lastDay);
        var series = SeriesOf(own, range);
        var columns = series.Columns;
        double[] times = [.. columns["excess_c"].Select((_, step) => (double)series.StartMs + (step * series.StepMs))];
        var name = Part.Words(own.Name);
        List<Picture> pictures =
        [
            new(
                $"The {name} against its model",
                "The model gives the temperature that is normal for the day's load and air.",
                null,
                times,
                "°C",
                [new("Measured", columns["temperature_c"]), new("Model", columns["expected_c"])]
            ),
        ];
        if (columns["against_farm_c"].Any(double.IsFinite))
        {
            double[] neighbours =
            [
                .. columns["excess_c"].Zip(columns["against_farm_c"], (excess, against) => Channels.Rounded(excess - against)),
            ];
            pictures.Add(
                new(
                    $"The {name} against the neighbours",
                    "Each turbine is set against its own model. Weather moves both lines, and a fault only one.",
                    null,
                    times,
                    "K",
                    [new("This turbine", columns["excess_c"]), new("Median of the others", neighbours)]
                )
            );
        }

        var names = tracks.ConvertAll(track => track.Name);
        var part = Part.Of(own.Name, names);
        var beside = tracks.Where(track => track != own && Part.Of(track.Name, names) == part).Prepend(own).Take(MostLines).ToList();
        if (beside.Count > 1)
        {
            pictures.Add(
                new(
                    $"The temperatures of the {part.Name}",
                    "Each is set against its model. Poor cooling raises all of them, and a bearing or a sensor only one.",
                    null,
                    times,
                    "K",
                    beside.ConvertAll(track => new PictureLine(Part.Words(track.Name), SeriesOf(track, range).Columns["excess_c"]))
                )
            );
        }

        return pictures;
    }

    private static Series SeriesOf(ComponentTrack track, DayRange range)
    {
        var stepDays = Math.Max(1, (range.Days + Picture.MostPoints - 1) / Picture.MostPoints);
        var steps = (range.Days + stepDays - 1) / stepDays;
        var sums = ComponentTrack.Fields.Select(_ => new double[steps]).ToArray();
        var counts = ComponentTrack.Fields.Select(_ => new int[steps]).ToArray();
        var values = new double[sums.Length];
        for (var index = track.IndexAtOrAfter(range.FirstDay); index < track.Count && track[index].Day <= range.LastDay; index++)
        {
            var step = (track[index].Day - range.FirstDay) / stepDays;
            track.Fill(track[index].Day, values);
            for (var field = 0; field < values.Length; field++)
            {
                sums[field][step] += double.IsNaN(values[field]) ? 0 : values[field];
                counts[field][step] += double.IsNaN(values[field]) ? 0 : 1;
            }
        }

        var columns = ComponentTrack
            .Fields.Index()
            .ToDictionary(
                field => field.Item,
                field => sums[field.Index].Zip(counts[field.Index], (sum, count) => Channels.Rounded(sum / count)).ToArray()
            );
        return new Series(EventTime.StartOfDay(range.FirstDay), stepDays * EventTime.DayMs, columns);
    }
}
