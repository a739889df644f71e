namespace Twin.Core.Telemetry;

/// <summary>
/// What a sample that was sent on change says beyond its values. The default is that of an ordinary sample, whose values
/// do not hold. The numbers of <see cref="Pack"/> are part of the store's format.
/// </summary>
/// <param name="SilenceMinutes">
/// Its values hold until the next of their signal, unless the turbine sends nothing for longer than this.
/// </param>
/// <param name="Ended">A bit for each signal that has no value from here on, as after a bad quality.</param>
/// <param name="Outage">The link to the turbine ended here, and with it every earlier value.</param>
/// <param name="Plain">A bit for each value that an ordinary sample with the same stamp gave.</param>
internal readonly record struct Hold(int SilenceMinutes, int Ended = 0, bool Outage = false, int Plain = 0)
{
    public const int UsualSilenceMinutes = 60;

    /// <summary>A hold never ends by silence within one slot, and never passes over a whole day with no sample.</summary>
    public const int LeastSilenceMinutes = 10;
    public const int MostSilenceMinutes = 1440;

    private const int OutageBit = 11;
    private const int EndedBit = 12;
    private const int PlainBit = 28;
    private const int SignalBits = 0xFFFF;

    public bool OnChange => SilenceMinutes > 0;

    public long SilenceMs => SilenceMinutes * EventTime.MinuteMs;

    public static Hold Unpack(long bits) =>
        new(
            (int)(bits & ((1 << OutageBit) - 1)),
            (int)(bits >> EndedBit) & SignalBits,
            (bits & (1 << OutageBit)) != 0,
            (int)(bits >> PlainBit) & SignalBits
        );

    public long Pack() => SilenceMinutes + (Outage ? 1L << OutageBit : 0) + ((long)Ended << EndedBit) + ((long)Plain << PlainBit);
}
