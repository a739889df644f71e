namespace Twin.Scada.Sources;

/// <summary>What a source has carried since the service started.</summary>
/// <param name="Forms">Those that its messages came in.</param>
/// <param name="MessagesPerS">Over the last minute.</param>
/// <param name="Rejected">Messages of which nothing could be used.</param>
/// <param name="BadValues">Values that were left out for their quality.</param>
/// <param name="TagsIgnored">The first of those that are no signal, or that lost to a likelier tag.</param>
internal sealed record SourceReport(
    string Name,
    string Topic,
    bool OnChange,
    IReadOnlyList<string> Forms,
    DateTime? LastMessage,
    long Messages,
    double MessagesPerS,
    long Rejected,
    long Values,
    long BadValues,
    int Turbines,
    IReadOnlyList<TakenTag> TagsTaken,
    IReadOnlyList<string> TagsIgnored,
    IReadOnlyList<string> Problems
);

/// <param name="Tag">Without its farm and turbine.</param>
internal sealed record TakenTag(string Tag, string Signal);
