using System.Text.Json.Serialization;
using Twin.Core.Days;
using Twin.Core.Farm;
using Twin.Core.Sums;

namespace Twin.Core.Reports;

/// <summary>A farm's turbines added up.</summary>
/// <param name="Notes">Which turbines a total leaves out, in sentences.</param>
internal sealed record FarmReport(
    string Farm,
    int Turbines,
    EnergyReport EnergyKwh,
    Availability Availability,
    double CapacityFactor,
    double Coverage,
    Unmeasured Unmeasured,
    IReadOnlyList<string> Notes
)
{
    private const int MostNamed = 10;

    private static readonly (string Name, Func<TurbineTwin, PeriodSums, double> Figure)[] Totals =
    [
        ("energy", (_, sums) => EnergyReport.Of(sums).Actual),
        ("losses", (_, sums) => Losses.Of(sums).Total()),
        ("availability", (_, sums) => sums.Uptime.EnergyShare),
        ("capacity factor", (twin, sums) => twin.CapacityFactor(sums)),
    ];

    public required StopReport Stops { get; init; }

    /// <summary>The analyses' sections, each a key of the JSON beside the others.</summary>
    [JsonExtensionData]
    public Dictionary<string, object> Sections { get; init; } = [];

    public static FarmReport Of(FarmTwin farm)
    {
        PeriodSums all = default;
        Unmeasured unmeasured = default;
        Downtime downtime = default;
        double ratedKwh = 0,
            ratedActualKwh = 0,
            recordHours = 0,
            coveredHours = 0;
        var members = farm
            .Turbines.Where(twin => twin.Days.Count > 0)
            .Select(twin => (Twin: twin, Sums: twin.Stops.SumsIn(DayRange.All)))
            .ToList();
        foreach (var (twin, sums) in members)
        {
            all.Add(sums);
            unmeasured += farm.Gaps.Of(twin, DayRange.All);
            downtime += twin.Stops.DowntimeIn(DayRange.All, farm.Gaps.UntilMs(twin));
            recordHours += twin.SpanHours;
            coveredHours += twin.RecordSums().PowerHours;
            if (!double.IsNaN(twin.CapacityFactor(sums)))
            {
                ratedKwh += twin.RatedKwIn(sums) * sums.PowerHours;
                ratedActualKwh += sums.ActualKwh;
            }
        }

        return new FarmReport(
            farm.Name,
            members.Count,
            FarmEnergy.Of(all, farm, members.Select(member => member.Twin), DayRange.All),
            Availability.Of(all, unmeasured, downtime),
            ratedActualKwh / ratedKwh,
            Math.Min(1, coveredHours / recordHours),
            unmeasured,
            NotesOn(members)
        )
        {
            Stops = StopReport.Of(farm.Gaps, farm.Turbines, DayRange.All),
            Sections = farm.Sections(),
        };
    }

    // A total that every turbine lacks is itself unknown, and needs no note.
    private static List<string> NotesOn(List<(TurbineTwin Twin, PeriodSums Sums)> members)
    {
        var gaps = Totals.Select(total =>
            (total.Name, Lacking: members.FindAll(member => double.IsNaN(total.Figure(member.Twin, member.Sums))))
        );
        return
        [
            .. gaps.Where(gap => gap.Lacking.Count > 0 && gap.Lacking.Count < members.Count)
                .GroupBy(gap => NamesOf(gap.Lacking.ConvertAll(member => member.Twin.Id.Turbine)), gap => gap.Name)
                .Select(group => $"Unknown for {group.Key}, and left out of the farm's totals: {string.Join(", ", group)}."),
        ];
    }

    private static string NamesOf(List<string> names) =>
        string.Join(", ", names.Take(MostNamed))
        + (names.Count > MostNamed ? FormattableString.Invariant($" and {names.Count - MostNamed:#,0} more") : "");
}
