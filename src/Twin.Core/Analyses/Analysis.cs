using Twin.Core.Alerts;
using Twin.Core.Days;
using Twin.Core.Sums;

namespace Twin.Core.Analyses;

/// <summary>
/// One question that is asked of a farm's days. An instance serves one farm, and may keep what it has worked out. Its
/// results must depend only on the days and the settings, however often it has been asked before.
/// </summary>
internal abstract class Analysis
{
    /// <summary>Names it in problems, and is the key of its <see cref="Chart"/> on a turbine's page.</summary>
    public abstract string Name { get; }

    /// <summary>The rules that it can raise. <c>Alerts:Disabled</c> accepts these.</summary>
    public virtual IReadOnlyList<string> Rules => [];

    /// <summary>The keys of <see cref="Finding.Daily"/>. Each becomes a field of <c>turbine_daily</c> in InfluxDB.</summary>
    public virtual IReadOnlyList<string> DailyFields => [];

    /// <summary>Whether a finding rests on that turbine's finished days alone, so that it stands while those do.</summary>
    public virtual bool StandsAlone => false;

    /// <summary>By key, what is added to the farm's JSON, as of the last <see cref="Compare"/>.</summary>
    public virtual IReadOnlyDictionary<string, object> FarmSections => Finding.None.Sections;

    /// <summary>Looks at all turbines together, before each is judged.</summary>
    public virtual void Compare(IReadOnlyList<TurbineTwin> farm) { }

    /// <summary>
    /// Where the last <see cref="Compare"/> found the turbine's anemometer off. Those days are assessed anew before any turbine is
    /// judged, so no comparison may rest on their losses.
    /// </summary>
    public virtual IEnumerable<WindLevel> WindLevelsOf(TurbineTwin twin) => [];

    /// <summary>Called when a finished day of the farm has changed, for several turbines at once.</summary>
    /// <param name="earlier">The turbine's alerts from the analyses before this one.</param>
    public virtual Finding Judge(TurbineTwin twin, IReadOnlyList<Alert> earlier) => Finding.None;

    /// <summary>Stands in until the turbine has been judged, and where judging it fails. Its figures are unknown.</summary>
    public virtual Finding Unknown(TurbineTwin twin) => Finding.None;

    /// <summary>Alerts that cannot wait for the end of the day. Called after every interval, so it must be quick.</summary>
    public virtual IEnumerable<Alert> Follow(TurbineTwin twin) => [];

    /// <summary>
    /// Alerts that it has followed to their end, and that <see cref="Follow"/> leaves out. The list is the same object until they change.
    /// </summary>
    public virtual IReadOnlyList<Alert> Settled(TurbineTwin twin) => Finding.None.Alerts;

    /// <summary>The runs of curtailment in the range, each with what it takes to have held the turbine down.</summary>
    public virtual IEnumerable<(CurtailedRun Run, CurtailmentKind Kind)> Curtailments(TurbineTwin twin, DayRange range) => [];

    /// <summary>What its page script draws beyond the report, or null.</summary>
    public virtual object? Chart(TurbineTwin twin, DayRange range) => null;

    /// <summary>The evidence for one of its own alerts, worked out when somebody asks. Each holds at most a few hundred points.</summary>
    public virtual IReadOnlyList<Picture> Pictures(TurbineTwin twin, Alert alert) => [];
}

/// <summary>What one analysis says of one turbine.</summary>
internal sealed record Finding
{
    public static Finding None { get; } = new();

    public IReadOnlyList<Alert> Alerts { get; init; } = [];

    /// <summary>By field, the value on a day since 1970, or NaN where it is unknown.</summary>
    public IReadOnlyDictionary<string, Func<int, double>> Daily { get; init; } = new Dictionary<string, Func<int, double>>();

    /// <summary>By key, what is added to the turbine's JSON.</summary>
    public IReadOnlyDictionary<string, object> Sections { get; init; } = new Dictionary<string, object>();

    /// <summary>The daily figures of each component temperature.</summary>
    public IReadOnlyList<Temperatures.ComponentTrack> Components { get; init; } = [];

    /// <summary>Sentences for the turbine's notes.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];
}
