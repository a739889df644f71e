using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using Twin.Core.Days;
using Twin.Core.Directions;
using Twin.Core.Stops;
using Twin.Core.Sums;
using Twin.Core.Telemetry;
using Twin.Core.Thermal;
using Twin.Core.Troubles;
using Twin.Scada.Times;

namespace Twin.Service.Storage;

/// <summary>
/// What the engine has computed, kept so that a restart need not compute it again. It is written as it lies in memory
/// and read back only by the same build: any other computes it anew from the intervals. So it is no part of the store's
/// format, and a corrected method corrects the past without anyone having to remember to say so.
/// </summary>
internal static class DerivedCodec
{
    private static readonly JsonSerializerOptions Json = new()
    {
        IncludeFields = true,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        Converters = { new CalendarConverter() },
    };

    public static string Build { get; } =
        $"{typeof(TurbineTwin).Module.ModuleVersionId:N}-{typeof(DerivedCodec).Module.ModuleVersionId:N}-"
        + $"{RuntimeInformation.ProcessArchitecture}";

    public static string ToJson<T>(T value) => JsonSerializer.Serialize(value, Json);

    public static T FromJson<T>(string json) =>
        JsonSerializer.Deserialize<T>(json, Json) ?? throw new JsonException("The stored value is null.");

    public static byte[] Write(DaySummary day)
    {
        var to = new ArrayBufferWriter<byte>(2048);
        Put(to, day.Received);
        Put(to, day.Sums);
        Put(to, day.Spread);
        Put(to, day.Symptoms);
        Put(to, day.Headings);
        Put(to, day.Loads);
        Put(to, day.Offset);
        Put(to, day.WindExcess);
        Put(to, day.Carry);
        Put(to, day.Latest);
        PutAll<Observation>(to, day.Standstills);
        PutAll<CurtailedRun>(to, day.Curtailed);
        PutAll<DayPart>(to, day.Parts);
        PutHeat(to, day.Heat);
        to.Write(MemoryMarshal.AsBytes(day.Events.AsSpan()));
        return to.WrittenSpan.ToArray();
    }

    /// <param name="names">The channels' names so far, so that a turbine's days share them.</param>
    public static DaySummary ReadDay(int day, ReadOnlySpan<byte> from, HashSet<string> names) =>
        new(day)
        {
            Received = Take<DayReceived>(ref from),
            Sums = Take<PeriodSums>(ref from),
            Spread = Take<Distributions>(ref from),
            Symptoms = Take<Symptoms>(ref from),
            Headings = Take<Headings>(ref from),
            Loads = Take<HourlyLoads>(ref from),
            Offset = Take<DirectionOffset>(ref from),
            WindExcess = Take<float>(ref from),
            Carry = Take<DayCarry>(ref from),
            Latest = Take<LatestInterval>(ref from),
            Standstills = TakeAll<Observation>(ref from),
            Curtailed = TakeAll<CurtailedRun>(ref from),
            Parts = TakeAll<DayPart>(ref from),
            Heat = TakeHeat(ref from, names),
            Events = MemoryMarshal.Cast<byte, TroubleEvent>(from).ToArray(),
        };

    private static void PutHeat(ArrayBufferWriter<byte> to, HeatDay? heat)
    {
        Put(to, (byte)(heat?.Channels.Length ?? 0));
        if (heat is null)
        {
            return;
        }

        Put(to, heat.Setting);
        TermSums? before = null;
        foreach (var (name, terms, figures) in heat.Channels)
        {
            PutAll(to, name.AsSpan());
            Put(to, figures);
            Put(to, terms == before);
            if (terms != before)
            {
                Put(to, terms.Products);
                Put(to, terms.Loaded);
            }

            before = terms;
        }
    }

    private static HeatDay? TakeHeat(ref ReadOnlySpan<byte> from, HashSet<string> names)
    {
        if (Take<byte>(ref from) is not (> 0 and var count))
        {
            return null;
        }

        var heat = new HeatDay(Take<HeatSetting>(ref from), new ChannelDay[count]);
        for (var i = 0; i < count; i++)
        {
            var name = new string(TakeAll<char>(ref from));
            var figures = Take<ChannelFigures>(ref from);
            var terms = Take<bool>(ref from)
                ? heat.Channels[i - 1].Terms
                : new TermSums { Products = Take<TermProducts>(ref from), Loaded = Take<ThermalTerms>(ref from) };
            heat.Channels[i] = new ChannelDay(names.Add(name) || !names.TryGetValue(name, out var known) ? name : known, terms, figures);
        }

        return heat;
    }

    private static void PutAll<T>(ArrayBufferWriter<byte> to, ReadOnlySpan<T> values)
        where T : unmanaged
    {
        Put(to, (short)values.Length);
        to.Write(MemoryMarshal.AsBytes(values));
    }

    private static T[] TakeAll<T>(ref ReadOnlySpan<byte> from)
        where T : unmanaged
    {
        var length = Take<short>(ref from) * Unsafe.SizeOf<T>();
        var values = MemoryMarshal.Cast<byte, T>(from[..length]).ToArray();
        from = from[length..];
        return values;
    }

    private static void Put<T>(ArrayBufferWriter<byte> to, in T value)
        where T : unmanaged => to.Write(MemoryMarshal.AsBytes(new ReadOnlySpan<T>(in value)));

    private static T Take<T>(ref ReadOnlySpan<byte> from)
        where T : unmanaged
    {
        var value = MemoryMarshal.Read<T>(from);
        from = from[Unsafe.SizeOf<T>()..];
        return value;
    }

    private sealed class CalendarConverter : JsonConverter<SiteCalendar>
    {
        public override SiteCalendar Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            Zone.Find(reader.GetString()!)?.ToCalendar()
            ?? throw new JsonException($"This machine does not know the stored SiteTimeZone, {reader.GetString()}.");

        public override void Write(Utf8JsonWriter writer, SiteCalendar value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.Name);
    }
}
