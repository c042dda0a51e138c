using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Noma.CompilerServices;

namespace Noma.Conformance;

/// <summary>A few pairs with only the abstract members of the contract, so that every default runs.</summary>
internal readonly struct Bare : INomaScheme
{
    public static bool Serves(Split split) => Checks.BareSplits.Contains(split);

    public static void Run<TJob>(Split split, ref TJob job)
        where TJob : IKernelJob, allows ref struct
    {
        var stripping = new Stripping<TJob, Bare>(job);
        switch (split)
        {
            case (1, 4): Run<Pairs.P1x4, TJob>(ref stripping); break;
            case (4, 2): Run<Pairs.P4x2, TJob>(ref stripping); break;
            case (4, 4): Run<Pairs.P4x4, TJob>(ref stripping); break;
            default: Run<Pairs.P2x32, TJob>(ref stripping); break;
        }

        job = stripping.Job;
    }

    private static void Run<TPair, TJob>(ref Stripping<TJob, Bare> job)
        where TPair : struct, INomaPair
        where TJob : IKernelJob, allows ref struct => TPair.Run(TPair.OnlySplit, ref job);

    /// <summary>Pairs that have the fixed-point kernel of byte LLRs and no other, so that a call which does not take it throws.</summary>
    public readonly struct FixedPointOnly : INomaScheme
    {
        public static bool Serves(Split split) => CountChecks.Splits.Contains(split);

        public static void Run<TJob>(Split split, ref TJob job)
            where TJob : IKernelJob, allows ref struct
        {
            var stripping = new Stripping<TJob, FixedPointOnly>(job);
            Run<AnyPair, TJob>(split, ref stripping);
            job = stripping.Job;
        }

        private static void Run<TScheme, TJob>(Split split, ref Stripping<TJob, FixedPointOnly> job)
            where TScheme : struct, INomaScheme
            where TJob : IKernelJob, allows ref struct => TScheme.Run(split, ref job);
    }

    private ref struct Stripping<TJob, TScheme>(TJob job) : IKernelJob
        where TJob : IKernelJob, allows ref struct
    {
        public TJob Job = job;

        public void Run<TKernels>()
            where TKernels : struct, IPairKernels => Job.Run<Kernels<TKernels, TScheme>>();
    }

    private readonly struct Kernels<TKernels, TScheme> : IPairKernels
        where TKernels : struct, IPairKernels
    {
        public static int Bits1 => TKernels.Bits1;

        public static int Bits2 => TKernels.Bits2;

        public static DesignConstants Constants => TKernels.Constants;

        public static bool HasFixedPointKernels => typeof(TScheme) == typeof(FixedPointOnly);

        public static ReadOnlySpan<sbyte> PiecesOneCoarse => TKernels.PiecesOneCoarse;

        public static ReadOnlySpan<sbyte> PiecesTwoCoarse => TKernels.PiecesTwoCoarse;

        static void IPairKernels.FixedPointOneCoarse<T>(in Placed<T> samples, ref byte pieces, ref Llrs<T> words) => TKernels.FixedPointOneCoarse(samples, ref pieces, ref words);

        static void IPairKernels.FixedPointTwoCoarse<T>(in Placed<T> samples, ref byte pieces, ref Llrs<T> words) => TKernels.FixedPointTwoCoarse(samples, ref pieces, ref words);

        public static double MinimumDistance(double step1, double step2) => TKernels.MinimumDistance(step1, step2);

        public static void SliceOneCoarse(float position, out int index1, out int index2) => TKernels.SliceOneCoarse(position, out index1, out index2);

        public static void SliceTwoCoarse(float position, out int index1, out int index2) => TKernels.SliceTwoCoarse(position, out index1, out index2);

        public static int Label1(int i, int q) => TKernels.Label1(i, q);

        public static int Label2(int i, int q) => TKernels.Label2(i, q);

        public static int Map1(int label) => TKernels.Map1(label);

        public static int Map2(int label) => TKernels.Map2(label);

        static void IPairKernels.DetectOneCoarse<T>(T a, T b, T c, T d, ref byte bits1, ref byte bits2) => TKernels.DetectOneCoarse(a, b, c, d, ref bits1, ref bits2);

        static void IPairKernels.DetectTwoCoarse<T>(T a, T b, T c, T d, ref byte bits1, ref byte bits2) => TKernels.DetectTwoCoarse(a, b, c, d, ref bits1, ref bits2);

        static void IPairKernels.Map1<T>(ref byte bits, out T a, out T b, out T c, out T d) => TKernels.Map1(ref bits, out a, out b, out c, out d);

        static void IPairKernels.Map2<T>(ref byte bits, out T a, out T b, out T c, out T d) => TKernels.Map2(ref bits, out a, out b, out c, out d);

        static void IPairKernels.MaxLogOneCoarse<T>(T position, T gain1, T gain2, ref Llrs<T> llrs) => TKernels.MaxLogOneCoarse(position, gain1, gain2, ref llrs);

        static void IPairKernels.MaxLogTwoCoarse<T>(T position, T gain1, T gain2, ref Llrs<T> llrs) => TKernels.MaxLogTwoCoarse(position, gain1, gain2, ref llrs);

        static void IPairKernels.StoreFloats<T>(ref Llrs<T> llrs, ref byte llr1, ref byte llr2) => TKernels.StoreFloats(ref llrs, ref llr1, ref llr2);

        static void IPairKernels.StoreBytes<T>(ref Llrs<T> llrs, ref byte llr1, ref byte llr2)
        {
            Expect.That(!HasFixedPointKernels, () => "the call did not take the fixed-point kernel");

            // Today's generator writes no such kernel, so this rounds its floats.
            (float[] one, float[] two) = (new float[TKernels.Bits1 * Unsafe.SizeOf<T>() / 4], new float[TKernels.Bits2 * Unsafe.SizeOf<T>() / 4]);
            TKernels.StoreFloats(ref llrs, ref MemoryMarshal.GetReference(MemoryMarshal.AsBytes(one.AsSpan())), ref MemoryMarshal.GetReference(MemoryMarshal.AsBytes(two.AsSpan())));
            Rounded(one).CopyTo(MemoryMarshal.CreateSpan(ref llr1, one.Length));
            Rounded(two).CopyTo(MemoryMarshal.CreateSpan(ref llr2, two.Length));

            static byte[] Rounded(float[] floats) => Array.ConvertAll(floats, llr => (byte)(sbyte)Math.Clamp(MathF.Round(llr), -127, 127));
        }
    }
}
