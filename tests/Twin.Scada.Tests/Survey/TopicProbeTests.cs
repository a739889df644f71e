using System.Text;
using Twin.Scada.Payloads;
using Twin.Scada.Sources;
using Twin.Scada.Survey;
using Twin.Scada.Topics;

namespace Twin.Scada.Tests.Survey;

public sealed class TopicProbeTests
{
    [Theory]
    [InlineData("7.5", "WindSpeed", true)]
    [InlineData("{'name':'ws','value':7.5}", "WindSpeed", true)]
    [InlineData("{'power_kw':500}", "power_kw", false)]
    public void Each_message_of_a_topic_is_read_once(string payload, string tag, bool isOneSignal)
    {
        var (probe, reads) = Probe(Enumerable.Repeat(payload, 10));

        Assert.Equal(10, reads);
        Assert.Equal([tag], probe.Tags);
        Assert.Equal(isOneSignal, probe.IsOneSignal);
    }

    [Fact]
    public void Tags_that_bring_several_names_are_not_named_by_their_topic()
    {
        var (probe, reads) = Probe(["{'name':'a','value':1}", "{'name':'b','value':2}", "{'name':'c','value':3}", "offline"]);

        Assert.Equal(["a", "b", "c"], probe.Tags);
        Assert.False(probe.IsOneSignal);
        Assert.Equal("JSON tags", probe.Form);

        // Only the two that showed it are read again.
        Assert.Equal(4 + 2, reads);
    }

    private static (TopicProbe Probe, int Reads) Probe(IEnumerable<string> payloads)
    {
        const string topic = "plant/T1/WindSpeed";
        var root = new PayloadKey(new KeyRules([], null, new JsonPaths(), isNamed: false));
        var counter = new Counter();
        var probe = new TopicProbe(topic);
        probe.Messages.AddRange(payloads.Select(text => new Message(topic, Encoding.UTF8.GetBytes(text.Replace('\'', '"')), Feed.NowMs)));
        probe.Read([counter, .. SourceReader.FormsFor(root, new JsonPaths(), SourceMemory.Blank())], root);
        return (probe, counter.Messages);
    }

    /// <summary>Is asked first about every message, and takes none.</summary>
    private sealed class Counter : IPayloadForm
    {
        public int Messages { get; private set; }

        public bool Recognises(in Message message, NameParts topic)
        {
            Messages++;
            return false;
        }

        public string Read(in Message message, NameParts topic, IEntrySink sink) => throw new NotSupportedException();
    }
}
