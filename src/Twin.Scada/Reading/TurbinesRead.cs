using Twin.Core.Telemetry;
using Twin.Scada.Files;
using Twin.Scada.Layouts;
using Twin.Scada.Logs;
using Twin.Scada.Options;
using Twin.Scada.Times;

namespace Twin.Scada.Reading;

/// <summary>One turbine while its rows of one table are read.</summary>
internal sealed class TurbineRows(TurbineId id, string? problem, bool isWanted)
{
    public TurbineId Id { get; } = id;

    /// <summary>Why its name is refused, or null.</summary>
    public string? Problem { get; } = problem;

    public bool IsWanted { get; } = isWanted;

    public RepeatedHour? RepeatedHour { get; set; }

    public long PreviousWallMs { get; set; }

    /// <summary>Null until a share of it is read.</summary>
    public double? RatedKw { get; set; }
}

/// <summary>The turbines under one path, with --farm and --turbine applied.</summary>
internal sealed class TurbinesRead(string path, ReadOptions options, KnownTurbines? forLogs = null)
{
    private readonly NameChoice farms = new("farm", options.Farm);
    private readonly NameChoice turbines = new("turbine", options.Turbine);
    private readonly HashSet<TurbineId> known = [];

    public bool IsSettled => farms.IsSettled && turbines.IsSettled;

    /// <summary>Learns the names in a table, as far as the flags need them.</summary>
    public void Survey(Layout layout)
    {
        foreach (var group in layout.TurbineColumn < 0 ? layout.Groups : [])
        {
            if ((group.Turbine ?? layout.Preamble.Turbine) is { } name)
            {
                turbines.Observe(name);
            }
            else
            {
                turbines.ObserveFileName(layout.Stem);
            }
        }

        using var rows = layout.Head.OpenData();
        while (((layout.FarmColumn >= 0 && !farms.IsSettled) || (layout.TurbineColumn >= 0 && !turbines.IsSettled)) && rows.Next())
        {
            if (layout.Head.Problem(rows) is null && Tables.Cell.IsValue(rows[layout.Time.Columns[0]]))
            {
                farms.Observe(layout.FarmColumn < 0 ? default : SafeText.FromCsv(rows[layout.FarmColumn]));
                turbines.Observe(layout.TurbineColumn < 0 ? default : SafeText.FromCsv(rows[layout.TurbineColumn]));
            }
        }
    }

    public void CheckFlags()
    {
        farms.Check(path);
        turbines.Check(path);
    }

    /// <param name="farm">Empty where the input names none.</param>
    /// <param name="turbine">The name in the input.</param>
    public TurbineRows Add(string farm, string turbine)
    {
        farm = Names.Normalize(farm);
        var farmName = farms.Apply(farm.Length > 0 ? farm : TurbineId.DefaultFarm, isStated: farm.Length > 0);
        var turbineName = turbines.Apply(Names.Normalize(turbine), isStated: true);
        if (farmName is null || turbineName is null)
        {
            forLogs?.Add(Names.Normalize(turbine), null);
            return new TurbineRows(default, null, isWanted: false);
        }

        var id = new TurbineId(farmName, turbineName);
        var problem = Names.Problem(id);
        if (problem is null && known.Add(id) && known.Count > Limits.Turbines)
        {
            throw Source.Refusal(
                path,
                $"has more than the limit of {Limits.Turbines} turbines. "
                    + "If the wrong column was taken for their names, use --map turbine=COLUMN"
            );
        }

        forLogs?.Add(Names.Normalize(turbine), id);
        return new TurbineRows(id, problem, isWanted: true);
    }
}
