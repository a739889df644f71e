using Twin.Core.Telemetry;

namespace Twin.Scada.Times;

/// <summary>Builds times from their parts, refusing those that no calendar or clock shows.</summary>
internal static class Calendar
{
    /// <summary>Two-digit years below this are in this century.</summary>
    private const int CenturyPivot = 69;

    private static readonly int EpochDay = new DateOnly(1970, 1, 1).DayNumber;

    // English, German, French, Spanish, Portuguese, Italian, Dutch and Danish. Any start of three letters or more counts.
    private static readonly string[][] MonthNames =
    [
        .. new[]
        {
            "january januar januari janvier jänner enero janeiro gennaio",
            "february februar februari février fevrier febrero fevereiro febbraio",
            "march märz mrz maerz mars marzo março maart mrt marts",
            "april avril abril aprile",
            "may mai mayo maio maggio mei maj",
            "june juni juin junio junho giugno",
            "july juli juillet julio julho luglio",
            "august août aout agosto augustus",
            "september septembre septiembre setembro settembre",
            "october oktober octobre octubre outubro ottobre",
            "november novembre noviembre novembro",
            "december dezember décembre decembre diciembre dezembro dicembre",
        }.Select(names => names.Split(' ')),
    ];

    public static int FullYear(int twoDigits) => twoDigits + (twoDigits < CenturyPivot ? 2000 : 1900);

    public static bool TryDate(int year, int month, int day, out long ms)
    {
        var valid =
            year is >= 1 and <= 9999 && month is >= 1 and <= 12 && day >= 1 && (day <= 28 || day <= DateTime.DaysInMonth(year, month));
        ms = valid ? (new DateOnly(year, month, day).DayNumber - EpochDay) * EventTime.DayMs : 0;
        return valid;
    }

    /// <summary>24:00 is the end of the day, and second 60 is a leap second.</summary>
    public static bool TryClock(int hour, int minute, int second, out long ms)
    {
        ms = (hour * EventTime.HourMs) + (minute * EventTime.MinuteMs) + (second * EventTime.SecondMs);
        return hour is >= 0 and <= 24 && minute is >= 0 and < 60 && second is >= 0 and <= 60 && ms <= EventTime.DayMs;
    }

    /// <summary>1 to 12, or 0 for a word that is no month.</summary>
    public static int Month(ReadOnlySpan<char> word)
    {
        for (var month = 0; month < MonthNames.Length && word.Length >= 3; month++)
        {
            foreach (var name in MonthNames[month])
            {
                if (name.AsSpan().StartsWith(word, StringComparison.OrdinalIgnoreCase))
                {
                    return month + 1;
                }
            }
        }

        return 0;
    }
}
