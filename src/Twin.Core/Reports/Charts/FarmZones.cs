using Twin.Core.Farm;

namespace Twin.Core.Reports.Charts;

/// <summary>The time zone of each farm by its name, in which the pages write its times.</summary>
internal static class FarmZones
{
    public static Dictionary<string, string> Of(IEnumerable<FarmTwin> farms) =>
        farms.SelectMany(farm => farm.Turbines.Take(1)).ToDictionary(twin => twin.Id.Farm, twin => twin.Calendar.Name);
}
