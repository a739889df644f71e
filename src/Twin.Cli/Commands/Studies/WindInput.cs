using Twin.Core;
using Twin.Core.Resource;
using Twin.Core.Telemetry;
using Twin.Scada;
using Twin.Scada.Files;
using Twin.Scada.Options;
using Twin.Scada.Reading;
using Twin.Scada.Times;

namespace Twin.Cli.Commands.Studies;

/// <summary>
/// Picks the wind that <c>twin resource</c> reports from what a file holds: one height, a second for the shear, and a year.
/// </summary>
internal sealed class WindInput(InputPath input, ReadOptions given, int? year)
{
    /// <summary>Between heights that are closer than this ratio, an anemometer's error of 1 % outweighs much of the shear.</summary>
    private const double UsefulHeightRatio = 1.5;

    private static readonly string WindKey = Signal.WindSpeedMs.Name();

    private readonly ReadOptions options = given with { NeedsPower = false };
    private readonly Zone clock = Zone.Find(given.TimeZone ?? "") ?? Zone.Utc;
    private readonly List<string> notes = [];

    /// <summary>What was passed over or pooled.</summary>
    public IReadOnlyList<string> Notes => notes;

    /// <param name="heightM">Picks among the columns whose names give a height, or is that of a column whose name gives none.</param>
    public MeasuredWind Read(double? heightM)
    {
        var columns = ScadaReader.WindColumns(input, options);
        InputGuard.Require(
            columns.Count > 0,
            $"{SafeText.ForTerminal(input.Name)} has no wind speed. Name its column with --map {WindKey}=COLUMN."
        );
        var column = Choose(columns, heightM);
        var series = new WindSeries();
        ScadaReader.Read(input, column == columns[0] ? options : With(column), series, Console.Error.WriteLine);

        var inYear = series.Moments.Where(moment => IsInYear(moment.TimeMs));
        var measured = inYear.Where(moment => !double.IsNaN(moment.SpeedMs));
        WindReading[] readings =
        [
            .. measured.Select(moment => new WindReading(OnClock(moment.TimeMs), moment.SpeedMs, moment.DirectionDeg)),
        ];
        if (readings.Length == 0)
        {
            throw new InputException(WhyEmpty(series, column));
        }

        string[] turbines = [.. measured.Select(moment => moment.Turbine).Distinct().Order().Select(id => id.Turbine)];
        Note(series.Rejected > 0, $"Rows that could not be read: {series.Rejected:N0}. The first is {series.FirstRejection}.");
        Note(
            inYear.Count() > readings.Length,
            $"Rows left out for a missing or impossible wind speed: {inYear.Count() - readings.Length:N0}."
        );
        Note(
            turbines.Length > 1,
            $"The wind of {turbines.Length} turbines is pooled: {SafeText.QuoteSome(turbines)}. Pick one with --only."
        );

        var name =
            Path.GetFileNameWithoutExtension(Path.TrimEndingDirectorySeparator(input.Name))
            + (options.Turbine is { } only ? $", {only}" : "");
        var reported = column with { HeightM = heightM ?? column.HeightM };
        return new(name, reported.HeightM, readings, Shear(reported, series));
    }

    /// <summary>Names that differ only in their numbers belong to one mast or lidar, whose sensors agree best.</summary>
    private static string Instrument(WindColumn column) => string.Concat(column.Name.Where(char.IsLetter));

    private WindColumn Choose(IReadOnlyList<WindColumn> columns, double? heightM)
    {
        var heights = columns.Select(column => column.HeightM).OfType<double>().Distinct().Order().Select(height => $"{height} m");
        return heightM is null || options.Map.ContainsKey(WindKey)
            ? columns[0]
            : columns.FirstOrDefault(column => column.HeightM == heightM)
                ?? columns.FirstOrDefault(column => column.HeightM is null)
                ?? throw new InputException(
                    $"--height is where the wind was measured, and {SafeText.ForTerminal(input.Name)} has wind "
                        + $"only at {string.Join(", ", heights)}. A hub's height goes in --turbine {TurbineArgument.Form}."
                );
    }

    private HeightPair? Shear(WindColumn reported, WindSeries series)
    {
        var withHeight = EveryColumn().Where(column => column.HeightM > 0).ToList();
        var first = withHeight.Find(column => column.Name == reported.Name) is null ? withHeight.MaxBy(column => column.HeightM) : reported;
        if (first is not { HeightM: { } heightM })
        {
            return null;
        }

        double Ratio(WindColumn column) => Math.Exp(Math.Abs(Math.Log(column.HeightM!.Value / heightM)));
        var seconds = withHeight
            .Where(column => column.HeightM != heightM && column.Name != first.Name)
            .OrderByDescending(column => Math.Min(Ratio(column), UsefulHeightRatio))
            .ThenByDescending(column => Instrument(column) == Instrument(first))
            .ThenBy(Ratio);
        var own = new Lazy<WindSeries>(() => first == reported ? series : ReadQuietly(first));

        HeightPair? PairWith(WindColumn second) =>
            HeightPair.Of(
                heightM,
                second.HeightM!.Value,
                ReadQuietly(second)
                    .Moments.Where(moment => IsInYear(moment.TimeMs))
                    .Select(moment => (own.Value.SpeedMs(moment.Turbine, moment.TimeMs), moment.SpeedMs))
            );

        return seconds.Select(PairWith).FirstOrDefault(pair => pair is not null);
    }

    /// <summary>A map picks the wind to report, and the other heights still give the shear.</summary>
    private IReadOnlyList<WindColumn> EveryColumn()
    {
        try
        {
            return ScadaReader.WindColumns(
                input,
                options with
                {
                    Map = options.Map.Where(entry => !WindKey.Equals(entry.Key, StringComparison.OrdinalIgnoreCase)).ToDictionary(),
                }
            );
        }
        catch (InputException)
        {
            // Only the map makes this file readable, so it has no other height to offer.
            return [];
        }
    }

    private WindSeries ReadQuietly(WindColumn column)
    {
        var series = new WindSeries();
        try
        {
            ScadaReader.Read(input, With(column), series, _ => { });
        }
        catch (InputException unreadable)
        {
            notes.Add($"{SafeText.Quote(column.Name)} is not used for the roughness. {unreadable.Message}");
        }

        return series;
    }

    private ReadOptions With(WindColumn column) =>
        options with
        {
            Map = new Dictionary<string, string>(options.Map, StringComparer.OrdinalIgnoreCase) { [WindKey] = column.Name },
        };

    private string WhyEmpty(WindSeries series, WindColumn column)
    {
        long[] timesMs = [.. series.Moments.Where(moment => !double.IsNaN(moment.SpeedMs)).Select(moment => moment.TimeMs)];
        return timesMs.Length > 0
            ? $"There is no wind in {year}: "
                + $"the file has it only from {OnClock(timesMs.Min()):yyyy-MM-dd} to {OnClock(timesMs.Max()):yyyy-MM-dd}."
            : $"{SafeText.Quote(column.Name)} holds no wind speed from 0 to {WindStatistics.HighestSpeedMs} m/s: "
                + "every value is missing or impossible.";
    }

    private bool IsInYear(long timeMs) => year is null || OnClock(timeMs).Year == year;

    // The offset is that of a moment some hours off, which errs only on the night when clocks change.
    private DateTime OnClock(long utcMs) => EventTime.ToUtc(utcMs + (utcMs - clock.ToUtc(utcMs).FirstMs));

    private void Note(bool applies, string note) => notes.AddRange(applies ? [note] : []);
}
