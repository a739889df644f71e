using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Twin.Core.Packing;

/// <summary>
/// A large struct that is mostly zeros and repeats, kept to the bit in less memory. Of its 32-bit words, only those that
/// differ from the word before are kept, behind a mask that says which they are.
/// </summary>
internal struct Packed<T>
    where T : unmanaged
{
    private const int WordBits = 32;

    // An array may be this much too long, so that a value which changes with every sample seldom needs a new one.
    private const int SpareWords = 8;

    private uint[]? kept;

    private static int MaskWords => ((Unsafe.SizeOf<T>() / sizeof(uint)) + WordBits - 1) / WordBits;

    /// <summary>Uses its memory again where that fits, so a copy of the struct must not be kept.</summary>
    public void Pack(in T value)
    {
        var words = MemoryMarshal.Cast<T, uint>(new ReadOnlySpan<T>(in value));
        if (words.Length * sizeof(uint) != Unsafe.SizeOf<T>())
        {
            throw new NotSupportedException($"{typeof(T).Name} is no whole number of words.");
        }

        Span<uint> packed = stackalloc uint[MaskWords + words.Length];
        var last = MaskWords;
        packed[last] = words[0];
        for (var i = 1; i < words.Length; i++)
        {
            var differs = words[i] != words[i - 1] ? 1 : 0;
            packed[i / WordBits] |= (uint)differs << (i % WordBits);
            last += differs;
            packed[last] = words[i];
        }

        var length = last + 1;
        if (kept is null || kept.Length < length || kept.Length > length + SpareWords)
        {
            kept = new uint[length];
        }

        packed[..length].CopyTo(kept);
    }

    public readonly T Unpack()
    {
        T value = default;
        if (kept is not { } packed)
        {
            return value;
        }

        var words = MemoryMarshal.Cast<T, uint>(new Span<T>(ref value));
        var last = MaskWords;
        for (var i = 0; i < words.Length; i++)
        {
            last += (int)((packed[i / WordBits] >> (i % WordBits)) & 1);
            words[i] = packed[last];
        }

        return value;
    }
}
