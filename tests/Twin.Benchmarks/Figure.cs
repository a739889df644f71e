using static System.FormattableString;

namespace Twin.Benchmarks;

/// <summary>One measured figure, and the limits that it should keep, if it has any.</summary>
internal sealed record Figure(string Name, double Value, double? AtLeast = null, double? AtMost = null)
{
    public bool Missed => (AtLeast is not null && !(Value >= AtLeast)) || (AtMost is not null && !(Value <= AtMost));

    public override string ToString()
    {
        var target = (AtLeast, AtMost) switch
        {
            (null, null) => "",
            (null, _) => Invariant($"at most {AtMost:#,0.###}"),
            (_, null) => Invariant($"at least {AtLeast:#,0.###}"),
            _ => Invariant($"{AtLeast:#,0.###} to {AtMost:#,0.###}"),
        };
        return Invariant($"{Name, -88} {Value, 10:#,0.###}  {target}{(Missed ? "  MISSED" : "")}").TrimEnd();
    }
}
