namespace Noma;

/// <summary>A user as a type argument, so that each gets a loop of its own with its generated mapper.</summary>
internal interface IUser
{
    static abstract int Bits<TKernels>()
        where TKernels : struct, IPairKernels;

    static abstract Levels Map<TKernels>(int label)
        where TKernels : struct, IPairKernels;

    static abstract void Map<TKernels, T>(ref byte bits, out T a, out T b, out T c, out T d)
        where TKernels : struct, IPairKernels
        where T : struct, IVectorLanes<T>;
}

internal readonly struct UserOne : IUser
{
    [MethodImpl(AggressiveInlining)]
    public static int Bits<TKernels>()
        where TKernels : struct, IPairKernels => TKernels.Bits1;

    [MethodImpl(AggressiveInlining)]
    public static Levels Map<TKernels>(int label)
        where TKernels : struct, IPairKernels => new(TKernels.Map1(label >> 1), TKernels.Map1(label));

    [MethodImpl(AggressiveInlining)]
    public static void Map<TKernels, T>(ref byte bits, out T a, out T b, out T c, out T d)
        where TKernels : struct, IPairKernels
        where T : struct, IVectorLanes<T> => TKernels.Map1(ref bits, out a, out b, out c, out d);
}

internal readonly struct UserTwo : IUser
{
    [MethodImpl(AggressiveInlining)]
    public static int Bits<TKernels>()
        where TKernels : struct, IPairKernels => TKernels.Bits2;

    [MethodImpl(AggressiveInlining)]
    public static Levels Map<TKernels>(int label)
        where TKernels : struct, IPairKernels => new(TKernels.Map2(label >> 1), TKernels.Map2(label));

    [MethodImpl(AggressiveInlining)]
    public static void Map<TKernels, T>(ref byte bits, out T a, out T b, out T c, out T d)
        where TKernels : struct, IPairKernels
        where T : struct, IVectorLanes<T> => TKernels.Map2(ref bits, out a, out b, out c, out d);
}
