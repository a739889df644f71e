using Twin.Core.Alerts;
using Twin.Core.Telemetry;
using Twin.Simulator;
using static Twin.EndToEnd.Tests.Causes.PlantedFarm;

namespace Twin.EndToEnd.Tests.Causes;

public sealed class CostTests
{
    [Fact]
    public void A_derating_costs_all_that_was_curtailed_while_it_was_open()
    {
        var turbine = new PlantedFarm(new Curtailment("T01", OnsetDay, 1300, Reported: false)).Run()[0];

        // Only the brief spells before the first long one are in no alert.
        Assert.InRange(
            Assert.Single(turbine.Alerts, alert => alert.Rule == "derating").LostKwh / turbine.EnergyKwh.Lost.Curtailed,
            0.9,
            1.001
        );
    }

    [Fact]
    public void A_drop_with_a_cause_says_how_much_of_it_may_be_a_high_anemometer()
    {
        var farm = new PlantedFarm(new PitchOffset("T01", OnsetDay, 2.5))
        {
            Spoil = sample =>
            {
                sample[Signal.WindSpeedMs] *= 1.04;
                return sample;
            },
        };

        var alert = Assert.Single(farm.Run()[0].Alerts, found => found.Rule == "underperformance");

        Assert.Equal(AlertCause.Pitch, alert.Cause);
        Assert.Matches(@"up to (9|1[0-2]) points may be no loss", alert.Message);
    }
}
