using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static Noma.Radio.ConvolutionalCode;

namespace Noma.Radio;

/// <summary>Finds the likeliest data of a <see cref="ConvolutionalCode"/> block, on vectors. It allocates only when it is built, and serves one thread.</summary>
public sealed class ViterbiDecoder
{
    private const int Half = States / 2;

    /// <summary>The steps whose choices share a 16-bit word. A score moves by at most 256 a step, so rebasing this often avoids overflow.</summary>
    private const int Group = 16;

    private const short Unreachable = -8192;

    private readonly int _mostBytes;
    private readonly short[] _choices;
    private readonly short[] _scores = new short[2 * States];
    private readonly short[] _signs = [.. Enumerable.Range(0, States).Select(index => (short)(1 - (2 * Output(2 * (index % Half), index / Half))))];

    /// <summary>Makes a decoder.</summary>
    /// <param name="mostBytes">The longest data that it will decode, up to 2^24. It takes 64 bytes of memory for each.</param>
    /// <exception cref="ArgumentOutOfRangeException">The length is out of range.</exception>
    public ViterbiDecoder(int mostBytes)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(mostBytes);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(mostBytes, 1 << 24);
        (_mostBytes, _choices) = (mostBytes, new short[((mostBytes / 2) + 1) * States]);
    }

    /// <summary>Decodes a block.</summary>
    /// <param name="llrs">One LLR for each coded bit, positive for 0: 16·(data.Length + 1) of them.</param>
    /// <param name="data">Receives the bytes.</param>
    /// <exception cref="ArgumentException">The lengths do not match, or the block is longer than the decoder was built for.</exception>
    public void Decode(ReadOnlySpan<sbyte> llrs, Span<byte> data)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(data.Length, _mostBytes, nameof(data));
        if (llrs.Length != 16 * (data.Length + 1))
        {
            throw new ArgumentException($"It needs {16 * (data.Length + 1)} LLRs for {data.Length} bytes.", nameof(llrs));
        }

        int steps = (8 * data.Length) + Memory;
        Forward(llrs[..(2 * steps)]);

        // A state is the last six bits. Its choice tells the bit that left the register, which is data bit step − 6.
        short[] choices = _choices;
        for (int step = steps - 1, state = 0, bits = 0; step >= Memory; step--)
        {
            int oldest = (choices[((step >>> 4) * States) + ((state & 1) * Half) + (state >> 1)] >> (step & (Group - 1))) & 1;
            state = (state >> 1) | (oldest * Half);
            bits = (bits >> 1) | (oldest << 7);
            data[(step - Memory) >> 3] = (byte)bits;
        }
    }

    /// <summary>States j and j + 32 lead to 2j and 2j + 1. Both polynomials tap the newest and the oldest bit, so the four branches differ in sign only.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Butterflies(ref short from, ref short to, ref short choices, Vector<short> branch, Vector<short> mark)
    {
        (Vector<short> low, Vector<short> high) = (Vector.LoadUnsafe(ref from), Vector.LoadUnsafe(ref from, Half));
        Vector<short> even = Choose(low + branch, high - branch, ref choices, mark);
        Vector<short> odd = Choose(low - branch, high + branch, ref Unsafe.Add(ref choices, Half), mark);
        Vector.AsVectorInt16(Vector.WidenLower(Vector.AsVectorUInt16(even)) | (Vector.WidenLower(Vector.AsVectorUInt16(odd)) << 16)).StoreUnsafe(ref to);
        Vector.AsVectorInt16(Vector.WidenUpper(Vector.AsVectorUInt16(even)) | (Vector.WidenUpper(Vector.AsVectorUInt16(odd)) << 16)).StoreUnsafe(ref to, (nuint)Vector<short>.Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<short> Choose(Vector<short> viaLow, Vector<short> viaHigh, ref short choices, Vector<short> mark)
    {
        (Vector.LoadUnsafe(ref choices) | (Vector.GreaterThan(viaHigh, viaLow) & mark)).StoreUnsafe(ref choices);
        return Vector.Max(viaLow, viaHigh);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Forward(ReadOnlySpan<sbyte> llrs)
    {
        _scores.AsSpan().Fill(Unreachable);
        _scores[0] = 0;
        ref short from = ref _scores[0];
        ref short to = ref _scores[States];
        ref short signs = ref _signs[0];
        for (int first = 0; first < llrs.Length / 2; first += Group)
        {
            Span<short> choices = _choices.AsSpan(first / Group * States, States);
            choices.Clear();
            Vector<short> mark = Vector<short>.One;
            for (int step = first; step < Math.Min(first + Group, llrs.Length / 2); step++, mark += mark)
            {
                (Vector<short> a, Vector<short> b) = (new(llrs[2 * step]), new(llrs[(2 * step) + 1]));
                for (nuint j = 0; j < Half; j += (nuint)Vector<short>.Count)
                {
                    Vector<short> branch = (a * Vector.LoadUnsafe(ref signs, j)) + (b * Vector.LoadUnsafe(ref signs, Half + j));
                    Butterflies(ref Unsafe.Add(ref from, j), ref Unsafe.Add(ref to, 2 * j), ref Unsafe.Add(ref MemoryMarshal.GetReference(choices), j), branch, mark);
                }

                ref short spare = ref from;
                from = ref to;
                to = ref spare;
            }

            var level = new Vector<short>(from);
            for (nuint j = 0; j < States; j += (nuint)Vector<short>.Count)
            {
                (Vector.LoadUnsafe(ref from, j) - level).StoreUnsafe(ref from, j);
            }
        }
    }
}
