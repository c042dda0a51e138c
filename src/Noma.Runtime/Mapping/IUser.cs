namespace Noma;

/// <summary><see cref="User.One"/> as a type argument, so that each user gets a loop of its own.</summary>
internal readonly struct UserOne;

/// <summary><see cref="User.Two"/> as a type argument.</summary>
internal readonly struct UserTwo;

/// <summary>Picks a user's generated function while compiling.</summary>
internal static class Users
{
    [MethodImpl(AggressiveInlining)]
    public static int Bits<TKernels, TUser>()
        where TKernels : struct, IPairKernels => typeof(TUser) == typeof(UserOne) ? TKernels.Bits1 : TKernels.Bits2;

    /// <summary>Gets a user's received step in units of d, which is 0 if it is silent.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int Step<TKernels, TCoarse, TUser>()
        where TKernels : struct, IPairKernels => Bits<TKernels, TUser>() == 0 ? 0
        : typeof(TUser) == typeof(TCoarse) ? 1 << (TKernels.Bits1 + TKernels.Bits2 - Bits<TKernels, TUser>())
        : 1;

    [MethodImpl(AggressiveInlining)]
    public static Levels Map<TKernels, TUser>(int label)
        where TKernels : struct, IPairKernels => typeof(TUser) == typeof(UserOne)
        ? new(TKernels.Map1(label >> 1), TKernels.Map1(label))
        : new(TKernels.Map2(label >> 1), TKernels.Map2(label));

    [MethodImpl(AggressiveInlining)]
    public static void Slice<TKernels, TCoarse>(float position, out int index1, out int index2)
        where TKernels : struct, IPairKernels
    {
        if (typeof(TCoarse) == typeof(UserOne))
        {
            TKernels.SliceOneCoarse(position, out index1, out index2);
        }
        else
        {
            TKernels.SliceTwoCoarse(position, out index1, out index2);
        }
    }
}
