using System.Globalization;
using System.Text;
using System.Text.Json;
using CsCheck;
using Twin.Core.Telemetry;
using Twin.Scada.Payloads;
using Twin.Scada.Sparkplug;
using Tag = (string Turbine, bool IsPower, int Minute, double Value, bool Good);

namespace Twin.Scada.Tests.Payloads;

/// <summary>Each form is written here from its description, independently of the parser.</summary>
public sealed class GatewayPropertyTests
{
    private static readonly Gen<Tag[]> Tags = Gen.Select(
            Gen.OneOf(["T1", "WEA 2", "a,b=c", "Süd\"3"]),
            Gen.Bool,
            Gen.Int[0, 59],
            Gen.Double[0.5, 30],
            Gen.Int[0, 5].Select(draw => draw > 0)
        )
        .Array[1, 12]
        .Select(tags => tags.DistinctBy(tag => (tag.Item1, tag.Item2, tag.Item3)).Select(tag => (Tag)tag).ToArray());

    private static readonly Gen<(int Place, int Removed, byte[] Added)> Edit = Gen.Select(
        Gen.Int[0, 9999],
        Gen.Int[0, 3],
        Gen.OneOf(Gen.Byte, Gen.OneOf("{}[]\":,\\= \n0e-"u8.ToArray())).Array[0, 3]
    );

    public static TheoryData<string> Forms => ["kepware", "pubsub", "publisher", "telegraf", "line", "thingsboard", "signal", "sparkplug"];

    [Theory]
    [MemberData(nameof(Forms))]
    public void Whatever_is_written_in_a_form_reads_back_to_the_same_values(string form) => Seeded.Check(Tags, 60, tags =>
        {
            var feed = FeedOf(form);
            foreach (var (topic, payload) in Write(form, tags))
            {
                feed.Send(topic, payload);
            }

            var read = feed.Samples.SelectMany(record =>
                new[] { Signal.WindSpeedMs, Signal.PowerKw }
                    .Where(signal => !double.IsNaN(record.Sample[signal]) || (record.Sample.Hold.Ended & signal.Bit()) != 0)
                    .Select(signal => (record.Turbine.Turbine, signal == Signal.PowerKw, record.Sample.TimeMs, record.Sample[signal]))
            );
            Assert.Empty(feed.Problems);
            Assert.Equal(tags.Select(tag => (tag.Turbine, tag.IsPower, Ms(tag), tag.Good ? tag.Value : double.NaN)).Order(), read.Order());
        });

    [Theory]
    [MemberData(nameof(Forms))]
    public void No_damage_crashes_a_parser_or_gives_a_sample_that_cannot_be(string form)
    {
        var feed = FeedOf(form);

        Seeded.Check(Gen.Select(Tags, Edit.Array[1, 3]), 2500, input =>
        {
            foreach (var (topic, payload) in Write(form, input.Item1).Take(2))
            {
                feed.Send(topic, input.Item2.Aggregate(payload, Damaged));
            }

            Assert.All(feed.Samples, record => Assert.Null(Names.Problem(record.Turbine)));
            Assert.All(feed.Samples, record =>
                Assert.InRange(record.Sample.TimeMs, Limits.EarliestTimeMs, Feed.NowMs + Limits.AheadOfClockMs)
            );
            Assert.DoesNotContain(feed.Samples, record => Signals.All.Any(signal => Math.Abs(record.Sample[signal]) > Limits.Magnitude));
            feed.Samples.Clear();
        });
        Assert.NotEmpty(feed.Problems);
    }

    [Fact]
    public void The_short_cut_for_Kepware_gives_what_any_JSON_gives()
    {
        var quick = FeedOf("kepware");
        var general = FeedOf("kepware");
        var shortCuts = 0;

        Seeded.Check(Gen.Select(Tags, Edit.Array[0, 1]), 2500, input =>
        {
            var payload = input.Item2.Aggregate(
                Write("kepware", [.. input.Item1.Select(tag => tag with { Turbine = tag.Turbine[..1] })]).Single().Payload,
                Damaged
            );
            var form = new KepwareForm(new PayloadKey(new KeyRules([], null, new JsonPaths(), isNamed: true)), new JsonPaths());
            if (form.Recognises(new Message("t", payload, Feed.NowMs), default))
            {
                shortCuts++;

                // The short cut takes no message that begins with a space.
                Assert.Equal(general.Send("t", [(byte)' ', .. payload]).Lines, quick.Send("t", payload).Lines);
                Assert.Equal(general.Problems, quick.Problems);
                general.Samples.Clear();
                quick.Samples.Clear();
            }
        });
        Assert.InRange(shortCuts, 1000, 2400);
    }

