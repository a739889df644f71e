using System.Globalization;
using Twin.Scada.Options;

namespace Twin.Scada.Tests.RowTimes;

public sealed class TimeTests
{
    private static readonly ReadOptions Paris = Outcome.Plain with { TimeZone = "Europe/Paris" };

    [Theory]
    [InlineData("time", "2020-01-31T14:10:00+01:00")]
    [InlineData("time", "2020-01-31 13:10")]
    [InlineData("time", "2020/1/31 13:10:00.000")]
    [InlineData("time", "31.01.2020 13:10")]
    [InlineData("time", "31 01 2020 13:10")]
    [InlineData("time", "1/31/2020 1:10:00 PM")]
    [InlineData("time", "1/31/20 13:10")]
    [InlineData("time", "31-Jan-20 13:10")]
    [InlineData("time", "\"January 31, 2020 1:10 pm\"")]
    [InlineData("time", "202001311310")]
    [InlineData("time", "43861.548611")]
    [InlineData("time", "1580476200")]
    [InlineData("time", "1580476200000")]
    [InlineData("Time (UTC+1)", "2020-01-31 14:10")]
    [InlineData("Timestamp (Europe/Paris)", "2020-01-31 14:10")]
    [InlineData("Interval end", "2020-01-31 13:20")]
    [InlineData("Interval end,Interval start", "2020-01-31 13:20,2020-01-31 13:10")]
    [InlineData("Time,Date", "1:10 PM,31/01/2020")]
    [InlineData("Date,Time", "43861,0.548611")]
    [InlineData("Date,Time", "20200131,1310")]
    [InlineData("Date,Time", "2020-01-31 00:00:00,13:10:00")]
    [InlineData("Date,Hour,Minute", "2020-01-31,13,10")]
    [InlineData("Year,Month,Day,Hour,Minute", "2020,1,31,13,10")]
    [InlineData("Year,DOY,Time", "2020,31,1310")]
    [InlineData("time", "13:10 31/01/2020")]
    [InlineData("Date,Hour", "2020-01-31,1310")]
    [InlineData("Date,Time", "2020-01-31,1900-01-01 13:10:00")]
    [InlineData("Date,Time", "2020-01-31,2024-05-05 13:10:00")]
    [InlineData("when", "2020-01-31 13:10")]
    public void A_time_is_read_in_any_usual_form(string header, string cells) =>
        Assert.Equal(["2020-01-31T13:10:00Z"], Outcome.Of($"{header},power\n{cells},100").Times);

    [Fact]
    public void A_year_and_its_day_alone_are_midnight() =>
        Assert.Equal(["2020-02-29T00:00:00Z"], Outcome.Of("YEAR,DOY,WS50M\n2020,60,5").Times);

    [Theory]
    [InlineData("time", "Fri Jan 31 13:10:00 2020", "%a %b %d %H:%M:%S %Y")]
    [InlineData("date,time", "200131,1310", "yyMMdd")]
    [InlineData("time", "310120201310", "ddMMyyyyHHmm")]
    public void A_form_of_its_own_is_refused_until_its_pattern_is_given(string header, string cells, string pattern)
    {
        var text = $"{header},power\n{cells},100";

        Assert.Contains("--time-format", Outcome.Refusal(text));
        Assert.Equal(["2020-01-31T13:10:00Z"], Outcome.Of(text, Outcome.Plain with { TimeFormat = pattern }).Times);
    }

    [Fact]
    public void A_named_month_may_follow_a_short_year() =>
        Assert.Equal(["2020-03-14T23:50:00Z", "2020-03-15T00:00:00Z"], Read(["20-Mar-14 23:50", "20-Mar-15 00:00"]).Times);

    [Fact]
    public void Dates_whose_day_and_month_were_swapped_get_a_warning() =>
        Assert.Contains(
            "swapped day and month",
            Read(["2020-01-03 23:50", "2020-02-03 00:00", "2020-02-03 23:50", "2020-03-03 00:00", "2020-03-03 00:10"]).Notes
        );

    [Fact]
    public void A_clock_written_as_a_number_has_lost_its_leading_zeros() =>
        Assert.Equal(
            ["2020-01-31T00:10:00Z", "2020-01-31T01:00:00Z"],
            Outcome.Of("date,time,power\n2020-01-31,10,100\n2020-01-31,100,100").Times
        );

