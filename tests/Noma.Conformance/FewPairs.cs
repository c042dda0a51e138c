using Noma.CompilerServices;

namespace Noma.Conformance;

/// <summary>Pairs that reach every size of a user and every form of kernel. NativeAOT compiles them in a fifth of the time of all.</summary>
internal readonly struct FewPairs : INomaScheme
{
    public static bool Serves(Split split)
    {
        var nothing = default(Nothing);
        return TryRun(split, ref nothing);
    }

    public static void Run<TJob>(Split split, ref TJob job)
        where TJob : IKernelJob, allows ref struct => Expect.That(TryRun(split, ref job), () => $"{split} is not one of the few pairs");

    private static bool TryRun<TJob>(Split split, ref TJob job)
        where TJob : IKernelJob, allows ref struct => split switch
        {
            (1, 4) => Run<Pairs.P1x4, TJob>(ref job),
            (2, 1) => Run<Pairs.P2x1, TJob>(ref job),
            (2, 2) => Run<Pairs.P2x2, TJob>(ref job),
            (2, 4) => Run<Pairs.P2x4, TJob>(ref job),
            (2, 32) => Run<Pairs.P2x32, TJob>(ref job),
            (2, 256) => Run<Pairs.P2x256, TJob>(ref job),
            (4, 2) => Run<Pairs.P4x2, TJob>(ref job),
            (4, 4) => Run<Pairs.P4x4, TJob>(ref job),
            (4, 8) => Run<Pairs.P4x8, TJob>(ref job),
            (8, 2) => Run<Pairs.P8x2, TJob>(ref job),
            (8, 8) => Run<Pairs.P8x8, TJob>(ref job),
            (16, 4) => Run<Pairs.P16x4, TJob>(ref job),
            (16, 16) => Run<Pairs.P16x16, TJob>(ref job),
            (64, 2) => Run<Pairs.P64x2, TJob>(ref job),
            (128, 1) => Run<Pairs.P128x1, TJob>(ref job),
            _ => false,
        };

    private static bool Run<TPair, TJob>(ref TJob job)
        where TPair : struct, INomaPair
        where TJob : IKernelJob, allows ref struct
    {
        TPair.Run(TPair.OnlySplit, ref job);
        return true;
    }

    private readonly struct Nothing : IKernelJob
    {
        public void Run<TKernels>()
            where TKernels : struct, IPairKernels
        {
        }
    }
}
