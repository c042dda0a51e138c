namespace Noma;

/// <summary>Fetches the compiled constants of Theorem 1.</summary>
internal struct ConstantsJob : IKernelJob
{
    public DesignConstants Constants;

    [MethodImpl(AggressiveInlining)]
    public void Run<TKernels>()
        where TKernels : struct, IPairKernels => Constants = TKernels.Constants;
}
