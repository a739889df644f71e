using Twin.Core.Telemetry;
using Twin.Scada.Files;
using Twin.Scada.Layouts;
using Twin.Scada.Options;
using Twin.Scada.Paths;

namespace Twin.Scada.Reading;

/// <summary>
/// Names the turbines of files that are read together and name none within. Files of one name in several folders are
/// their folders' turbines, and files that differ in the signals that they hold are one turbine. The paths propose, and
/// the files' columns confirm.
/// </summary>
internal sealed class FileNameSearch
{
    private const string ByFolder =
        "its folder names the turbine, as other folders hold files of the same name. To join them all, use --turbine.";
    private const string BySignals = "it is joined with the files beside it that hold other signals of the same turbine.";
    private const string ByPartition = "its folder states the turbine.";

    private readonly Dictionary<string, PathName> names = [];
    private readonly Dictionary<string, HashSet<Signal>> signals = [];

    /// <summary>For the paths of one command. Standard input and pipes can be read only once, and keep their own names.</summary>
    public static FileNames Of(IReadOnlyCollection<string> paths, ReadOptions options)
    {
        var inputs = paths.Where(InputPath.IsOnDisk).Select(path => new InputPath(path)).ToList();
        try
        {
            return Of(inputs, options, paths.Count - inputs.Count);
        }
        finally
        {
            inputs.ForEach(input => input.Dispose());
        }
    }

    public static FileNames Of(InputPath input, ReadOptions options) => Of([input], options, pipes: 0);

    private static FileNames Of(List<InputPath> inputs, ReadOptions options, int pipes)
    {
        var parts = new Dictionary<string, PathPart>();
        PathPart Read(string name) => parts.GetValueOrDefault(name) ?? (parts[name] = PathPart.Of(name));
        var places = new List<FilePlace>();
        inputs.ForEach(input => input.Walk((source, _, _) => places.Add(FilePlace.Of(input, source, Read))));

        var search = new FileNameSearch();
        var found = new FileNames(places.Count + pipes, search.names);
        foreach (var place in places.Where(place => place.Partition is not null))
        {
            search.names[place.File] = new PathName(place.Partition!, ByPartition);
        }

        places.RemoveAll(place => place.Partition is not null);
        if (AreAnyAlike(places))
        {
            inputs.ForEach(input => LayoutSearch.Walk(input, options with { Files = found }, search.Survey));
            places.RemoveAll(place => !search.signals.ContainsKey(place.File));
            search.NameByFolder(places);
            search.JoinSignals(places.FindAll(place => !search.names.ContainsKey(place.File)));
        }

        return found;
    }

    /// <summary>Spares most folders the look into their files. Names that differ only in their digits hold the same signals.</summary>
    private static bool AreAnyAlike(List<FilePlace> places) =>
        places.GroupBy(place => place.Own.Key).Any(alike => alike.DistinctBy(place => place.Where).Count() > 1)
        || places.GroupBy(place => (place.Where, place.Subject)).Any(alike => alike.DistinctBy(place => place.Letters).Count() > 1);

    /// <summary>
    /// Of the folders that the files do not all share, the one that is most like a turbine's name, and the innermost of equals.
    /// </summary>
    private static PathPart? NamingFolder(FilePlace place, int sharedFolders) =>
        place.Folders.Skip(sharedFolders).Reverse().MaxBy(folder => folder.TurbineScore);

    private static int SharedFolders(List<FilePlace> alike) =>
        alike.Min(place => place.Folders.Zip(alike[0].Folders).TakeWhile(pair => pair.First.Key == pair.Second.Key).Count());

    private void Survey(Layout layout)
    {
        if (layout.IsNamedByFile)
        {
            signals.TryAdd(layout.Table.File, []);
            signals[layout.Table.File].UnionWith(layout.Groups[0].Columns.Select(column => column.Signal));
        }
    }

    private void NameByFolder(List<FilePlace> places)
    {
        // A folder with the power of "Alpha" and of "Beta" is a farm's.
        var farms = places
            .Where(place => place.Own.Key.Length > 0 && signals[place.File].Contains(Signal.PowerKw))
            .GroupBy(place => place.Where)
            .Where(together => together.DistinctBy(place => place.Own.Key).Count() > 1)
            .Select(together => together.Key)
            .ToHashSet();
        foreach (var alike in places.GroupBy(place => place.Own.Key).Select(group => group.ToList()))
        {
            var shared = SharedFolders(alike);
            var named = alike
                .Select(place => (Place: place, Folder: NamingFolder(place, shared)))
                .Where(one => one.Folder is not null)
                .ToList();
            var isRepeated = named
                .GroupBy(one => (one.Place.Letters, HasOnlyChannels: signals[one.Place.File].Count == 0))
                .Any(same => same.DistinctBy(one => one.Folder!.Key).Count() > 1);
            if (!isRepeated)
            {
                continue;
            }

            foreach (var (place, folder) in named)
            {
                if (folder!.IsLabel || (folder.TurbineScore >= place.Own.TurbineScore && !farms.Contains(place.Where)))
                {
                    names[place.File] = new PathName(folder.Key, ByFolder);
                }
            }
        }
    }

    private void JoinSignals(List<FilePlace> places)
    {
        foreach (var alike in places.GroupBy(place => (place.Where, place.Subject)))
        {
            // Two winds or two powers would overwrite each other.
            var kinds = alike.Select(place => signals[place.File]).Distinct(HashSet<Signal>.CreateSetComparer()).ToList();
            var areApart =
                kinds.Count(kind => kind.Contains(Signal.PowerKw)) <= 1 && kinds.Count(kind => kind.Contains(Signal.WindSpeedMs)) <= 1;
            if (kinds.Count < 2 || !areApart || alike.DistinctBy(place => place.Stem).Count() < 2)
            {
                continue;
            }

            var turbine = alike.Key.Subject.Length > 0 ? alike.Key.Subject : alike.First().Folders.LastOrDefault()?.Key;
            foreach (var place in alike)
            {
                names[place.File] = new PathName(turbine ?? alike.First().Stem, BySignals);
            }
        }
    }
}
