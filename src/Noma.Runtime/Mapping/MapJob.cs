namespace Noma;

/// <summary>Maps one label to its levels.</summary>
internal struct MapJob(int label, User user) : IKernelJob
{
    public Levels Levels;

    [MethodImpl(AggressiveInlining)]
    public void Run<TKernels>()
        where TKernels : struct, IPairKernels => Levels = user == User.One ? UserOne.Map<TKernels>(label) : UserTwo.Map<TKernels>(label);
}