    [Theory]
    [InlineData("13/02/2020", "2020-02-01T00:00:00Z")]
    [InlineData("01/13/2020", "2020-01-02T00:00:00Z")]
    public void The_last_rows_of_a_long_file_can_decide_the_order_of_dates(string lastDate, string firstTime)
    {
        var seconds = Enumerable.Range(0, 5000).Select(second => $"01/02/2020 {TimeSpan.FromSeconds(second)}");

        Assert.Equal(firstTime, Read([.. seconds, $"{lastDate} 00:00", $"{lastDate} 00:10"]).Times[0]);
    }

    [Fact]
    public void Days_that_follow_one_another_decide_the_order_and_say_so()
    {
        var outcome = Read(["03/04/2020 23:50", "03/05/2020 00:00"]);

        Assert.Equal(["2020-03-04T23:50:00Z", "2020-03-05T00:00:00Z"], outcome.Times);
        Assert.Contains("month first as only so do the days follow one another", outcome.Notes);
    }

    [Fact]
    public void One_open_date_is_refused_until_the_flag_settles_it()
    {
        const string text = "time,power\n03/04/2020 12:00,100";

        Assert.Contains("--time-format dmy", Outcome.Refusal(text));
        Assert.Equal(["2020-04-03T12:00:00Z"], Outcome.Of(text, Outcome.Plain with { TimeFormat = "dmy" }).Times);
        Assert.Equal(["2020-03-04T12:00:00Z"], Outcome.Of(text, Outcome.Plain with { TimeFormat = "%m/%d/%Y %H:%M" }).Times);
    }

    [Fact]
    public void An_open_date_takes_the_order_of_the_files_beside_it()
    {
        using var folder = new TempFolder();
        folder.Write("a.csv", "time,power\n03/04/2020 12:00,100");
        folder.Write("b.csv", "time,power\n03/14/2020 12:00,100");

        Assert.Equal(["2020-03-04T12:00:00Z", "2020-03-14T12:00:00Z"], Outcome.OfPath(folder.Path).Times.Order());
    }

    [Fact]
    public void Dates_in_both_orders_are_refused() =>
        Assert.Contains(
            "2 dates have the day first and 2 the month",
            Outcome.Refusal("time,power\n13/01/2020,1\n14/01/2020,1\n01/15/2020,1\n01/16/2020,1")
        );

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    public void The_repeated_hour_loses_no_row(bool newestFirst, bool sortedByStamp)
    {
        string[] clocks = ["01:30", "02:00", "02:30", "02:00", "02:30", "03:00"];
        var stamps = (sortedByStamp ? [.. clocks.Order()] : clocks).Select(clock => $"2020-10-25 {clock}");

        Assert.Equal(
            [
                "2020-10-24T23:30:00Z",
                "2020-10-25T00:00:00Z",
                "2020-10-25T00:30:00Z",
                "2020-10-25T01:00:00Z",
                "2020-10-25T01:30:00Z",
                "2020-10-25T02:00:00Z",
            ],
            Read(newestFirst ? stamps.Reverse() : stamps, Paris).Times.Order()
        );
    }

    [Fact]
    public void Each_turbine_goes_through_the_repeated_hour_by_itself() =>
        Assert.Equal(
            ["2020-10-25T00:00:00Z", "2020-10-25T00:00:00Z", "2020-10-25T01:00:00Z", "2020-10-25T01:00:00Z"],
            Outcome
                .Of("turbine,time,power\nA,2020-10-25 02:00,1\nB,2020-10-25 02:00,1\nA,2020-10-25 02:00,2\nB,2020-10-25 02:00,2", Paris)
                .Times
        );

    [Fact]
    public void A_time_in_the_missing_hour_is_kept_with_a_warning()
    {
        var outcome = Read(["2020-03-29 01:50", "2020-03-29 02:00"], Paris);

        Assert.Equal(["2020-03-29T00:50:00Z", "2020-03-29T01:00:00Z"], outcome.Times);
        Assert.Contains("line 3 has a time that the clocks of Europe/Paris skipped", outcome.Notes);
    }

    [Fact]
    public void A_clock_change_without_a_zone_gets_a_warning() =>
        Assert.Contains("--time-zone", Read(["2020-10-25 02:40", "2020-10-25 02:50", "2020-10-25 02:00"]).Notes);

