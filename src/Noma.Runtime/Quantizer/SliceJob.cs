namespace Noma;

/// <summary>Quantizes one sample to both users' levels.</summary>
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
            Slice<TKernels, UserOne>();
        }
        else
        {
            Slice<TKernels, UserTwo>();
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static Levels Centred(int i, int q, int bits) => new((2 * i) + 1 - (1 << bits), (2 * q) + 1 - (1 << bits));

    [MethodImpl(AggressiveInlining)]
    private void Slice<TKernels, TCoarse>()
        where TKernels : struct, IPairKernels
    {
        Users.Slice<TKernels, TCoarse>(i, out int i1, out int i2);
        Users.Slice<TKernels, TCoarse>(q, out int q1, out int q2);
        Levels1 = Centred(i1, q1, TKernels.Bits1);
        Levels2 = Centred(i2, q2, TKernels.Bits2);
    }
}

/// <summary>Maps one label to its levels.</summary>
internal struct MapJob(int label, User user) : IKernelJob
{
    public Levels Levels;

    [MethodImpl(AggressiveInlining)]
    public void Run<TKernels>()
        where TKernels : struct, IPairKernels =>
        Levels = user == User.One ? Users.Map<TKernels, UserOne>(label) : Users.Map<TKernels, UserTwo>(label);
}

/// <summary>Fetches the compiled constants of Theorem 1.</summary>
internal struct ConstantsJob : IKernelJob
{
    public DesignConstants Constants;

    [MethodImpl(AggressiveInlining)]
    public void Run<TKernels>()
        where TKernels : struct, IPairKernels => Constants = TKernels.Constants;
}

/// <summary>Searches the compiled Farey table.</summary>
internal struct DistanceJob(double step1, double step2) : IKernelJob
{
    public double Distance;

    public void Run<TKernels>()
        where TKernels : struct, IPairKernels => Distance = TKernels.MinimumDistance(step1, step2);
}
