using Twin.Mqtt;
using Twin.Scada.Topics;

namespace Twin.Simulator;

/// <param name="Broker">Must have passed <see cref="BrokerAccess.Validate"/>.</param>
internal sealed record PublisherOptions(BrokerAccess Broker, TopicTemplate Topic)
{
    public IOutgoingForm Form { get; init; } = new OwnForm(Topic);

    /// <summary>Where it is set, only changes are published.</summary>
    public ChangeFilter? Changes { get; init; }

    /// <summary>The size of the largest message. By default it is one that any broker takes.</summary>
    public int? MessageBytes { get; init; }

    /// <summary>Long enough for a broker that was started a moment ago, and short enough to show a wrong address soon.</summary>
    public TimeSpan StartPatience { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>How long the first message is sent again while nobody is subscribed, as to a service that is still starting.</summary>
    public TimeSpan SubscriberPatience { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>How long one message may go unacknowledged, over all attempts. It covers the restart of a broker or a service.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromMinutes(2);

    /// <summary>Is told of outages and of messages that nobody receives.</summary>
    public Action<string> Warn { get; init; } = _ => { };
}
