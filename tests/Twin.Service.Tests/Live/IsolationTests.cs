using System.Text;
using System.Text.Json;
using Microsoft.Extensions.Time.Testing;
using Twin.Core.Alerts;
using Twin.Core.Analyses;
using Twin.Core.Analyses.Ageing;
using Twin.Core.Days;
using Twin.Core.Farm;
using Twin.Core.Reports;
using Twin.Core.Reports.Charts;
using Twin.Core.Telemetry;
using Twin.Service.Health;
using Twin.Service.Influx;
using Twin.Service.Storage;
using Twin.Simulator;
using Reading = (Twin.Core.Telemetry.TurbineId Turbine, Twin.Core.Telemetry.Sample Sample);

namespace Twin.Service.Tests.Live;

/// <summary>What goes wrong for one turbine or one analysis is a visible problem, and stops nothing else.</summary>
public sealed class IsolationTests : IDisposable
{
    private static readonly Scenario Farm = new() { Turbines = 2, Days = 12 };

    private readonly TempFolder folder = new();
    private readonly FakeTimeProvider clock = new(new DateTimeOffset(2026, 1, 1, 0, 0, 0, TimeSpan.Zero));
    private readonly List<Reading> readings = ServiceCore.Simulate(Farm);

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_registered_analysis_reaches_the_report_the_page_the_alerts_and_InfluxDB()
    {
        using var core = new ServiceCore(folder.Path, clock, analyses: () => [.. AnalysisCatalog.Create(), new DayCounter(() => null)]);
        core.Receive(readings);
        core.Rest();
        var turbine = core.Fleet.Turbines[0];
        var report = core.Fleet.Report(turbine)!;
        var batch = new InfluxBatch();
        core.View.Fill(batch);

        var page = JsonSerializer.SerializeToNode(
            TurbinePage.Of(core.Fleet.FarmOf(turbine), turbine.Twin, report, [], Coverage.Of(turbine.Twin).Dates),
            ReportJson.Options
        )!;
        Assert.Equal([12, 12], [(int)page["report"]!["counted"]!["days"]!, (int)page["counter"]!["shown_days"]!]);
        Assert.Contains(core.Ledger.PageOf(turbine).Entries.Values, entry => entry.Alert.Rule == "many_days");
        var lines = Encoding.UTF8.GetString(batch.Lines.Written).Split('\n');
        Assert.Contains(lines, line =>
            line.StartsWith("turbine_daily,", StringComparison.Ordinal) && line.Contains("day_number=11", StringComparison.Ordinal)
        );
        Assert.Contains(lines, line => line.StartsWith("turbine_alert,farm=sim,rule=many_days", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(nameof(Analysis.Compare))]
    [InlineData(nameof(Analysis.Judge))]
    [InlineData(nameof(Analysis.Follow))]
    public void An_analysis_that_throws_is_a_problem_keeps_its_alerts_and_stops_no_other(string failingStep)
    {
        string? failing = null;
        ServiceCore Open() =>
            new(folder.Path, clock, analyses: () => [new DayCounter(() => failing), .. AnalysisCatalog.Create()])
            {
                ExpectsProblems = true,
            };
        using (var first = Open())
        {
            first.Receive(readings[..2000]);
            first.Settle();
        }

        failing = failingStep;
        using var core = Open();
        core.Receive(readings[2000..2500]);
        core.Settle();

        var turbine = core.Fleet.Turbines[0];
        Assert.Contains("The analysis 'counter' fails for sim/T01", core.Status.Problems[Part.Analysis], StringComparison.Ordinal);
        Assert.Contains("'counter' failed", core.Fleet.Report(turbine)!.Notes[0], StringComparison.Ordinal);
        Assert.Equal(1250, core.Fleet.Report(turbine)!.Intervals);
        Assert.Contains(AgeingAnalysis.Degradation, core.Fleet.Report(turbine)!.Sections);
        Assert.Contains(core.Ledger.PageOf(turbine).Entries.Values, entry => entry.Alert.Rule == "many_days");

        failing = null;
        core.Receive(readings[2500..]);
        core.Settle();
        Assert.Empty(core.Status.Problems);
    }

    [Theory]
    [InlineData(
        "UPDATE samples SET block = x'ff' WHERE turbine = 1",
        "UPDATE samples SET block = (SELECT block FROM good_samples g WHERE g.from_ms = samples.from_ms) WHERE turbine = 1"
    )]
    [InlineData("UPDATE turbines SET epochs = 'no' WHERE id = 1", "UPDATE turbines SET build = '' WHERE id = 1")]
    [InlineData(
        "CREATE TRIGGER refuse BEFORE INSERT ON days WHEN new.turbine = 1 BEGIN SELECT RAISE(ABORT, 'no'); END",
        "DROP TRIGGER refuse"
    )]
    public void A_turbine_that_fails_holds_up_neither_the_others_nor_the_journal_and_loses_nothing(string spoil, string mend)
    {
        using (var first = new ServiceCore(folder.Path, clock))
        {
            first.Receive(readings[..1000]);
            first.Rest();
            first.Store.Execute("CREATE TABLE good_samples AS SELECT * FROM samples WHERE turbine = 1");
            first.Store.Execute(spoil);
        }

        foreach (var part in new[] { readings[1000..2000], readings[2000..] })
        {
            using var failing = new ServiceCore(folder.Path, clock) { ExpectsProblems = true };
            failing.Receive(part);
            failing.Rest();

            Assert.StartsWith("The figures of sim/T01 cannot be computed", failing.Status.Problems[Part.Engine], StringComparison.Ordinal);
            Assert.DoesNotContain(Part.Saving, failing.Status.Problems);
            Assert.Equal(0, failing.Fleet.Turbines[0].Inputs.UnsavedSamples);
            Assert.Equal(0L, failing.Store.Value("SELECT count(*) FROM journal"));
            Assert.Equal(EventTime.ToUtc(part[^1].Sample.TimeMs), failing.Fleet.Report(failing.Fleet.Turbines[1])!.Last);
        }

        using (var store = StoreFile.Open(folder.Path))
        {
            store.Execute(mend);
        }

        using var mended = new ServiceCore(folder.Path, clock);
        Assert.Equal(ServiceCore.CleanPass(readings), mended.Figures());
        mended.Rest();
        Assert.Equal(0L, mended.Store.Value("SELECT count(*) FROM parked"));
    }

    [Fact]
    public void A_journal_entry_that_cannot_be_read_is_kept_as_a_rejection_and_the_next_is_taken()
    {
        using (var store = StoreFile.Open(folder.Path))
        {
            store.Journal.Add(new JournalEntry(1, 0, [0xFF, 0xFF]));
        }

        using var core = new ServiceCore(folder.Path, clock) { ExpectsProblems = true };
        core.Receive(readings);
        core.Rest();

        Assert.Equal(ServiceCore.CleanPass(readings), core.Figures());
        Assert.Contains("journal cannot be read", core.Status.Problems[Part.Engine], StringComparison.Ordinal);
        Assert.Equal("journal", Assert.Single(core.Store.Rejections.Latest(10)).Topic);
    }

    /// <param name="failingStep">Gives the name of the method that is to throw, if any is.</param>
    private sealed class DayCounter(Func<string?> failingStep) : Analysis
    {
        public override string Name => "counter";

        public override IReadOnlyList<string> Rules => ["many_days"];

        public override IReadOnlyList<string> DailyFields => ["day_number"];

        public override void Compare(IReadOnlyList<TurbineTwin> farm) => ThrowIn(nameof(Compare));

        public override Finding Judge(TurbineTwin twin, IReadOnlyList<Alert> earlier)
        {
            ThrowIn(nameof(Judge));
            var startMs = twin.Days[0].Received.FirstMs;
            return new Finding
            {
                Alerts = [new Alert("many_days", Severity.Info, startMs, startMs, null, "There are many days.")],
                Daily = new Dictionary<string, Func<int, double>> { ["day_number"] = day => day - twin.Days[0].Day },
                Sections = new Dictionary<string, object> { ["counted"] = new { Days = twin.Days.Count } },
            };
        }

        public override IEnumerable<Alert> Follow(TurbineTwin twin)
        {
            ThrowIn(nameof(Follow));
            return [];
        }

        public override object Chart(TurbineTwin twin, DayRange range) => new { ShownDays = range.Days };

        private void ThrowIn(string step)
        {
            if (failingStep() == step)
            {
                throw new InvalidOperationException("Planted.");
            }
        }
    }
}
