using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CsCheck;
using Twin.Core.Days;
using Twin.Core.Packing;
using Twin.Core.Sums;

namespace Twin.Core.Tests.Packing;

public sealed class PackedTests
{
    [Fact]
    public void Every_bit_comes_back()
    {
        ComesBack<Distributions>();
        ComesBack<DayCarry>();
        ComesBack<float>();
    }

    [Fact]
    public void What_was_never_set_is_zero() => Assert.Equal(default, new DaySummary(1).Carry);

    // Zeros, repeats, a negative zero and a NaN, among any other words.
    private static void ComesBack<T>()
        where T : unmanaged
    {
        var word = Gen.OneOf(Gen.Const(0u), Gen.Const(0u), Gen.Const(0x8000_0000u), Gen.Const(uint.MaxValue), Gen.UInt);

        // One holder takes each value in turn, since it uses its memory again.
        Packed<T> packed = default;
        Seeded.Check(word.Array[Unsafe.SizeOf<T>() / sizeof(uint)], 200, words =>
        {
            packed.Pack(MemoryMarshal.Cast<uint, T>(words.AsSpan())[0]);
            T[] unpacked = [packed.Unpack()];
            Assert.Equal(words, MemoryMarshal.Cast<T, uint>(unpacked.AsSpan()).ToArray());
        });
    }
}
