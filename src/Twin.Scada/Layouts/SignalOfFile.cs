using Twin.Core.Telemetry;
using Twin.Scada.Columns;
using Twin.Scada.Options;
using Twin.Scada.Paths;
using Twin.Scada.Tables;
using Twin.Scada.Tags;
using Twin.Scada.Values;
using Twin.Scada.Vocabulary;

namespace Twin.Scada.Layouts;

/// <summary>
/// Reads a table of one signal that only its sheet, file or folder names: "power.csv" with a column "value", or with one for each
/// turbine.
/// </summary>
internal static class SignalOfFile
{
    /// <summary>Empty where the names give no signal, or no column can hold it.</summary>
    /// <param name="table">The table.</param>
    /// <param name="head">Its top.</param>
    /// <param name="taken">The columns of the time and the names.</param>
    /// <param name="options">A signal that the map switches off is not read.</param>
    /// <param name="warnings">Gets what was assumed.</param>
    public static List<ColumnGroup> Groups(Table table, TableHead head, IEnumerable<int> taken, ReadOptions options, List<string> warnings)
    {
        var meaning = Named(table);
        var channel =
            meaning is null && options.NeedsPower
                ? Titles(table).Select(title => title.Channel).FirstOrDefault(found => found is not null)
                : null;
        if (meaning is null ? channel is null : options.Maps((Signal)meaning.Role))
        {
            return [];
        }

        ColumnGroup Group(string? turbine, int column)
        {
            var name = head.Names[column];
            if (meaning is not null)
            {
                return new ColumnGroup(
                    turbine,
                    [new SignalColumn((Signal)meaning.Role, column, Unit.Ending(name, meaning.Role) ?? meaning.Unit, name)]
                );
            }

            var unit = Unit.Ending(name, Signal.TemperatureC.AsRole()) ?? channel!.Unit ?? ChannelColumns.UnitShown(head, column);
            return new ColumnGroup(turbine, []) { Channels = [new ChannelColumn(channel!.Channel, column, unit, name)] };
        }

        var value = TagColumns.ValueIn(head);
        var ofTurbines = Enumerable.Range(0, head.Names.Count).Except(taken).Where(column => IsTurbine(head, column));
        List<ColumnGroup> groups =
            value >= 0 ? [Group(null, value)] : [.. ofTurbines.Select(column => Group(Bare(head.Names[column]), column))];
        if (groups.Count > 0)
        {
            var key = meaning is null ? Channels.KeyOf(channel!.Channel) : ((Signal)meaning.Role).Name();
            warnings.Add(
                $"no column names a signal, so the values are read as {key}, which the name of the file, its folder or its sheet gives."
            );
        }

        return groups;
    }

    /// <summary>The signal that the names give, or null.</summary>
    public static Meaning? Named(Table table) => Titles(table).Select(title => title.Signal).FirstOrDefault(found => found is not null);

    private static IEnumerable<PathPart> Titles(Table table) =>
        new[] { table.Sheet, table.Stem, table.Folder }.OfType<string>().Select(PathPart.Of);

    private static string Bare(string name) => name.Split('[', '(')[0].Trim();

    private static bool IsTurbine(TableHead head, int column) =>
        Bare(head.Names[column]) is var name
        && (Labels.IsShort(name) || ColumnName.IsTurbineLabel(name))
        && head.Values(column).Take(20).All(cell => NumberText.IsNumber(cell));
}
