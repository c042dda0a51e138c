namespace Noma;

/// <summary>The users' received steps on a regular grid, from which the forms bound their errors.</summary>
internal static class WideSteps
{
    /// <summary>Gets a user's step in units of d, which is 0 if it is silent.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int Of<TKernels, TCoarse>(User user)
        where TKernels : struct, IPairKernels
        where TCoarse : struct, ICoarse => (user == User.One ? TKernels.Bits1 : TKernels.Bits2) == 0 ? 0
        : user == TCoarse.User ? 1 << (user == User.One ? TKernels.Bits2 : TKernels.Bits1)
        : 1;
}
