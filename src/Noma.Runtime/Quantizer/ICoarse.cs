namespace Noma;

/// <summary>The coarse user as a type argument. It picks one of each two generated kernels, so each order gets a loop of its own.</summary>
internal interface ICoarse
{
    static abstract User User { get; }

    /// <inheritdoc cref="IPairKernels.SliceOneCoarse"/>
    static abstract void Slice<TKernels>(float position, out int index1, out int index2)
        where TKernels : struct, IPairKernels;

    /// <inheritdoc cref="IPairKernels.LabelOneCoarse"/>
    static abstract int Label<TKernels>(int level)
        where TKernels : struct, IPairKernels;

    /// <inheritdoc cref="IPairKernels.DetectOneCoarse"/>
    static abstract void Detect<TKernels, T>(T a, T b, T c, T d, ref byte bits1, ref byte bits2)
        where TKernels : struct, IPairKernels
        where T : struct, IVectorLanes<T>;

    /// <inheritdoc cref="IPairKernels.MaxLogOneCoarse"/>
    static abstract void MaxLog<TKernels, T>(SoftInput<T> input, ref Llrs<T> llrs)
        where TKernels : struct, IPairKernels
        where T : struct, ILanes<T>;

    /// <inheritdoc cref="IPairKernels.WordsOneCoarse"/>
    static abstract void Words<TKernels, T>(in Located<T> samples, ref Llrs<T> words)
        where TKernels : struct, IPairKernels
        where T : struct, IWordLanes<T>;
}

internal readonly struct OneCoarse : ICoarse
{
    public static User User => User.One;

    [MethodImpl(AggressiveInlining)]
    public static void Slice<TKernels>(float position, out int index1, out int index2)
        where TKernels : struct, IPairKernels => TKernels.SliceOneCoarse(position, out index1, out index2);

    [MethodImpl(AggressiveInlining)]
    public static int Label<TKernels>(int level)
        where TKernels : struct, IPairKernels => TKernels.LabelOneCoarse<TKernels>(level);

    [MethodImpl(AggressiveInlining)]
    public static void Detect<TKernels, T>(T a, T b, T c, T d, ref byte bits1, ref byte bits2)
        where TKernels : struct, IPairKernels
        where T : struct, IVectorLanes<T> => TKernels.DetectOneCoarse(a, b, c, d, ref bits1, ref bits2);

    [MethodImpl(AggressiveInlining)]
    public static void MaxLog<TKernels, T>(SoftInput<T> input, ref Llrs<T> llrs)
        where TKernels : struct, IPairKernels
        where T : struct, ILanes<T> => TKernels.MaxLogOneCoarse(input.Position, input.Factor1, input.Factor2, ref llrs);

    [MethodImpl(AggressiveInlining)]
    public static void Words<TKernels, T>(in Located<T> samples, ref Llrs<T> words)
        where TKernels : struct, IPairKernels
        where T : struct, IWordLanes<T> => TKernels.WordsOneCoarse<TKernels, T>(samples, ref words);
}

internal readonly struct TwoCoarse : ICoarse
{
    public static User User => User.Two;

    [MethodImpl(AggressiveInlining)]
    public static void Slice<TKernels>(float position, out int index1, out int index2)
        where TKernels : struct, IPairKernels => TKernels.SliceTwoCoarse(position, out index1, out index2);

    [MethodImpl(AggressiveInlining)]
    public static int Label<TKernels>(int level)
        where TKernels : struct, IPairKernels => TKernels.LabelTwoCoarse<TKernels>(level);

    [MethodImpl(AggressiveInlining)]
    public static void Detect<TKernels, T>(T a, T b, T c, T d, ref byte bits1, ref byte bits2)
        where TKernels : struct, IPairKernels
        where T : struct, IVectorLanes<T> => TKernels.DetectTwoCoarse(a, b, c, d, ref bits1, ref bits2);

    [MethodImpl(AggressiveInlining)]
    public static void MaxLog<TKernels, T>(SoftInput<T> input, ref Llrs<T> llrs)
        where TKernels : struct, IPairKernels
        where T : struct, ILanes<T> => TKernels.MaxLogTwoCoarse(input.Position, input.Factor1, input.Factor2, ref llrs);

    [MethodImpl(AggressiveInlining)]
    public static void Words<TKernels, T>(in Located<T> samples, ref Llrs<T> words)
        where TKernels : struct, IPairKernels
        where T : struct, IWordLanes<T> => TKernels.WordsTwoCoarse<TKernels, T>(samples, ref words);
}
