namespace Twin.Core.Compare;

/// <summary>One figure of a farm, with a row for each turbine and a column for each day. It holds only what is known.</summary>
internal sealed class FarmTable<TTurbine>
    where TTurbine : notnull
{
    private readonly Dictionary<TTurbine, List<DayValue>> rows;
    private readonly Dictionary<int, Peers> columns;

    /// <param name="figure">A turbine's days, in order.</param>
    /// <param name="tooFarApart">See <see cref="Peers"/>.</param>
    public FarmTable(IEnumerable<TTurbine> farm, Func<TTurbine, IEnumerable<DayValue>> figure, double tooFarApart = double.PositiveInfinity)
    {
        rows = farm.ToDictionary(turbine => turbine, turbine => figure(turbine).With(day => day.Value));
        columns = rows
            .Values.SelectMany(row => row)
            .GroupBy(day => day.Day, day => day.Value)
            .ToDictionary(column => column.Key, column => new Peers(column, tooFarApart));
    }

    /// <summary>What the others show on the day of one of a turbine's own values. There are none beside an unknown value.</summary>
    public PeerView PeersOf(DayValue own) =>
        double.IsFinite(own.Value) ? columns[own.Day].For(own.Value) : new PeerView(0, double.NaN, double.NaN);

    /// <summary>A turbine's figure less the median of the others', on the days that have both.</summary>
    public List<DayValue> AgainstPeers(TTurbine turbine) => rows[turbine].With(day => day.Value - PeersOf(day).Others);
}
