namespace Noma;

/// <summary>The sizes by which the forms of byte LLRs bound their errors. All are constant.</summary>
internal static class Steps<TKernels, TGrid>
    where TKernels : struct, IPairKernels
    where TGrid : struct, IGrid, allows ref struct
{
    /// <summary>Gets half the largest gap between a user's levels, in units of d. It is 0 for a silent user.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int Step(User user) => Bits(user) == 0 ? 0 : TGrid.MayBeCoarse(user) ? 1 << (TKernels.Bits1 + TKernels.Bits2 - Bits(user)) : 1;

    /// <summary>Gets that step times the user's levels.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int Span(User user) => Step(user) << Bits(user);

    [MethodImpl(AggressiveInlining)]
    private static int Bits(User user) => user == User.One ? TKernels.Bits1 : TKernels.Bits2;
}
