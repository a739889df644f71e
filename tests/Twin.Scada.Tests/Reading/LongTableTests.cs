using System.Globalization;
using System.Text;
using CsCheck;
using Twin.Core;
using Twin.Core.Telemetry;

namespace Twin.Scada.Tests.Reading;

/// <summary>Tables of many blocks, which several threads read.</summary>
public sealed class LongTableTests
{
    private const string Header = "time,power,remark\n";
    private const int Rows = 20_000;

    private enum Kind
    {
        Good,
        Blank,
        NoNumber,
        NoTime,
        TooWide,
        Wrapped,
    }

    [Fact]
    public void Every_row_comes_once_and_in_order_and_a_rejected_one_under_its_own_line()
    {
        var kind = Gen.Frequency((60, Gen.Const(Kind.Good)), (5, Gen.Enum<Kind>()));
        Seeded.Check(kind.Array[Rows / 2, Rows], 5, kinds =>
        {
            var text = new StringBuilder(Header);
            var good = new List<double>();
            var rejectedLines = new List<int>();
            var line = 2;
            foreach (var (number, one) in kinds.Index())
            {
                text.Append(RowOf(number, one)).Append('\n');
                good.AddRange(one is Kind.Good or Kind.Wrapped ? [PowerOf(number)] : []);
                rejectedLines.AddRange(one is Kind.NoNumber or Kind.NoTime or Kind.TooWide ? [line] : []);
                line += one == Kind.Wrapped ? 2 : 1;
            }

            var outcome = Outcome.Of(text.ToString());

            Assert.Equal(good, outcome.Values(Signal.PowerKw));
            Assert.Equal(
                rejectedLines,
                outcome.Rejections.Select(rejection => int.Parse(rejection.Split(", line ")[1].Split(':')[0], CultureInfo.InvariantCulture))
            );
        });
    }

    [Fact]
    public void The_rows_before_a_place_that_cannot_be_read_are_all_taken_first()
    {
        using var folder = new TempFolder();
        var path = folder.Write("T1.csv", GoodRows() + new string('7', 2 * Limits.LineLength) + "\n" + RowOf(Rows, Kind.Good));
        var outcome = new Outcome();

        var error = Assert.Throws<InputException>(() =>
            Outcome.Read(path, Outcome.Plain with { DecimalMark = "point" }, outcome, _ => { })
        );

        Assert.Contains($"line {Rows + 2} is longer", error.Message, StringComparison.Ordinal);
        Assert.Equal(Enumerable.Range(0, Rows).Select(PowerOf), outcome.Values(Signal.PowerKw));
    }

    [Fact]
    public void What_the_taker_throws_ends_the_reading_at_that_row()
    {
        using var folder = new TempFolder();
        var sink = new FullAfter(Rows / 2);

        Assert.Throws<IOException>(() => Outcome.Read(folder.Write("T1.csv", GoodRows()), Outcome.Plain, sink, _ => { }));

        Assert.Equal((Rows / 2) + 1, sink.Offered);
    }

    private static string GoodRows() => Header + string.Concat(Enumerable.Range(0, Rows).Select(number => RowOf(number, Kind.Good) + "\n"));

    // Each row has its own, and none is a sentinel.
    private static double PowerOf(int number) => 1100 + (number / 16.0);

    private static string RowOf(int number, Kind kind)
    {
        var time = DateTime.UnixEpoch.AddYears(50).AddMinutes(10 * number).ToString("s", CultureInfo.InvariantCulture);
        var power = PowerOf(number).ToString(CultureInfo.InvariantCulture);
        return kind switch
        {
            Kind.Blank => "",
            Kind.NoNumber => $"{time},1x2,ok",
            Kind.NoTime => $"soon,{power},ok",
            Kind.TooWide => $"{time},{power},ok,7",
            Kind.Wrapped => $"{time},\"{power}\",\"two\nlines\"",
            _ => $"{time},{power},ok",
        };
    }

    private sealed class FullAfter(int samples) : ISampleSink
    {
        public int Offered { get; private set; }

        public void Accept(TurbineId turbine, in Sample sample)
        {
            if (++Offered > samples)
            {
                throw new IOException("The disk is full.");
            }
        }

        public void Reject(string where, string reason) => Assert.Fail(reason);
    }
}
