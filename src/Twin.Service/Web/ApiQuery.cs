using System.Globalization;
using Microsoft.AspNetCore.Http;
using Twin.Core;
using Twin.Core.Telemetry;
using Twin.Scada;
using Twin.Scada.Times;

namespace Twin.Service.Web;

/// <summary>Marks a route that was released ignoring parameters that it does not know. Programs may send such, as against caches.</summary>
internal sealed class IgnoresOtherParameters;

/// <summary>
/// A request's parameters. One that is unknown, repeated or unusable throws <see cref="InputException"/>, so that a slip
/// never widens what a request reaches.
/// </summary>
internal class ApiQuery
{
    private readonly IQueryCollection query;

    public ApiQuery(IQueryCollection query, params string[] known)
    {
        this.query = query;
        foreach (var (name, values) in query)
        {
            InputGuard.Require(
                known.Contains(name),
                $"There is no parameter {SafeText.Quote(name)}. "
                    + $"{(known.Length == 0 ? "This route has none" : $"The parameters are {string.Join(", ", known)}")}."
            );
            InputGuard.Require(values.Count == 1, $"{name} is given more than once.");
        }
    }

    /// <summary>The query of a route that has declared its parameters.</summary>
    public static ApiQuery Of(HttpRequest request)
    {
        var metadata = request.HttpContext.GetEndpoint()!.Metadata;
        var declared = metadata.GetOrderedMetadata<QueryParameter>().Select(parameter => parameter.Name);
        return new ApiQuery(request.Query, [.. metadata.GetMetadata<IgnoresOtherParameters>() is null ? declared : request.Query.Keys]);
    }

    public string? Text(string name) => query[name];

    public string Required(string name) => Text(name) ?? throw new InputException($"{name} is missing.");

    public int Number(string name, int usual, int most, string alternative = "", int least = 1) =>
        Text(name) is not { } text ? usual
        : int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) && number >= least && number <= most ? number
        : throw new InputException(FormattableString.Invariant($"{name} must be a whole number from {least} to {most}{alternative}."));

    public bool Flag(string name) =>
        Text(name) is { } text && (bool.TryParse(text, out var flag) ? flag : throw new InputException($"{name} must be true or false."));

    /// <summary>Null where it is not given.</summary>
    public bool? Choice(string name) => Text(name) is null ? null : Flag(name);

    /// <summary>The times of from and until.</summary>
    public GivenTimes Times() => new(StampOf("from"), StampOf("until"));

    private Stamp? StampOf(string name) =>
        Text(name) is not { } text ? null
        : StampFormat.Unknown.TryRead(text, serials: false, out var stamp)
        && stamp.Ms >= 0
        && stamp.Ms <= EventTime.FromUtc(DateTime.MaxValue)
            ? stamp
        : throw new InputException($"{name} must be a date or a time, such as 2024-05-31 or 2024-05-31T14:00Z.");
}

/// <summary>A request's range. A date, or a time with no offset, is on the clocks of whichever site it is applied to.</summary>
internal sealed class GivenTimes
{
    private const string OutOfOrder = "until must be later than from.";

    private readonly Stamp? from;
    private readonly Stamp? until;

    public GivenTimes(Stamp? from, Stamp? until)
    {
        InputGuard.Require(from?.IsUtc != until?.IsUtc || !(until?.Ms <= from?.Ms), OutOfOrder);
        this.from = from;
        this.until = until;
    }

    public TimeRange At(SiteCalendar site)
    {
        long? TimeMs(Stamp? stamp) => stamp is { IsUtc: false } wall ? site.FromWall(wall.Ms) : stamp?.Ms;
        var range = new TimeRange(TimeMs(from), TimeMs(until));
        InputGuard.Require(!(range.UntilMs <= range.FromMs), OutOfOrder);
        return range;
    }
}
