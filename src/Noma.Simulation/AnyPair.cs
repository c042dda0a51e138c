using System.Runtime.CompilerServices;
using Noma.CompilerServices;

namespace Noma.Simulation;

/// <summary>
/// The generated kernels of every allowed pair, for sizes that are known only at run time:
/// <c>new Receiver&lt;AnyPair&gt;(split, distance, coarse)</c>.
/// </summary>
public readonly struct AnyPair : INomaScheme
{
    /// <summary>Tells whether both sizes are powers of two up to 256, with a product from 2 to 4096.</summary>
    /// <param name="split">The sizes.</param>
    /// <returns><see langword="true"/> if they are.</returns>
    public static bool Serves(Split split) =>
        BitOperations.IsPow2(split.M1) && BitOperations.IsPow2(split.M2) && Math.Max(split.M1, split.M2) <= 256 && split.M1 * split.M2 is >= 2 and <= 4096;

    /// <summary>Gets a pair's compiled Farey table.</summary>
    /// <param name="split">The sizes.</param>
    /// <returns>The table.</returns>
    /// <exception cref="ArgumentException">The pair is not allowed.</exception>
    public static ReadOnlySpan<Fraction> Farey(Split split)
    {
        var visitor = default(TableVisitor);
        Pairs.Visit(split, ref visitor);
        return visitor.Table;
    }

    static void INomaScheme.Run<TJob>(Split split, ref TJob job)
    {
        var visitor = new JobVisitor<TJob>(job);
        Pairs.Visit(split, ref visitor);
        job = visitor.Job;
    }

    private ref struct TableVisitor : IPairVisitor
    {
        public ReadOnlySpan<Fraction> Table;

        public void Visit<TPair>()
            where TPair : struct, INomaPair => Table = TPair.Farey;
    }

    private ref struct JobVisitor<TJob>(TJob job) : IPairVisitor
        where TJob : IKernelJob, allows ref struct
    {
        public TJob Job = job;

        // Not inlined, so that only the pairs in use are ever compiled.
        [MethodImpl(MethodImplOptions.NoInlining)]
        public void Visit<TPair>()
            where TPair : struct, INomaPair => TPair.Run(TPair.OnlySplit, ref Job);
    }
}
