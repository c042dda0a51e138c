using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static Noma.Radio.ConvolutionalCode;

namespace Noma.Radio;

/// <summary>
/// The max-log-MAP decoder of a <see cref="ConvolutionalCode"/> block, on vectors. Beside the data it tells what the code knows of each
/// coded bit, which <c>MimoReceiver.DemapExtrinsic</c> takes as priors. It allocates only when it is built, and serves one thread.
/// </summary>
public sealed class SoftDecoder
{
    private readonly int _mostBytes;
    private readonly ViterbiDecoder _viterbi;
    private readonly Scores<Words128>[] _forward;

    /// <summary>Makes a decoder.</summary>
    /// <param name="mostBytes">The longest data that it will decode, up to 2^20. It takes 1,088 bytes of memory for each.</param>
    /// <exception cref="ArgumentOutOfRangeException">The length is out of range.</exception>
    public SoftDecoder(int mostBytes)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(mostBytes, 1 << 20);
        (_mostBytes, _viterbi) = (mostBytes, new(mostBytes));
        _forward = new Scores<Words128>[Steps(mostBytes)];
    }

    /// <summary>Decodes a block.</summary>
    /// <param name="llrs">One LLR for each coded bit, positive for 0: 16·(bytes + 1) of them.</param>
    /// <param name="data">Receives the bytes that <see cref="ViterbiDecoder"/> finds. An empty span skips them.</param>
    /// <param name="extrinsic">
    /// Receives each coded bit's max-log LLR less its own input, at the inputs' scale and clipped to ±127. It may be <paramref name="llrs"/>
    /// itself. An empty span skips them.
    /// </param>
    /// <exception cref="ArgumentException">The lengths do not match, the spans partly overlap, or the block is longer than the decoder was built for.</exception>
    public void Decode(ReadOnlySpan<sbyte> llrs, Span<byte> data, Span<sbyte> extrinsic)
    {
        int bytes = data.IsEmpty ? Math.Max((llrs.Length / 16) - 1, 0) : data.Length;
        ArgumentOutOfRangeException.ThrowIfGreaterThan(bytes, _mostBytes, data.IsEmpty ? nameof(llrs) : nameof(data));
        RequireBlock(llrs, bytes);
        if (!extrinsic.IsEmpty && (extrinsic.Length != llrs.Length || (llrs.Overlaps(extrinsic, out int offset) && offset != 0) || MemoryMarshal.AsBytes(extrinsic).Overlaps(data)))
        {
            throw new ArgumentException($"It needs {llrs.Length} values that are the LLRs themselves or apart from them, and apart from the data.", nameof(extrinsic));
        }

        Begin(llrs, data);
        if (!extrinsic.IsEmpty)
        {
            Finish(llrs, extrinsic);
        }
    }

    /// <summary>Walks the trellis forwards, and finds the data.</summary>
    internal void Begin(ReadOnlySpan<sbyte> llrs, Span<byte> data)
    {
        if (Avx2.IsSupported)
        {
            _viterbi.Forward(llrs, Kept<Words256>(llrs));
        }
        else
        {
            _viterbi.Forward(llrs, Kept<Words128>(llrs));
        }

        _viterbi.TraceBack(data);
    }

    /// <summary>Walks back through the block that <see cref="Begin"/> last had.</summary>
    internal void Finish(ReadOnlySpan<sbyte> llrs, Span<sbyte> extrinsic)
    {
        if (Avx2.IsSupported)
        {
            Backward<Words256>(Kept<Words256>(llrs), llrs, extrinsic);
        }
        else
        {
            Backward<Words128>(Kept<Words128>(llrs), llrs, extrinsic);
        }

        extrinsic[(2 * Steps((llrs.Length / 16) - 1))..].Fill(sbyte.MaxValue);
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Backward<T>(ReadOnlySpan<Scores<T>> forward, ReadOnlySpan<sbyte> llrs, Span<sbyte> extrinsic)
        where T : struct, IWords<T>
    {
        var after = Scores<T>.Cleared;
        for (int step = forward.Length - 1; step >= 0; step--)
        {
            if (step % Scores<T>.Group == 0)
            {
                after.Rebase();
            }

            ref readonly Scores<T> before = ref forward[step];
            ref sbyte pair = ref Unsafe.Add(ref MemoryMarshal.GetReference(llrs), 2 * step);
            Scores<T>.Branches(ref pair, out T branch0, out T branch16);
            T.Unzip(after.From0, after.From16, out T even0, out T odd0);
            T.Unzip(after.From32, after.From48, out T even16, out T odd16);
            (after.From0, after.From32) = (T.Max(even0 + branch0, odd0 - branch0), T.Max(even0 - branch0, odd0 + branch0));
            (after.From16, after.From48) = (T.Max(even16 + branch16, odd16 - branch16), T.Max(even16 - branch16, odd16 + branch16));

            // Lane j of the result has the coded bits of the branch from j to 2j. Those of lane j ^ 3 differ in the first bit.
            Vector128<short> best = Vector128.Max(
                Paths(before.From0, before.From32, even0, odd0),
                Vector128.Shuffle(Paths(before.From16, before.From48, even16, odd16), Vector128.Create((short)3, 2, 1, 0, 7, 6, 5, 4)));
            best = Vector128.Max(best, Vector128.Shuffle(best, Vector128.Create((short)6, 7, 4, 5, 2, 3, 0, 1)));

            // The lanes now hold the coded bits 00, 01, 11 and 10. Each bit's best paths count the other's LLR, and differ by twice its own.
            Vector128<byte> given = Vector128.Create(Unsafe.ReadUnaligned<ushort>(ref Unsafe.As<sbyte, byte>(ref pair))).AsByte();
            Vector128<short> other = Vector128.Shuffle(given, Vector128.Create(0x0101010101010101, 0).AsByte()).AsInt16() >> 8;
            best = Vector128.Shuffle(best, Vector128.Create((short)0, 1, 3, 2, 0, 3, 1, 2)) + (other * Vector128.Create((short)1, -1, 1, -1, 1, -1, 1, -1));
            best = Vector128.Max(best, (best.AsUInt32() >> 16).AsInt16());
            best = Vector128.Clamp((best - (best.AsUInt64() >> 32).AsInt16()) >> 1, Vector128.Create((short)-127), Vector128.Create((short)127));
            (extrinsic[2 * step], extrinsic[(2 * step) + 1]) = ((sbyte)best[0], (sbyte)best[4]);
        }
    }

    /// <summary>Finds the best paths through 16 butterflies, less their branches. Lane j ^ 2 has both coded bits of lane j flipped.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector128<short> Paths<T>(T low, T high, T even, T odd)
        where T : struct, IWords<T> => Vector128.Max(
        T.FoldHalves(T.Max(low + even, high + odd)), Vector128.Shuffle(T.FoldHalves(T.Max(high + even, low + odd)).AsInt32(), Vector128.Create(1, 0, 3, 2)).AsInt16());

    private Span<Scores<T>> Kept<T>(ReadOnlySpan<sbyte> llrs)
        where T : struct, IWords<T> => MemoryMarshal.Cast<Scores<Words128>, Scores<T>>(_forward.AsSpan(0, Steps((llrs.Length / 16) - 1)));
}
