namespace Twin.Core.Telemetry;

/// <summary>A turbine's name within its farm. Names are case-sensitive text, and sort by code point.</summary>
internal readonly record struct TurbineId(string Farm, string Turbine) : IComparable<TurbineId>
{
    public const string DefaultFarm = "default";

    public int CompareTo(TurbineId other) =>
        string.CompareOrdinal(Farm, other.Farm) is var order and not 0 ? order : string.CompareOrdinal(Turbine, other.Turbine);

    public override string ToString() => $"{Farm}/{Turbine}";
}