    [Fact]
    public void A_preamble_names_the_turbine_the_zone_and_the_end_of_the_period() =>
        Assert.Equal(
            ["Hill 3 2020-01-31T09:00:00Z power_kw=100", "Hill 3 2020-01-31T10:00:00Z power_kw=200"],
            Outcome
                .Of(
                    "# Turbine: Hill 3\n# Time zone: UTC+02:00\n# Time stamps indicate the end of the time step.\n# time,power\n"
                        + "2020-01-31 12:00,100\n2020-01-31 13:00,200"
                )
                .Lines
        );

    [Fact]
    public void Stamps_off_the_grid_are_kept_and_close_ten_minutes() =>
        Assert.Equal(
            ["2020-01-31T12:00:02Z", "2020-01-31T12:09:59Z"],
            Read(["2020-01-31 12:10:02", "2020-01-31 12:19:59"], Outcome.Plain with { StampsAtEnd = true }).Times
        );

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_clock_without_am_and_pm_is_restored_from_the_order(bool newestFirst)
    {
        var hours = Enumerable.Range(15, 40).Select(hour => new DateTime(2020, 1, 20).AddHours(hour)).ToList();
        hours = newestFirst ? [.. hours.AsEnumerable().Reverse()] : hours;

        var outcome = Read(hours.Select(hour => hour.ToString("yyyy-MM-dd hh:mm", CultureInfo.InvariantCulture)));

        Assert.Equal(hours.Select(hour => $"{hour:s}Z"), outcome.Times);
    }

    [Fact]
    public void A_morning_on_an_ordinary_clock_stays_as_it_is() =>
        Assert.Equal(
            ["2020-01-20T11:00:00Z", "2020-01-20T12:00:00Z", "2020-01-21T01:00:00Z"],
            Read(["2020-01-20 11:00", "2020-01-20 12:00", "2020-01-21 01:00"]).Times
        );

    [Theory]
    [InlineData("cycle", "1", "2", "2021-06-01T00:10:00Z")]
    [InlineData("cycle", "0", "2", "2021-06-01T00:20:00Z")]
    [InlineData("Time (s)", "0", "1.5", "2021-06-01T00:00:01.500Z")]
    public void Counted_time_runs_from_the_given_start(string header, string first, string second, string secondTime) =>
        Assert.Equal(
            ["2021-06-01T00:00:00Z", secondTime],
            Outcome
                .Of(
                    $"{header},power\n{first},1\n{second},2",
                    Outcome.Plain with
                    {
                        Start = new DateTime(2021, 6, 1, 0, 0, 0, DateTimeKind.Utc),
                    }
                )
                .Times
        );

    [Theory]
    [InlineData("9999-12-31 00:00", "in the future")]
    [InlineData("1970-01-01 00:10", "before 1981")]
    [InlineData("2020-02-30 00:00", "is not a time")]
    [InlineData("1.58048E+09", "rounded by a spreadsheet")]
    [InlineData("", "the time is missing")]
    public void An_impossible_time_rejects_its_row_alone(string stamp, string reason)
    {
        var outcome = Read(["2020-01-31 12:00", stamp, "2020-01-31 12:20"]);

        Assert.Equal(2, outcome.Rows.Count);
        Assert.Matches($"line 3: .*{reason}", Assert.Single(outcome.Rejections));
    }

    [Theory]
    [InlineData("time", "2020-01-31 {0}-{1}")]
    [InlineData("time", "31.01.2020 {0} - 31.01.2020 {1}")]
    [InlineData("date,time", "2020-01-31,{0}-{1}")]
    [InlineData("date,time", "2020-01-31,{0} - {1}")]
    public void Periods_are_not_taken_for_times_with_offsets(string header, string form)
    {
        static string Clock(int slot) => $"{slot / 6:00}:{slot % 6}0";
        var rows = Enumerable.Range(0, 30).Select(slot => $"{form.Replace("{0}", Clock(slot)).Replace("{1}", Clock(slot + 1))},{slot}\n");

        Assert.Contains("both ends of a period", Outcome.Refusal($"{header},power\n{string.Concat(rows)}"));
    }

    [Fact]
    public void Times_that_start_over_get_a_warning() =>
        Assert.Contains(
            "start over at line 5",
            Read(["2020-01-31 12:00", "2020-01-31 13:00", "2020-01-31 14:00", "2020-01-31 12:00"]).Notes
        );

    private static Outcome Read(IEnumerable<string> stamps, ReadOptions? options = null) =>
        Outcome.Of("time,power\n" + string.Concat(stamps.Select(stamp => $"{stamp},100\n")), options);
}
