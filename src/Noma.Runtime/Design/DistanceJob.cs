namespace Noma;

/// <summary>Searches the compiled Farey table.</summary>
internal struct DistanceJob(double step1, double step2) : IKernelJob
{
    public double Distance;

    public void Run<TKernels>()
        where TKernels : struct, IPairKernels => Distance = TKernels.MinimumDistance(step1, step2);
}
