using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Twin.Service.Mqtt;
using Twin.Service.Notifications;
using Twin.Service.Storage;
using static System.FormattableString;

namespace Twin.Service.Web;

/// <summary>What a request has done, as a sentence and as a number.</summary>
internal sealed record Outcome(string Summary, int Count);

/// <summary>Ends the problems that stand until an operator has dealt with them.</summary>
internal sealed class DeliveryRoutes(Store store, NotificationSettings notifications, SessionRecord session)
{
    public void Map(IEndpointRouteBuilder api)
    {
        api.MapPost("/notifications/resend", () => ApiRoutes.Json(Resend()))
            .Gives<Outcome>("Queue the notifications that were set aside again.");
        api.MapDelete("/problems/notifications", () => ApiRoutes.Json(Discard()))
            .Gives<Outcome>("Discard the notifications that were set aside.");
        api.MapDelete("/problems/gap", () => ApiRoutes.Json(DismissGap()))
            .Gives<Outcome>("End the problem of a lost broker session, once its period has been replayed.");
    }

    private Outcome Resend()
    {
        var count = notifications.Channels.Sum(store.Outbox.Requeue);
        return new Outcome(Invariant($"Notifications queued again: {count}."), count);
    }

    private Outcome Discard()
    {
        var count = notifications.Channels.Sum(store.Outbox.DiscardSetAside);
        return new Outcome(Invariant($"Notifications discarded: {count}."), count);
    }

    private Outcome DismissGap() =>
        session.Dismiss() is null
            ? new Outcome("No broker session was lost.", 0)
            : new Outcome("The lost broker session is no longer a problem.", 1);
}
