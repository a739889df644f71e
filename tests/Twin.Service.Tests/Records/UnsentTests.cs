using System.Runtime.InteropServices;
using Twin.Service.Records;

namespace Twin.Service.Tests.Records;

public sealed class UnsentTests
{
    [Fact]
    public void Confirming_a_batch_leaves_unsent_what_the_next_has_taken_meanwhile()
    {
        var unsent = new Unsent();
        int[] StoredDays() => [.. MemoryMarshal.Cast<byte, int>(unsent.Stored.Days).ToArray().Distinct().Order()];
        unsent.Days.UnionWith([1, 2, 3]);
        unsent.AddDailyFrom(1);
        unsent.TakeDay(1);
        unsent.TakeDay(2);
        unsent.TakeDaily(3);
        unsent.Seal();

        // The second day changes while the first batch is on its way.
        unsent.Days.Add(2);
        unsent.TakeDay(2);
        unsent.TakeDay(3);
        unsent.TakeDaily(null);
        Assert.Equal([1, 2, 3], StoredDays());
        Assert.Equal(1, unsent.Stored.DailyFrom);

        unsent.Confirm();
        Assert.Equal([2, 3], StoredDays());
        Assert.Equal(3, unsent.Stored.DailyFrom);

        unsent.Seal();
        unsent.Confirm();
        Assert.False(unsent.Any);
    }
}
