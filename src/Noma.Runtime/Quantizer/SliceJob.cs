namespace Noma;

/// <summary>Quantizes one position to both users' levels.</summary>
internal struct SliceJob(float i, float q, User coarse) : IKernelJob
{
    public Levels Levels1;
    public Levels Levels2;

    [MethodImpl(AggressiveInlining)]
    public void Run<TKernels>()
        where TKernels : struct, IPairKernels
    {
        if (coarse == User.One)
        {
            Slice<TKernels, OneCoarse>();
        }
        else
        {
            Slice<TKernels, TwoCoarse>();
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static Levels Centred(int i, int q, int bits) => new((2 * i) + 1 - (1 << bits), (2 * q) + 1 - (1 << bits));

    [MethodImpl(AggressiveInlining)]
    private void Slice<TKernels, TCoarse>()
        where TKernels : struct, IPairKernels
        where TCoarse : struct, ICoarse
    {
        TCoarse.Slice<TKernels>(i, out int i1, out int i2);
        TCoarse.Slice<TKernels>(q, out int q1, out int q2);
        Levels1 = Centred(i1, q1, TKernels.Bits1);
        Levels2 = Centred(i2, q2, TKernels.Bits2);
    }
}
