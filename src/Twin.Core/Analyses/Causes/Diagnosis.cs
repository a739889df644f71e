using Twin.Core.Alerts;
using Twin.Core.Analyses.Comparisons;
using Twin.Core.Numerics;
using Twin.Core.Sums;
using Twin.Core.Telemetry;
using static System.FormattableString;

namespace Twin.Core.Analyses.Causes;

/// <summary>What one signal says of a drop.</summary>
/// <param name="Cause">Null where it shows nothing unusual.</param>
/// <param name="Evidence">A sentence with its figures.</param>
/// <param name="Advice">What to check, where there is a cause.</param>
internal sealed record Sign(AlertCause? Cause, string Evidence, string Advice = "");

/// <summary>
/// Looks for the cause of a drop, by setting the days since its onset against those before. Each signal is asked in turn,
/// and the first that stands out gives the cause. A loss that is confined to some hours or directions comes first, since
/// a mode of the controller changes pitch and rotor speed too. A wrong cause is worse than none, so each test asks for much.
/// </summary>
internal sealed class Diagnosis
{
    private readonly BeforeAndAfter sides;
    private readonly double drop;
    private readonly Deficits deficits;

    /// <param name="drop">The mean fall in the logarithm of output.</param>
    public Diagnosis(BeforeAndAfter sides, double drop)
    {
        this.sides = sides;
        this.drop = drop;
        deficits = new Deficits(sides, Contrast.OfOutput(sides).Alone);
    }

    /// <summary>What each signal that the turbine sends says. That which gives the cause, if any does, comes first.</summary>
    public List<Sign> Signs()
    {
        Sign?[] signs = [Place(), Pitch(), Direction(), Vane(), RotorSpeed(), ByWind()];
        return [.. signs.OfType<Sign>().OrderBy(sign => sign.Cause is null)];
    }

    /// <summary>The picture of the signal that gave the cause. Null for a cause that has none.</summary>
    public Picture? PictureOf(AlertCause? cause) =>
        cause switch
        {
            AlertCause.Pitch => ContrastPictures.OverTime(
                "Pitch in light wind",
                "Each day's pitch less the usual at the same power. Zero is the level before.",
                "°",
                PitchContrast(),
                deg => deg
            ),
            AlertCause.RotorSpeed => ContrastPictures.OverTime(
                "Rotor speed in light wind",
                "Each day's speed against the usual at the same power. Zero is the level before.",
                "%",
                RpmAtPower(),
                share => 100 * share
            ),
            AlertCause.Sector => Profile("Output by direction", "Wind from, °", Split.BySector, Angle.SectorWidthDeg),
            AlertCause.TimeOfDay => Profile("Output by time of day", "Hour, UTC", Split.ByHour, Split.HoursPerCell),
            _ => null,
        };

    private static bool IsKnown(Contrast contrast) =>
        contrast.Before.Count >= CauseLimits.LeastDays && contrast.After.Count >= CauseLimits.LeastDays;

    private static bool StandsOut(Contrast contrast, double least) =>
        Math.Abs(contrast.Step) >= Math.Max(least, CauseLimits.LeastStepSds * contrast.Scatter);

    private static double LossPct(double deficit) => -ContrastPictures.InPct(-deficit);

    private static string RestOf(Concentration found) => found.Outside > 0 ? Invariant($"{LossPct(found.Outside):0.0} %") : "none";

    private Contrast PitchContrast() => Contrast.Of(sides, (_, day) => day.Symptoms.PitchExcessDeg.Value);

    private Contrast RpmAtPower() => Contrast.Of(sides, (_, day) => day.Symptoms.RpmExcessAtPower.Value);

    private Sign? Place()
    {
        var hours = deficits.Concentrated(Split.ByHour, CauseLimits.MostNightCells, CauseLimits.LeastNights);
        var sectors = deficits.Concentrated(Split.BySector, CauseLimits.MostSectors, CauseLimits.LeastDays);
        if (hours is not null && hours.Sds.IsAtLeastOrUnknown(sectors?.Sds ?? double.NaN))
        {
            var span =
                Invariant($"{hours.First * Split.HoursPerCell:00}:00 to ")
                + Invariant($"{(hours.First + hours.Count) * Split.HoursPerCell % Distributions.HoursPerDay:00}:00 UTC");
            return new Sign(
                AlertCause.TimeOfDay,
                Invariant($"The loss is {LossPct(hours.Inside):0.0} % from {span}, and {RestOf(hours)} at other times."),
                $"it is lost from {span}, so check for a noise, shadow or bat mode that should not be on"
            );
        }

        if (sectors is not null)
        {
            var span = Invariant(
                $"{sectors.First * Angle.SectorWidthDeg:0}° to {(sectors.First + sectors.Count) % Angle.Sectors * Angle.SectorWidthDeg:0}°"
            );
            return new Sign(
                AlertCause.Sector,
                Invariant($"The loss is {LossPct(sectors.Inside):0.0} % in wind from {span}, and {RestOf(sectors)} in other winds."),
                $"it is lost in wind from {span}, so check the sector management, and for a new obstacle there"
            );
        }

        return sides.After.Count >= CauseLimits.LeastDays
            ? new Sign(null, "No hours of the day and no sector hold most of the loss so far.")
            : null;
    }

