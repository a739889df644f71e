namespace Twin.Scada.Paths;

/// <summary>A turbine's name that comes from more than its own file's name.</summary>
/// <param name="Turbine">The name.</param>
/// <param name="Reason">A sentence for the user, which is the same for all files that are named so.</param>
internal sealed record PathName(string Turbine, string Reason);

/// <summary>What the paths that are read together say about their turbines.</summary>
/// <param name="Count">The files that are read together, whatever they hold.</param>
/// <param name="ByFile">Lacks the files whose own names stand.</param>
internal sealed record FileNames(int Count, IReadOnlyDictionary<string, PathName> ByFile);
