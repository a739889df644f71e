namespace Twin.Core.Sums;

/// <summary>Time whose loss could not be measured, and what should have been made in it.</summary>
/// <param name="EstimatedHours">The part of the time for which there is an estimate.</param>
/// <param name="ExpectedKwh">In that part. NaN where there is time, but no estimate for any of it.</param>
internal readonly record struct Estimate(double Hours, double EstimatedHours, double ExpectedKwh)
{
    public static Estimate operator +(Estimate one, Estimate other) =>
        Of(one.Hours + other.Hours, one.EstimatedHours + other.EstimatedHours, one.KnownKwh() + other.KnownKwh());

    public static Estimate Of(double hours, double estimatedHours, double expectedKwh) =>
        new(hours, estimatedHours, hours > 0 && estimatedHours == 0 ? double.NaN : expectedKwh);

    public double KnownKwh() => EstimatedHours > 0 ? ExpectedKwh : 0;
}

/// <summary>What the measured energy, losses and availability leave out. None of it is in them.</summary>
/// <param name="NoPower">The turbine was silent, or its power was missing, impossible or frozen.</param>
/// <param name="NoExpectation">Power is known, but the anemometer was faulty or there was no twin.</param>
/// <param name="NoExpectationActualKwh">What it made in that time, which is part of its actual energy.</param>
/// <param name="FrozenKwh">What the frozen power would have added up to.</param>
internal readonly record struct Unmeasured(Estimate NoPower, Estimate NoExpectation, double NoExpectationActualKwh, double FrozenKwh)
{
    public static Unmeasured operator +(Unmeasured one, Unmeasured other) =>
        new(
            one.NoPower + other.NoPower,
            one.NoExpectation + other.NoExpectation,
            one.NoExpectationActualKwh + other.NoExpectationActualKwh,
            one.FrozenKwh + other.FrozenKwh
        );
}
