using System.ComponentModel;

namespace Noma.CompilerServices;

/// <summary>
/// All that the generator compiles for one split. A <i>position</i> is one axis of a sample over 2d, so points lie
/// on the half-integers. An <i>index</i> counts a user's levels from the most negative. Four vectors always make
/// whole bytes of packed bits, and a kernel touches exactly those bytes.
/// </summary>
/// <remarks>
/// A member added to this interface must be <c>static virtual</c>, so that libraries compiled earlier keep running.
/// Either its default works, or a flag tells the runtime not to call it. A default cannot name the struct that
/// inherits it, so such members take it as <c>TSelf</c>.
/// </remarks>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IPairKernels
{
    /// <summary>Gets user 1's bits per axis, log₂ M1.</summary>
    static abstract int Bits1 { get; }

    /// <summary>Gets user 2's bits per axis, log₂ M2.</summary>
    static abstract int Bits2 { get; }

    /// <summary>Gets Theorem 1's scale factors and thresholds.</summary>
    static abstract DesignConstants Constants { get; }

    /// <summary>
    /// Gets, for a sum of up to 16 levels and user 1 coarse, each bit's max-log LLR as 32 intercepts and 32 slopes.
    /// Entry floor(2·position) + 17 gives LLR·N0/4d² = intercept + slope·2·(position − the nearest boundary).
    /// Only the AVX-512 kernels read it, and they leave a pair without one to the other kernels.
    /// </summary>
    static virtual ReadOnlySpan<sbyte> SegmentsOneCoarse => default;

    /// <summary>Gets the intercepts and slopes when user 2 is coarse, laid out as <see cref="SegmentsOneCoarse"/>.</summary>
    static virtual ReadOnlySpan<sbyte> SegmentsTwoCoarse => default;

    /// <summary>Searches the Farey table for the distance of two received steps.</summary>
    /// <param name="step1">User 1's step, finite and not negative.</param>
    /// <param name="step2">User 2's step, finite and not negative.</param>
    /// <returns>The distance.</returns>
    static abstract double MinimumDistance(double step1, double step2);

    /// <summary>Quantizes one axis when user 1 is coarse. NaN gives index 0 for both.</summary>
    /// <param name="position">The position.</param>
    /// <param name="index1">User 1's index.</param>
    /// <param name="index2">User 2's index.</param>
    static abstract void SliceOneCoarse(float position, out int index1, out int index2);

    /// <summary>Quantizes one axis when user 2 is coarse.</summary>
    /// <inheritdoc cref="SliceOneCoarse"/>
    static abstract void SliceTwoCoarse(float position, out int index1, out int index2);

    /// <summary>Labels a symbol of user 1.</summary>
    /// <param name="i">The in-phase index.</param>
    /// <param name="q">The quadrature index.</param>
    /// <returns>The symbol's bits, with the last one in bit 0.</returns>
    static abstract int Label1(int i, int q);

    /// <summary>Labels a symbol of user 2.</summary>
    /// <inheritdoc cref="Label1"/>
    static abstract int Label2(int i, int q);

    /// <summary>Maps a label of user 1 to its quadrature level. The label shifted right by 1 gives the in-phase level.</summary>
    /// <param name="label">The symbol's bits, with the last one in bit 0. Higher bits are ignored.</param>
    /// <returns>The PAM level.</returns>
    static abstract int Map1(int label);

    /// <summary>Maps a label of user 2 to its quadrature level.</summary>
    /// <inheritdoc cref="Map1"/>
    static abstract int Map2(int label);

    /// <summary>Quantizes four vectors of positions to packed bits when user 1 is coarse.</summary>
    static abstract void DetectOneCoarse<T>(T a, T b, T c, T d, ref byte bits1, ref byte bits2)
        where T : struct, IVectorLanes<T>;

    /// <summary>Quantizes four vectors of positions to packed bits when user 2 is coarse.</summary>
    static abstract void DetectTwoCoarse<T>(T a, T b, T c, T d, ref byte bits1, ref byte bits2)
        where T : struct, IVectorLanes<T>;

    /// <summary>Maps user 1's packed bits to four vectors of PAM levels.</summary>
    static abstract void Map1<T>(ref byte bits, out T a, out T b, out T c, out T d)
        where T : struct, IVectorLanes<T>;

    /// <summary>Maps user 2's packed bits to four vectors of PAM levels.</summary>
    static abstract void Map2<T>(ref byte bits, out T a, out T b, out T c, out T d)
        where T : struct, IVectorLanes<T>;

    /// <summary>
    /// Computes max-log LLRs when user 1 is coarse. Positions are within ±1e34. The next two arguments are the users'
    /// <i>factors</i>: 16·d²/N0 times the scale, from 0 to 1e34. An LLR may be infinite but is never NaN.
    /// </summary>
    static abstract void MaxLogOneCoarse<T>(T position, T gain1, T gain2, ref Llrs<T> llrs)
        where T : struct, IFloatLanes<T>;

    /// <summary>Computes max-log LLRs when user 2 is coarse.</summary>
    static abstract void MaxLogTwoCoarse<T>(T position, T gain1, T gain2, ref Llrs<T> llrs)
        where T : struct, IFloatLanes<T>;

    /// <summary>Writes one vector's LLRs in each user's bit order, as finite floats.</summary>
    static abstract void StoreFloats<T>(ref Llrs<T> llrs, ref byte llr1, ref byte llr2)
        where T : struct, IVectorLanes<T>;

    /// <summary>
    /// Writes one vector's LLRs in each user's bit order, as signed bytes within ±127. It is called only without <see cref="HasWordKernels"/>.
    /// </summary>
    static virtual void StoreBytes<T>(ref Llrs<T> llrs, ref byte llr1, ref byte llr2)
        where T : struct, IVectorLanes<T> => throw new NotSupportedException();

    /// <summary>Gets a value indicating whether the kernels that give words are generated. They are called only if so.</summary>
    static virtual bool HasWordKernels => false;

    /// <summary>Gives the bits of a level of the sum when user 1 is coarse, with the coarse user's on top.</summary>
    static virtual int LabelOneCoarse<TSelf>(int level)
        where TSelf : struct, IPairKernels => KernelDefaults.Label<TSelf>(level, oneIsCoarse: true);

    /// <summary>Gives the bits of a level of the sum when user 2 is coarse.</summary>
    static virtual int LabelTwoCoarse<TSelf>(int level)
        where TSelf : struct, IPairKernels => KernelDefaults.Label<TSelf>(level, oneIsCoarse: false);

    /// <summary>Quantizes four vectors of positions to packed bits. <paramref name="isTwo"/> has a word for each sample, set where user 2 is coarse.</summary>
    [MethodImpl(AggressiveInlining)]
    static virtual void DetectEitherCoarse<TSelf, T>(T a, T b, T c, T d, T isTwo, ref byte bits1, ref byte bits2)
        where TSelf : struct, IPairKernels
        where T : struct, IVectorLanes<T> => KernelDefaults.DetectEitherCoarse<TSelf, T>(a, b, c, d, isTwo, ref bits1, ref bits2);

    /// <summary>
    /// Computes max-log LLRs as words when user 1 is coarse. Clipped to ±127, a word is within 1 of the rounded LLR, and never
    /// has the wrong sign.
    /// </summary>
    static virtual void WordsOneCoarse<TSelf, T>(in Located<T> samples, ref Llrs<T> words)
        where TSelf : struct, IPairKernels
        where T : struct, IWordLanes<T> => throw new NotSupportedException();

    /// <summary>Computes max-log LLRs as words when user 2 is coarse.</summary>
    static virtual void WordsTwoCoarse<TSelf, T>(in Located<T> samples, ref Llrs<T> words)
        where TSelf : struct, IPairKernels
        where T : struct, IWordLanes<T> => throw new NotSupportedException();

    /// <summary>
    /// Computes max-log LLRs as words. The two masks, one of floats and one of words, are set where user 2 is coarse.
    /// <paramref name="spare"/> is room for the kernel, whose own locals would be cleared at each call.
    /// </summary>
    static virtual void WordsEitherCoarse<TSelf, T>(in Located<T> samples, T isTwo, T isTwoWords, ref Llrs<T> words, ref Llrs<T> spare)
        where TSelf : struct, IPairKernels
        where T : struct, IWordLanes<T> => throw new NotSupportedException();

    /// <summary>Writes words in each user's bit order, as signed bytes within ±127.</summary>
    static virtual void StoreWords<TSelf, T>(ref Llrs<T> words, ref byte llr1, ref byte llr2)
        where TSelf : struct, IPairKernels
        where T : struct, IVectorLanes<T> => KernelDefaults.StoreWords<TSelf, T>(ref words, ref llr1, ref llr2);

    /// <summary>
    /// Gets a value indicating whether the next six members are generated, as they are for a sum of up to 16 levels. They work
    /// in integers alone, and are called only if so.
    /// </summary>
    static virtual bool HasFixedPointKernels => false;

    /// <summary>
    /// Gets the max-log LLRs right of 0 when user 1 is coarse, as rows of eight roots and eight slopes. Each bit has as many rows,
    /// and there are at most four. In each piece, LLR = 4d²/N0 · slope · (sample/d − root).
    /// </summary>
    static virtual ReadOnlySpan<sbyte> PiecesOneCoarse => default;

    /// <summary>Gets the roots and slopes when user 2 is coarse, laid out as <see cref="PiecesOneCoarse"/>.</summary>
    static virtual ReadOnlySpan<sbyte> PiecesTwoCoarse => default;

    /// <summary>Computes max-log LLRs as words when user 1 is coarse, from the pieces as the runtime has scaled them.</summary>
    static virtual void FixedPointOneCoarse<T>(in Placed<T> samples, ref byte pieces, ref Llrs<T> words)
        where T : struct, IWordLanes<T> => throw new NotSupportedException();

    /// <summary>Computes max-log LLRs as words when user 2 is coarse.</summary>
    static virtual void FixedPointTwoCoarse<T>(in Placed<T> samples, ref byte pieces, ref Llrs<T> words)
        where T : struct, IWordLanes<T> => throw new NotSupportedException();

    /// <summary>Turns levels of the sum, a byte for each axis, into packed bits when user 1 is coarse.</summary>
    static virtual void PackOneCoarse<T>(T level, ref byte bits1, ref byte bits2)
        where T : struct, IVectorLanes<T> => throw new NotSupportedException();

    /// <summary>Turns levels of the sum into packed bits when user 2 is coarse.</summary>
    static virtual void PackTwoCoarse<T>(T level, ref byte bits1, ref byte bits2)
        where T : struct, IVectorLanes<T> => throw new NotSupportedException();

    /// <summary>Gets a value indicating whether <see cref="SearchDifferences"/> reads its second argument.</summary>
    static virtual bool TriesBothUsers => false;

    /// <summary>
    /// Finds the small user's point of the nearest sum, on the half-integers. The <i>small</i> user has fewer levels, or is user 2
    /// if both have as many. The room has max(36, 6L, 2L + 4B + 4) vectors, for L levels of the largest user who is tried and B bits of the large user.
    /// <paramref name="isFlat"/> promises that apart and across are 0.
    /// </summary>
    static virtual void SearchPoint<TSelf, T>(in Reduced<T> small, bool isFlat, ref T room, out T i, out T q)
        where TSelf : struct, IPairKernels
        where T : struct, IWordLanes<T> => SearchDefaults<TSelf>.Point(small, out i, out q);

    /// <summary>
    /// Finds each bit's <i>difference</i>: the least squared distance with it 1, less that with it 0. They come as I and Q of each
    /// bit in turn, user 1's first. The large user's are in the unit of the second argument if that is read, and all others in that of the first.
    /// </summary>
    static virtual void SearchDifferences<TSelf, T>(in Reduced<T> small, in Reduced<T> large, bool isFlat, ref T room, ref T differences)
        where TSelf : struct, IPairKernels
        where T : struct, IWordLanes<T> => SearchDefaults<TSelf>.Differences(small, ref room, ref differences);

    /// <summary>
    /// Gets a value indicating whether <see cref="SearchMatched"/> is generated.
    /// If so, <see cref="SearchDifferences"/> serves flat positions only.
    /// </summary>
    static virtual bool HasMatchedSearch => false;

    /// <summary>Finds half of each bit's difference, in the same order and with the same room, straight from the matched filters.</summary>
    static virtual void SearchMatched<T>(in Matched<T> matched, ref T room, ref T differences)
        where T : struct, IWordLanes<T> => throw new NotSupportedException();

    /// <summary>
    /// Gets a value indicating whether the matched filters serve one antenna and decisions too. If so, <see cref="SearchPoint"/> and
    /// <see cref="SearchDifferences"/> are not generated.
    /// </summary>
    static virtual bool IsAlwaysMatched => false;

    /// <summary>Finds the point that <see cref="SearchPoint"/> does, straight from the matched filters.</summary>
    static virtual void SearchMatchedPoint<T>(in Matched<T> matched, out T i, out T q)
        where T : struct, IWordLanes<T> => throw new NotSupportedException();

    /// <summary>
    /// Finds the small user's level on one axis, for a real <paramref name="cross"/>. The position is <paramref name="inside"/> a box
    /// that holds every point, plus half of <paramref name="beyond"/> outwards.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    static virtual T SearchLevel<TSelf, T>(T inside, T beyond, T cross)
        where TSelf : struct, IPairKernels
        where T : struct, IWordLanes<T> => SearchDefaults<TSelf>.Level(inside, beyond, cross);

    /// <summary>Finds the differences of one axis in the same way, into every second vector.</summary>
    static virtual void SearchAxisDifferences<TSelf, T>(in T inside, in T beyond, in T cross, ref T room, ref T differences)
        where TSelf : struct, IPairKernels
        where T : struct, IWordLanes<T> => SearchDefaults<TSelf>.AxisDifferences(inside, beyond, cross, ref room, ref differences);
}