    private Sign? Pitch()
    {
        var pitch = PitchContrast();
        if (!IsKnown(pitch))
        {
            return null;
        }

        return StandsOut(pitch, CauseLimits.LeastPitchDeg)
            ? new Sign(
                AlertCause.Pitch,
                Invariant($"In light wind the pitch is {Math.Abs(pitch.Step):0.0}° {(pitch.Step > 0 ? "higher" : "lower")} than ")
                    + "before at the same power.",
                "the pitch has moved, so check its calibration and the controller's parameters"
            )
            : new Sign(null, Invariant($"Pitch is as before ({pitch.Step:+0.0;-0.0;0.0}° at the same power)."));
    }

    // Any loss lowers the speed in a given wind, or else raises it at a given power. Only a fault of the speed itself moves both
    // the same way.
    private Sign? RotorSpeed()
    {
        var atPower = RpmAtPower();
        var atWind = Contrast.Of(sides, (_, day) => day.Symptoms.RpmExcessAtWind.Value);
        if (!IsKnown(atPower) || !IsKnown(atWind))
        {
            return null;
        }

        var evidence =
            Invariant($"Rotor speed has changed by {100 * atPower.Step:+0.0;-0.0;0.0} % at the same power, ")
            + Invariant($"and by {100 * atWind.Step:+0.0;-0.0;0.0} % in the same wind");
        return
            StandsOut(atPower, CauseLimits.LeastRpmShare) && StandsOut(atWind, CauseLimits.LeastRpmShare) && atPower.Step * atWind.Step > 0
            ? new Sign(
                AlertCause.RotorSpeed,
                $"{evidence}.",
                "the rotor runs at another speed, so check the controller's torque curve and its speed limits"
            )
            : new Sign(null, $"{evidence}, which does not point to the speed control.");
    }

    private Sign? Direction()
    {
        var track = sides.Twin.Directions;
        var lastDay = sides.After.Count > 0 ? sides.After[^1].Day : sides.Day;
        var jump = track
            .Jumps.Where(found => found.Day <= lastDay)
            .LastOrDefault(found => found.Day <= sides.Day + CauseLimits.JumpWithinDays);
        if (jump is null || jump.Day < sides.Day - (3 * CauseLimits.JumpWithinDays))
        {
            return sides.After.Count(day => !double.IsNaN(track.AgainstFarmDeg(day.Day))) >= CauseLimits.LeastDays
                ? new Sign(null, "Its direction has not jumped against the other turbines.")
                : null;
        }

        if (YawJump.KeepsJumping(sides.Twin, jump))
        {
            return new Sign(null, "Its direction keeps jumping, so it says nothing of this drop.");
        }

        var evidence =
            Invariant($"Its direction jumped by {jump.SizeDeg:+0;-0}° against the other turbines on {EventTime.FormatDay(jump.Day)}, ")
            + Invariant($"and a rotor that far off the wind loses {jump.LossInWords}");
        return
            jump.DropIfMisaligned / drop is > CauseLimits.LeastExplainedShare and < CauseLimits.MostExplainedShare
            && YawJump.Of(sides.Twin, sides.Neighbours, jump).Kind != JumpKind.ResetEncoder
            ? new Sign(
                AlertCause.YawMisalignment,
                $"{evidence}.",
                "the rotor points off the wind, so check the vane's mounting and the controller's yaw offset"
            )
            : new Sign(null, $"{evidence}, which does not match this drop.");
    }

    private Sign? Vane()
    {
        var vane = Contrast.Of(sides, (_, day) => day.Symptoms.YawErrorDeg.Value);
        return IsKnown(vane) && StandsOut(vane, CauseLimits.LeastVaneDeg)
            ? new Sign(
                AlertCause.YawMisalignment,
                Invariant($"The vane reads {vane.Step:+0;-0}° against before, and the nacelle does not follow it."),
                "the rotor points off the wind, so check the yaw drive and the controller's yaw offset"
            )
            : null;
    }

    private Sign? ByWind()
    {
        // The level of these differs from that of the alert, which follows the season and the farm. Their difference holds.
        var points = 100 * (deficits.In(Split.ByWind, Split.ByWind.Count - 1) - deficits.In(Split.ByWind, 0));
        if (double.IsNaN(points))
        {
            return null;
        }

        return new Sign(
            null,
            Math.Abs(points) < CauseLimits.EvenWithinPoints
                ? "Below rated power, the share that is lost is about the same in light and in strong wind."
                : Invariant($"Below rated power, the share that is lost is {Math.Abs(points):0} points ")
                    + Invariant($"{(points > 0 ? "larger" : "smaller")} in strong wind than in light wind.")
        );
    }

    private Picture Profile(string title, string xUnit, Split split, double width)
    {
        int[] cells = [.. Enumerable.Range(0, split.Count)];
        return new Picture(
            title,
            "The change in output below rated power since the onset. A gap had too little running.",
            xUnit,
            Array.ConvertAll(cells, cell => (cell + 0.5) * width),
            "%",
            [new("Change", Array.ConvertAll(cells, cell => Series.Rounded(-LossPct(deficits.In(split, cell)))))]
        );
    }
}
