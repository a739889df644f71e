using System.Globalization;
using Microsoft.AspNetCore.Http;
using Twin.Core;
using Twin.Core.Days;
using Twin.Core.Telemetry;

namespace Twin.Service.Web;

/// <summary>The parameters of the console's data routes. Each takes a range of dates, which are those of each turbine's site.</summary>
internal sealed class ConsoleQuery : ApiQuery
{
    private const int UsualDays = 30;
    private const int MostDays = 36_500;
    private const int LastYear = 2999;

    private static readonly string[] RangeNames = ["days", "from", "to"];

    private readonly DayRange? dates;
    private readonly int days;

    /// <param name="names">The route's parameters beside those of the range.</param>
    public ConsoleQuery(IQueryCollection query, params string[] names)
        : base(query, [.. RangeNames, .. names])
    {
        days = Text("days") == "all" ? int.MaxValue : Number("days", UsualDays, MostDays, ", or all");
        if ((Text("from") ?? Text("to")) is not null)
        {
            InputGuard.Require(Text("days") is null, "Give either days, or from and to.");
            dates = new DayRange(Day("from"), Day("to"));
            InputGuard.Require(dates.Value.Days > 0, "The range ends before it begins: from must not be later than to.");
        }
    }

    /// <summary>A number of days ends with the newest data, since history may be years old.</summary>
    public DayRange RangeOf(Coverage coverage) => dates ?? coverage.Dates.Last(days);

    private int Day(string name) =>
        DateTime.TryParseExact(Required(name), "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
        && date >= DateTime.UnixEpoch
        && date.Year <= LastYear
            ? EventTime.Day(EventTime.FromUtc(date))
            : throw new InputException(
                FormattableString.Invariant($"{name} must be a date such as 2024-05-31, in the years 1970 to {LastYear}.")
            );
}
