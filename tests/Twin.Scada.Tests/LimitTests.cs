using Twin.Core;
using Twin.Core.Telemetry;
using static Twin.Scada.Tests.Packing;

namespace Twin.Scada.Tests;

public sealed class LimitTests
{
    private const string Csv = "time,power\n2020-01-31 12:00,100\n";

    [Fact]
    public void An_endless_line_is_refused() =>
        Assert.Contains("line 3 is longer than the limit", Outcome.Refusal(Csv + new string('7', 2 * Limits.LineLength)));

    [Fact]
    public void Too_many_columns_are_refused() => Assert.Contains("limit of 16384 columns", Outcome.Refusal(Csv + new string(',', 20_000)));

    [Fact]
    public void Too_many_turbines_are_refused() =>
        Assert.Contains(
            "limit of 10000 turbines",
            Outcome.Refusal(
                "turbine,time,power\n" + string.Concat(Enumerable.Range(0, 10_001).Select(number => $"T{number},2020-01-31 12:00,1\n"))
            )
        );

    [Fact]
    public void A_long_name_rejects_its_row() =>
        Assert.Contains(
            "limit of 128 characters",
            Assert.Single(Outcome.Of($"turbine,time,power\nA,2020-01-31 12:00,1\n{new string('x', 129)},2020-01-31 12:00,1").Rejections)
        );

    [Fact]
    public void An_archive_that_unpacks_out_of_all_proportion_is_refused()
    {
        var content = Utf8(Csv + string.Concat(Enumerable.Repeat(new string(' ', 1 << 16) + "\n", 600)));

        Assert.All([Gzip(content), Zip(("A.csv", content))], packed => Assert.Contains("400 times its size", Refusal(packed)));
    }

    [Fact]
    public void Archives_nested_too_deep_are_refused() =>
        Assert.Contains("nested deeper", Refusal(Enumerable.Range(0, 5).Aggregate(Utf8(Csv), (inner, _) => Gzip(inner))));

    [Fact]
    public void A_cell_in_the_far_corner_of_a_sheet_is_refused() =>
        Assert.Contains("million cells", Refusal(WorkbookOfXml(("A", "<row r='1048576'><c r='XFD1048576'><v>1</v></c></row>"))));

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    public void A_good_row_allocates_nothing(int turbines)
    {
        long AllocatedBytes(int rows)
        {
            using var folder = new TempFolder();
            var path = folder.Write(
                "farm.csv",
                "turbine,time,wind,power\n"
                    + string.Concat(
                        Enumerable
                            .Range(0, rows)
                            .Select(row => $"T{row % turbines},{DateTime.UnixEpoch.AddYears(50).AddSeconds(row):s},7.25,{row % 2000}\n")
                    )
            );
            var meter = new AllocationMeter();
            Outcome.Read(path, Outcome.Plain, meter, _ => { });
            return meter.Bytes;
        }

        // The first reading also builds the tables of spellings. The smallest object takes 24 bytes.
        _ = AllocatedBytes(10_000);
        Assert.InRange(AllocatedBytes(210_000) - AllocatedBytes(10_000), long.MinValue, 200_000 * 12);
    }

    private static string Refusal(byte[] content) => Assert.Throws<InputException>(() => Outcome.OfBytes(content)).Message;

    /// <summary>Adds up what each of the reading threads allocates from its first sample to its last.</summary>
    private sealed class AllocationMeter : ISampleSink
    {
        private readonly Dictionary<int, long> seen = [];

        public long Bytes { get; private set; }

        public void Accept(TurbineId turbine, in Sample sample)
        {
            var bytes = GC.GetAllocatedBytesForCurrentThread();
            Bytes += bytes - seen.GetValueOrDefault(Environment.CurrentManagedThreadId, bytes);
            seen[Environment.CurrentManagedThreadId] = bytes;
        }

        public void Reject(string where, string reason) => Assert.Fail(reason);
    }
}