    private static byte[] Damaged(byte[] bytes, (int Place, int Removed, byte[] Added) edit)
    {
        var at = edit.Place * bytes.Length / 10_000;
        return [.. bytes[..at], .. edit.Added, .. bytes[Math.Min(bytes.Length, at + edit.Removed)..]];
    }

    private static Feed FeedOf(string form) =>
        new(
            Feed.Source(form == "signal" ? "{turbine}/{signal}" : "#", form is "kepware" or "publisher" ? "{turbine}.{signal}" : null) with
            {
                OnChange = true,
            }
        );

    private static long Ms(Tag tag) => Feed.StartMs + (tag.Minute * 60_000);

    private static string Name(Tag tag) => tag.IsPower ? "ActivePower" : "WindSpeed";

    private static object DataValue(Tag tag) =>
        new
        {
            tag.Value,
            SourceTimestamp = EventTime.ToUtc(Ms(tag)),
            StatusCode = tag.Good ? 0 : 0x8031_0000,
        };

    private static Dictionary<string, object?> One(Tag tag, object? value) => new() { [Name(tag)] = value };

    private static string TelegrafQuality(Tag tag) => tag.Good ? "OK (0x0)" : "Bad (0x80000000)";

    private static IEnumerable<(string Topic, byte[] Payload)> Write(string form, Tag[] tags)
    {
        static (string, byte[]) Json(object value, string topic = "t") => (topic, JsonSerializer.SerializeToUtf8Bytes(value));
        return form switch
        {
            "kepware" =>
            [
                Json(
                    new
                    {
                        timestamp = Feed.NowMs,
                        values = tags.Select(tag => new
                        {
                            id = $"{tag.Turbine}.{Name(tag)}",
                            v = tag.Value,
                            q = tag.Good,
                            t = Ms(tag),
                        }),
                    }
                ),
            ],
            "pubsub" =>
            [
                Json(
                    new
                    {
                        MessageType = "ua-data",
                        Messages = tags.Select(tag => new
                        {
                            DataSetWriterName = tag.Turbine,
                            Timestamp = Feed.NowMs,
                            Payload = One(tag, DataValue(tag)),
                        }),
                    }
                ),
            ],
            "publisher" => [Json(tags.Select(tag => new { NodeId = $"nsu=urn:x;s={tag.Turbine}.{Name(tag)}", Value = DataValue(tag) }))],
            "telegraf" =>
            [
                Json(
                    new
                    {
                        metrics = tags.Select(tag => new
                        {
                            fields = new Dictionary<string, object?>(One(tag, tag.Value)) { ["Quality"] = TelegrafQuality(tag) },
                            name = "opcua",
                            tags = new { turbine = tag.Turbine },
                            timestamp = Ms(tag) / 1000,
                        }),
                    }
                ),
            ],
            "line" => [("t", Encoding.UTF8.GetBytes(string.Concat(tags.Select(Line))))],
            "thingsboard" =>
            [
                Json(
                    tags.GroupBy(tag => tag.Turbine)
                        .ToDictionary(
                            device => device.Key,
                            device => device.Select(tag => new { ts = Ms(tag), values = One(tag, tag.Good ? tag.Value : null) })
                        )
                ),
            ],
            "signal" => tags.Select(tag =>
                Json(
                    new
                    {
                        value = tag.Value,
                        timestamp = Ms(tag),
                        quality = tag.Good ? 192 : 0,
                    },
                    $"{tag.Turbine}/{Name(tag)}"
                )
            ),
            _ => tags.Select((tag, index) => ($"spBv1.0/north/{(index % 2 == 0 ? "DBIRTH" : "DDATA")}/edge/{tag.Turbine}", Sparkplug(tag))),
        };
    }

    private static string Line(Tag tag) =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"opcua,turbine={string.Concat(tag.Turbine.Select(letter => letter is ' ' or ',' or '=' ? $"\\{letter}" : $"{letter}"))} "
                + $"{Name(tag)}={tag.Value:R},Quality=\"{TelegrafQuality(tag)}\" {Ms(tag)}000000\n"
        );

    private static byte[] Sparkplug(Tag tag)
    {
        var quality = new PropertySet { Keys = { "Quality" }, Values = { new PropertyValue { IntValue = tag.Good ? 192u : 500u } } };
        return new SparkplugPayload
        {
            Timestamp = Feed.NowMs,
            Metrics =
            {
                new Metric
                {
                    Name = Name(tag),
                    Timestamp = (ulong)Ms(tag),
                    DoubleValue = tag.Value,
                    Properties = quality,
                },
            },
        }.ToBytes();
    }
}
