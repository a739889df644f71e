using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Twin.Core.Days;

/// <summary>
/// A large struct that is mostly zeros and repeats, kept to the bit in less memory. Of its 32-bit words, only those that
/// differ from the word before are kept, behind a mask that says which they are.
/// </summary>
internal readonly struct Packed<T>
    where T : unmanaged
{
    private const int WordBits = 32;

    private readonly uint[]? kept;

    public Packed(in T value)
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

        kept = packed[..(last + 1)].ToArray();
    }

    private static int MaskWords => ((Unsafe.SizeOf<T>() / sizeof(uint)) + WordBits - 1) / WordBits;

    public T Unpack()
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
