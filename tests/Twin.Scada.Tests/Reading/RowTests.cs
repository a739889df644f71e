using Twin.Core.Telemetry;

namespace Twin.Scada.Tests.Reading;

public sealed class RowTests
{
    [Theory]
    [InlineData("")]
    [InlineData("NaN")]
    [InlineData("null")]
    [InlineData("N/A")]
    [InlineData("-")]
    [InlineData("#DIV/0!")]
    [InlineData("-999")]
    [InlineData("-99.99")]
    [InlineData("9999")]
    [InlineData("3.4028235E38")]
    public void A_missing_value_leaves_the_rest_of_its_row(string cell) =>
        Assert.Equal(
            ["T1 2020-01-31T12:00:00Z temperature_c=4"],
            Outcome.Of($"time,wind_speed_ms,power_kw,temperature_c\n2020-01-31 12:00,{cell},{cell},4").Lines
        );

    [Fact]
    public void A_sentinel_that_can_be_a_reading_is_kept() =>
        Assert.Equal(
            ["T1 2020-01-31T12:00:00Z power_kw=999 wind_direction_deg=99.99 pressure_hpa=999.9"],
            Outcome.Of("time,power_kw,wind_direction_deg,pressure_hpa\n2020-01-31 12:00,999,99.99,999.9").Lines
        );

    [Theory]
    [InlineData("2020-01-31 12:10,5,about 7", "\"about 7\" in \"power\" is not a number")]
    [InlineData("2020-01-31 12:10,5,7 kWh", "is not a number")]
    [InlineData("2020-01-31 12:10,5,1e12", "more than any sensor gives")]
    [InlineData("2020-01-31 12:10,5,1,234", "4 cells where the header has 3")]
    [InlineData("2020-01-31 12:10,5", "2 cells where the header has 3")]
    [InlineData("2020-01-31 12:10,\"5,100", "a quote is not closed")]
    public void A_bad_row_is_reported_with_its_line_and_the_rest_goes_on(string row, string reason)
    {
        var outcome = Outcome.Of($"Report\r\n\r\ntime,wind,power\r\n2020-01-31 12:00,5,100\r\n{row}\r\n2020-01-31 12:20,\"5\",300\r\n");

        Assert.Equal([100, 300], outcome.Values(Signal.PowerKw));
        Assert.Matches($"T1.csv, line 5: .*{reason}", Assert.Single(outcome.Rejections));
    }

    [Fact]
    public void A_last_line_that_was_cut_off_is_rejected()
    {
        var outcome = Outcome.Of("time,power,wind\n2020-01-31 12:00,1500,\n2020-01-31 12:10,15");

        Assert.Equal([1500], outcome.Values(Signal.PowerKw));
        Assert.Single(outcome.Rejections);
    }

    [Fact]
    public void Rows_may_leave_out_their_empty_last_cells() =>
        Assert.Equal(
            [1, 2, 3],
            Outcome
                .Of("time,power,remark\n2020-01-31 12:00,1\n2020-01-31 12:10,2,\"two\nlines\"\n2020-01-31 12:20,3")
                .Values(Signal.PowerKw)
        );

    [Fact]
    public void Joined_files_are_read_while_their_headers_agree()
    {
        const string first = "time,wind,power\n2020-01-31 12:00,5,100\n";
        var outcome = Outcome.Of(first + "\uFEFFtime,wind,power\n# second part\n,-,-\n2020-01-31 12:10,6,200\n\0\0\0");

        Assert.Equal([100, 200], outcome.Values(Signal.PowerKw));
        Assert.Empty(outcome.Rejections);
        Assert.Contains("line 3 is a second header", Outcome.Refusal(first + "time,power,wind\n2020-01-31 12:10,200,6\n"));
    }

    [Theory]
    [InlineData("5,5", "1.234", 1234)]
    [InlineData("5.5", "1,234", 1234)]
    [InlineData("5,125", "1,234", 1.234)]
    [InlineData("5", "1 234,5", 1234.5)]
    [InlineData("5", "(12.5)", -12.5)]
    [InlineData("5", "－１２．５", -12.5)]
    public void The_other_numbers_decide_what_a_mark_means(string wind, string power, double powerKw) =>
        Assert.Equal([powerKw], Outcome.Of($"time;wind;power\n2020-01-31 12:00;{wind};{power}").Values(Signal.PowerKw));

    [Fact]
    public void An_open_mark_is_refused_until_the_flag_settles_it()
    {
        const string text = "time;power\n2020-01-31 12:00;987\n2020-01-31 12:10;1.234";

        Assert.Contains("--decimal", Outcome.Refusal(text));
        Assert.Equal([987, 1234], Outcome.Of(text, Outcome.Plain with { DecimalMark = "comma" }).Values(Signal.PowerKw));
    }

    [Theory]
    [InlineData("power", "1500000", "W")]
    [InlineData("power", "1.5", "MW")]
    [InlineData("power [W]", "1500", "kW")]
    [InlineData("power [MW]", "1500", "kW")]
    public void Power_that_is_a_thousand_times_off_gets_the_unit_that_mends_it(string name, string power, string unit)
    {
        var text = $"time,wind,{name}\n2020-01-31 12:00,12,{power}";

        Assert.Contains($"power_kw=COLUMN [{unit}]", Outcome.Of(text).Notes);
        Assert.Equal([1500], Outcome.Of(text, Outcome.Mapping($"power_kw={name} [{unit}]")).Values(Signal.PowerKw));
    }

    [Theory]
    [InlineData("Total,,300", 0)]
    [InlineData("Average:,5.5,150", 0)]
    [InlineData("Summe,300", 0)]
    [InlineData("Total,2020-01-31 12:20,300", 1)]
    [InlineData("Tuesday,5,300", 1)]
    public void A_summary_below_the_rows_is_neither_read_nor_rejected(string footer, int rejections)
    {
        var outcome = Outcome.Of($"time,wind,power\n2020-01-31 12:00,5,100\n2020-01-31 12:10,6,200\n{footer}\n");

        Assert.Equal([100, 200], outcome.Values(Signal.PowerKw));
        Assert.Equal(rejections, outcome.Rejections.Count);
    }

    [Fact]
    public void A_file_of_bad_rows_alone_is_refused_with_the_first_reason() =>
        Assert.Contains("line 2: \"x\"", Outcome.Refusal("time,power\n2020-01-31 12:00,x"));
}
