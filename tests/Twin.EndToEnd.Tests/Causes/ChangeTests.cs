using Twin.Core.Analyses.Changes;
using Twin.Core.Events;
using Twin.Core.Reports;
using Twin.Simulator;
using static Twin.EndToEnd.Tests.Causes.PlantedFarm;

namespace Twin.EndToEnd.Tests.Causes;

public sealed class ChangeTests
{
    private static readonly PlantedFarm Upgraded = new(new StepLoss("T01", OnsetDay, -6))
    {
        Entries = [("T01", OnsetDay, EventCategory.Change)],
    };

    [Fact]
    public void An_upgrade_gets_its_size_and_its_worth_a_year()
    {
        var turbine = Upgraded.Run()[0];

        var change = ChangeOf(turbine);
        Assert.Equal((ChangeVerdict.Gain, null), (change.Verdict, change.WaitDays));
        Assert.InRange(6, change.Low, change.High);

        // Most of the energy is made below rated power.
        Assert.InRange(change.KwhPerYear / (change.ChangePct / 100 * turbine.EnergyKwh.Expected * 365 / Upgraded.Days), 0.75, 1);
    }

    [Fact]
    public void A_new_reference_period_does_not_learn_the_effect_away()
    {
        var relearned = Upgraded with { Entries = [.. Upgraded.Entries, ("T01", OnsetDay, EventCategory.Reference)] };

        Assert.Equal(ChangeOf(Upgraded.Run()[0]).ChangePct, ChangeOf(relearned.Run()[0]).ChangePct, 1.5);
    }

    [Fact]
    public void A_repair_is_set_against_the_days_of_the_fault_and_not_against_the_sound_ones_before()
    {
        var repaired = new PlantedFarm(new StepLoss("T01", OnsetDay, 10) { Days = 20 })
        {
            Entries = [("T01", OnsetDay + 20, EventCategory.Change)],
        };

        var change = ChangeOf(repaired.Run()[0]);

        Assert.InRange(100 / 0.9 - 100, change.Low, change.High);
        Assert.InRange(change.DaysBefore, 12, 22);
    }

    [Fact]
    public void Neighbours_that_got_the_same_upgrade_are_no_yardstick()
    {
        string[] all = ["T01", "T02", "T03", "T04"];
        var farm = new PlantedFarm([.. all.Select(name => new StepLoss(name, OnsetDay, -12))])
        {
            Entries = [.. all.Select(name => (name, (double)OnsetDay, EventCategory.Change))],
        };

        var change = ChangeOf(farm.Run()[0]);

        Assert.Equal(ChangeVerdict.Gain, change.Verdict);
        Assert.Contains("against its own past", change.Message);
    }

    [Fact]
    public void An_upgrade_does_not_make_the_only_neighbour_seem_to_drop()
    {
        var farm = new PlantedFarm(new StepLoss("T01", OnsetDay, -10))
        {
            Turbines = 2,
            Entries = [("T01", OnsetDay - 40, EventCategory.Change), ("T01", OnsetDay, EventCategory.Change)],
        }.Run();

        Assert.Empty(farm[1].Alerts);
    }

    [Fact]
    public void After_three_days_it_says_how_long_to_wait()
    {
        var change = ChangeOf((Upgraded with { Days = OnsetDay + 3.5 }).Run()[0]);

        Assert.Equal((ChangeVerdict.InsufficientData, double.NaN), (change.Verdict, change.ChangePct));
        Assert.InRange(change.WaitDays!.Value, 4, 10);
    }

    [Fact]
    public void With_nothing_before_it_no_wait_is_promised()
    {
        var change = ChangeOf(new PlantedFarm { Entries = [("T01", 2, EventCategory.Change)] }.Run()[0]);

        Assert.Equal((ChangeVerdict.InsufficientData, null), (change.Verdict, change.WaitDays));
    }

    [Fact]
    public void An_anemometer_that_reads_lower_since_the_work_is_no_gain()
    {
        var farm = new PlantedFarm
        {
            Entries = [("T01", OnsetDay, EventCategory.Change)],
            Spoil = sample =>
            {
                sample[Core.Telemetry.Signal.WindSpeedMs] *= 0.96;
                return sample;
            },
        };

        var change = ChangeOf(farm.Run()[0]);

        Assert.Equal((ChangeVerdict.InsufficientData, null), (change.Verdict, change.WaitDays));
        Assert.Contains("anemometer", change.Message);
    }

    [Fact]
    public void A_change_after_the_end_of_the_data_promises_no_wait()
    {
        var change = ChangeOf(new PlantedFarm { Days = 40, Entries = [("T01", 90, EventCategory.Change)] }.Run()[0]);

        Assert.Equal((ChangeVerdict.InsufficientData, null), (change.Verdict, change.WaitDays));
    }

    private static ChangeReport ChangeOf(TurbineReport turbine) =>
        Assert.Single((List<ChangeReport>)turbine.Sections[ChangeAnalysis.Section]);
}
