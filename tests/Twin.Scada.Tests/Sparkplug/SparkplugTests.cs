using Twin.Scada.Sparkplug;

namespace Twin.Scada.Tests.Sparkplug;

public sealed class SparkplugTests
{
    private readonly Feed feed = new(Feed.Source("spBv1.0/#"));
    private ulong seq;

    [Fact]
    public void Data_is_read_by_the_alias_and_type_of_its_birth()
    {
        Birth();
        Send("DDATA/edge/T1", 10, new Metric { Alias = 2, IntValue = 0xFFF4 }, new Metric { Alias = 1, FloatValue = 7.6f });

        Assert.Equal(["north/T1 0 wind_speed_ms=7 power_kw=600", "north/T1 10 wind_speed_ms=7.6 power_kw=-12"], feed.Lines);
    }

    [Fact]
    public void A_null_ends_a_value_a_transient_one_is_not_kept_and_a_historical_one_keeps_its_time()
    {
        Birth();
        Send(
            "DDATA/edge/T1",
            30,
            new Metric { Alias = 2, IsNull = true },
            new Metric
            {
                Alias = 1,
                FloatValue = 9,
                IsTransient = true,
            },
            new Metric
            {
                Alias = 1,
                FloatValue = 8,
                IsHistorical = true,
                Timestamp = Minute(5),
            }
        );

        Assert.Equal(["north/T1 30 !power_kw", "north/T1 5 wind_speed_ms=8"], feed.Lines.Skip(1));
    }

    [Theory]
    [InlineData(4ul, "north/T1 60 !all")]
    [InlineData(3ul, null)]
    public void A_nodes_death_ends_its_holds_when_it_arrives_unless_it_is_of_an_earlier_session(ulong session, string? line)
    {
        Birth();
        Send("NDEATH/edge", 0, new Metric { Name = "bdSeq", LongValue = session });

        Assert.Equal(line, feed.Lines.ElementAtOrDefault(1));
    }

    [Fact]
    public void A_new_birth_of_the_node_voids_the_old_aliases()
    {
        Birth();
        seq = 0;
        Send("NBIRTH/edge", 10);
        Send("DDATA/edge/T1", 20, new Metric { Alias = 2, IntValue = 5 });

        Assert.Single(feed.Samples);
        Assert.Contains("no birth has named them", Assert.Single(feed.Problems), StringComparison.Ordinal);
        Assert.Equal(["north/edge"], feed.Reader.Nodes.LackingBirth);
    }

    [Fact]
    public void A_gap_in_the_sequence_is_a_problem_until_the_next_birth_and_its_wrap_is_none()
    {
        Birth();
        for (var message = 0; message < 300; message++)
        {
            Send("DDATA/edge/T1", 10, new Metric { Alias = 2, IntValue = 5 });
        }

        Assert.Empty(feed.Reader.Watch.Report(Feed.NowMs).Problems);
        seq++;
        Send("DDATA/edge/T1", 20, new Metric { Alias = 2, IntValue = 6 });
        Assert.Contains("were missed", Assert.Single(feed.Reader.Watch.Report(Feed.NowMs).Problems), StringComparison.Ordinal);
        Birth();
        Assert.Empty(feed.Reader.Watch.Report(Feed.NowMs).Problems);
    }

    [Fact]
    public void A_node_with_wind_and_power_of_its_own_is_a_turbine_and_templates_are_opened()
    {
        Template Members() =>
            new()
            {
                Metrics =
                {
                    new Metric { Name = "WindSpeed", DoubleValue = 7 },
                    new Metric { Name = "ActivePower", DoubleValue = 500 },
                },
            };
        var definition = Members();
        definition.IsDefinition = true;

        Send(
            "NBIRTH/gateway",
            0,
            new Metric { Name = "Turbine", Template = definition },
            new Metric { Name = "Temperature", DoubleValue = 45 }
        );
        Send("NBIRTH/T9", 0, new Metric { Name = "Turbine", Template = Members() });

        Assert.Equal(["north/T9 0 wind_speed_ms=7 power_kw=500"], feed.Lines);
    }

    private static ulong Minute(int minute) => (ulong)(Feed.StartMs + (minute * 60_000));

    private void Birth()
    {
        seq = 0;
        Send("NBIRTH/edge", 0, new Metric { Name = "bdSeq", LongValue = 4 });
        Send(
            "DBIRTH/edge/T1",
            0,
            new Metric
            {
                Name = "WindSpeed",
                Alias = 1,
                FloatValue = 7,
            },
            new Metric
            {
                Name = "ActivePower",
                Alias = 2,
                Type = MetricType.Int16,
                IntValue = 600,
            }
        );
    }

    private void Send(string topic, int minute, params Metric[] metrics)
    {
        var payload = new SparkplugPayload { Timestamp = Minute(minute), Seq = seq++ % 256 };
        payload.Metrics.AddRange(metrics);
        feed.Send($"spBv1.0/north/{topic}", payload.ToBytes());
    }
}
