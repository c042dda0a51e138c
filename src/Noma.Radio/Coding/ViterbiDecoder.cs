using System.Runtime.Intrinsics.X86;
using static Noma.Radio.ConvolutionalCode;

namespace Noma.Radio;

/// <summary>Finds the likeliest data of a <see cref="ConvolutionalCode"/> block, on vectors. It allocates only when it is built, and serves one thread.</summary>
public sealed class ViterbiDecoder
{
    private readonly int _mostBytes;
    private readonly ulong[] _choices;

    /// <summary>Makes a decoder.</summary>
    /// <param name="mostBytes">The longest data that it will decode, up to 2^24. It takes 64 bytes of memory for each.</param>
    /// <exception cref="ArgumentOutOfRangeException">The length is out of range.</exception>
    public ViterbiDecoder(int mostBytes)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(mostBytes);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(mostBytes, 1 << 24);
        (_mostBytes, _choices) = (mostBytes, new ulong[8 * (mostBytes + 1)]);
    }

    /// <summary>Decodes a block.</summary>
    /// <param name="llrs">One LLR for each coded bit, positive for 0: 16·(data.Length + 1) of them.</param>
    /// <param name="data">Receives the bytes.</param>
    /// <exception cref="ArgumentException">The lengths do not match, or the block is longer than the decoder was built for.</exception>
    public void Decode(ReadOnlySpan<sbyte> llrs, Span<byte> data)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(data.Length, _mostBytes, nameof(data));
        RequireBlock(llrs, data.Length);
        if (Avx2.IsSupported)
        {
            Forward<Words256>(llrs, []);
        }
        else
        {
            Forward<Words128>(llrs, []);
        }

        TraceBack(data);
    }

    /// <summary>Walks the trellis and keeps its choices. It also keeps the scores before each step, if it is given room for them.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    internal void Forward<T>(ReadOnlySpan<sbyte> llrs, Span<Scores<T>> kept)
        where T : struct, IWords<T>
    {
        Span<ulong> choices = _choices.AsSpan(0, llrs.Length / 2);
        ref sbyte pair = ref MemoryMarshal.GetReference(llrs);
        var scores = Scores<T>.Cleared;
        for (int step = 0; step < choices.Length; step++, pair = ref Unsafe.Add(ref pair, 2))
        {
            if (step % Scores<T>.Group == 0)
            {
                scores.Rebase();
            }

            if ((uint)step < (uint)kept.Length)
            {
                kept[step] = scores;
            }

            choices[step] = scores.Forward(ref pair);
        }
    }

    /// <summary>Follows the choices back from the cleared register. Each tells the bit that left it, which is data bit step − 6.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    internal void TraceBack(Span<byte> data)
    {
        ReadOnlySpan<ulong> choices = _choices.AsSpan(Memory, 8 * data.Length);
        ulong state = 0;
        for (int index = data.Length - 1; index >= 0; index--)
        {
            ReadOnlySpan<ulong> eight = choices.Slice(8 * index, 8);
            ulong bits = 0;
            for (int bit = 7; bit >= 0; bit--)
            {
                ulong oldest = (eight[bit] >> (int)state) & 1;
                state = (state >> 1) | (oldest << (Memory - 1));
                bits = (bits >> 1) | (oldest << 7);
            }

            data[index] = (byte)bits;
        }
    }
}
