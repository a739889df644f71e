using Twin.Core.Alerts;
using Twin.Core.Days;
using Twin.Core.Numerics;
using Twin.Core.Telemetry;

namespace Twin.Core.Analyses.Troubles;

/// <summary>The intervals around the onset of a trouble.</summary>
internal static class TroublePicture
{
    private const long BeforeMs = 12 * EventTime.HourMs;

    public static Picture Of(TurbineTwin twin, Alert alert)
    {
        var fromMs = EventTime.StartOfSlot(alert.OnsetMs - BeforeMs);
        var isYaw = alert.Rule == TroubleAnalysis.YawActivity;
        double[] first = [.. Enumerable.Repeat(double.NaN, Picture.Slots)];
        double[] second = [.. first];
        for (var day = EventTime.Day(fromMs); day <= EventTime.Day(fromMs + (Picture.Slots * EventTime.SlotMs)); day++)
        {
            foreach (ref readonly var row in twin.Rows(day))
            {
                if ((row.Interval.TimeMs - fromMs) / EventTime.SlotMs is >= 0 and < Picture.Slots and var slot)
                {
                    first[slot] = Series.Rounded(row.Received[(int)(isYaw ? Signal.NacellePositionDeg : Signal.PowerKw)]);
                    second[slot] = Series.Rounded(
                        isYaw
                            ? row.Received[(int)Signal.WindDirectionDeg]
                            : twin.ModelOn(day).ExpectedKw(row.Interval, row.NormalWindMs, row.VaneShare)
                    );
                }
            }
        }

        double[] timesMs = [.. Enumerable.Range(0, Picture.Slots).Select(slot => (double)(fromMs + (slot * EventTime.SlotMs)))];
        const string caption = "From 12 hours before the onset, for two days.";
        return isYaw
            ? new Picture("Nacelle and wind direction", caption, null, timesMs, "°", [new("Nacelle", first), new("Wind", second)])
            : new Picture("Power against the twin", caption, null, timesMs, "kW", [new("Power", first), new("Twin", second)]);
    }
}
