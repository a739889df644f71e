using Twin.Core.Telemetry;
using static Twin.Core.Tests.PaperTurbine;

namespace Twin.Core.Tests.Telemetry;

public sealed class HoldTests
{
    [Fact]
    public void The_last_value_lasts_as_long_as_values_lay_apart_and_not_as_long_as_the_first_took_to_come()
    {
        // 1,800 kW make 0.5 kWh a second.
        Sample[] samples =
        [
            At(0),
            .. Enumerable
                .Range(300, 20)
                .Select(second => At(second, (Signal.PowerKw, 1800), (Signal.WindSpeedMs, second % 2 == 0 ? 12 : 13))),
        ];

        var report = Analyze(samples.Select(sample => sample with { Hold = new Hold(Hold.UsualSilenceMinutes) })).Report;

        Assert.Equal(10, report.EnergyKwh.Actual);
    }
}
