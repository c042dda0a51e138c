namespace Noma.Loops;

/// <summary>Hands a job to a scheme, which calls it back with the kernels of a split.</summary>
internal static class Dispatch<TScheme>
    where TScheme : struct, INomaScheme
{
    /// <summary>Runs a job in place. A copy would load whole vectors from fields just stored, and wait for those stores.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Run<TJob>(Split split, ref TJob job)
        where TJob : struct, IKernelJob, allows ref struct => TScheme.Run(Require.Constructed(split), ref job);

    /// <summary>Runs a job, and gives it back with the result that it holds.</summary>
    [MethodImpl(AggressiveInlining)]
    public static TJob Run<TJob>(Split split, TJob job)
        where TJob : struct, IKernelJob, allows ref struct
    {
        Run(split, ref job);
        return job;
    }
}
