using Twin.EndToEnd.Tests.Service;

namespace Twin.EndToEnd.Tests.ConsolePages;

/// <summary>
/// Ten days of May 2015 for turbines whose figures can be worked out by hand. The curve is 100 kW per m/s, and the wind
/// goes round 5, 6, 7, 8, 9, 10 m/s each hour, so a running turbine makes 750 kWh an hour and 18 MWh a day.
/// </summary>
internal static class SmallFarm
{
    public const int Days = 10;
    public const int StoppedHours = 6;

    public const string Curve = """ "RatedKw": 2000, "CutInMs": 3, "Curve": { "Polynomial": [0, 100] } """;
    public const string Unpriced = $$"""{ "Defaults": { {{Curve}} } }""";
    public const string Priced = $$"""{ "Defaults": { {{Curve}}, "Money": { "Currency": "EUR", "PricePerMwh": 100 } } }""";

    public static readonly DateTimeOffset Start = new(2015, 5, 1, 0, 0, 0, TimeSpan.Zero);

    /// <param name="stopped">Whether the turbine stands still for the last <see cref="StoppedHours"/>.</param>
    public static IEnumerable<(DateTimeOffset Time, double WindMs, double PowerKw)> Samples(bool stopped) =>
        Enumerable
            .Range(0, Days * 144)
            .Select(slot =>
                (
                    Start.AddMinutes(10 * slot),
                    5.0 + (slot % 6),
                    stopped && slot >= (Days * 144) - (StoppedHours * 6) ? 0 : 100.0 * (5 + (slot % 6))
                )
            );

    public static Task SendAsync(RunningTwin twin, string farm, string turbine, bool stopped) =>
        SendAsync(twin, farm, turbine, Samples(stopped));

    public static Task SendAsync(
        RunningTwin twin,
        string farm,
        string turbine,
        IEnumerable<(DateTimeOffset Time, double WindMs, double PowerKw)> samples
    ) =>
        Publisher.SendAsync(
            twin.BrokerUrl,
            Scada.Topics.TopicTemplate.TryParse(Scada.Topics.TopicTemplate.Default, out var template, out _)
                ? template.Format(new(farm, turbine))
                : "",
            $"[{string.Join(',', samples.Select(sample => Publisher.Sample(sample.Time, sample.WindMs, sample.PowerKw)))}]"
        );

    /// <summary>Sends north/A, which runs, and north/B, which has stopped.</summary>
    public static async Task FillAsync(RunningTwin twin)
    {
        await SendAsync(twin, "north", "A", stopped: false);
        await SendAsync(twin, "north", "B", stopped: true);
        await Eventually.PassesAsync(async () => Assert.NotEmpty((await twin.GetAsync("/api/alerts?open=true")).AsArray()));
    }

    /// <summary>A service that has been filled so.</summary>
    public static async Task<RunningTwin> StartAsync(string configuration = Priced)
    {
        var twin = await HostedTwin.StartAsync(configuration: configuration);
        try
        {
            await FillAsync(twin);
            return twin;
        }
        catch
        {
            twin.Dispose();
            throw;
        }
    }

    public static string Address(this RunningTwin twin) => twin.Http.BaseAddress!.ToString();
}
