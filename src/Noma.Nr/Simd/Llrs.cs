using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Noma.Nr;

/// <summary>Arithmetic on spans of byte LLRs, which saturates.</summary>
internal static class Llrs
{
    /// <summary>
    /// The most that the decoder believes of its input, an LLR of 6.75. With more, sure wrong bits defeat it; with less, high rates get weaker.
    /// </summary>
    private const sbyte MaxHalf = 27;

    private interface IOperator
    {
        static abstract Vector<sbyte> Apply(Vector<sbyte> left, Vector<sbyte> right);

        static abstract int Apply(int left, int right);
    }

    public static void Add(ReadOnlySpan<sbyte> left, ReadOnlySpan<sbyte> right, Span<sbyte> sum) => Map<Sum>(left, right, sum);

    public static void Subtract(ReadOnlySpan<sbyte> left, ReadOnlySpan<sbyte> right, Span<sbyte> difference) => Map<Difference>(left, right, difference);

    /// <summary>Halves each, up to <see cref="MaxHalf"/>. It rounds away from 0, so that no sign is lost or favoured.</summary>
    public static void Halve(ReadOnlySpan<sbyte> llrs, Span<sbyte> halves) => Map<Half>(llrs, llrs, halves);

    /// <summary>Turns bits of 0 and 1 into the LLRs of known bits, 127 and −127.</summary>
    public static void OfBits(Span<sbyte> bits) => Map<Known>(bits, bits, bits);

    /// <summary>Negates those of the first 64 whose flag is set. The first flag is the top bit.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Negate(Span<sbyte> llrs, ulong flags)
    {
        int done = 0;
        for (int count = Math.Min(llrs.Length, 64); done + 16 <= count; done += 16, flags <<= 16)
        {
            // Each lane takes the byte of its flag, and tests its bit.
            Vector128<byte> bytes = Vector128.Shuffle(Vector128.CreateScalar(flags).AsByte(), Vector128.Create((byte)7, 7, 7, 7, 7, 7, 7, 7, 6, 6, 6, 6, 6, 6, 6, 6));
            Vector128<byte> bits = Vector128.Create(0x0102040810204080).AsByte();
            Vector128<sbyte> flipped = Vector128.Equals(bytes & bits, bits).AsSByte();
            ref sbyte first = ref llrs[done];
            Vector128.SubtractSaturate(Vector128.LoadUnsafe(ref first) ^ flipped, flipped).StoreUnsafe(ref first);
        }

        for (; done < Math.Min(llrs.Length, 64); done++, flags <<= 1)
        {
            llrs[done] = (long)flags < 0 ? sbyte.CreateSaturating(-llrs[done]) : llrs[done];
        }
    }

    /// <summary>The left span sets the length. The output may be one of the inputs.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Map<TOperator>(ReadOnlySpan<sbyte> left, ReadOnlySpan<sbyte> right, Span<sbyte> output)
        where TOperator : struct, IOperator
    {
        ref sbyte first = ref MemoryMarshal.GetReference(left);
        ref sbyte second = ref MemoryMarshal.GetReference(right[..left.Length]);
        ref sbyte result = ref MemoryMarshal.GetReference(output[..left.Length]);
        if (left.Length < Vector<sbyte>.Count)
        {
            for (int index = 0; index < left.Length; index++)
            {
                output[index] = sbyte.CreateSaturating(TOperator.Apply(left[index], right[index]));
            }

            return;
        }

        // The last vector overlaps the one before, so it is read before anything is written.
        nuint end = (nuint)(left.Length - Vector<sbyte>.Count);
        Vector<sbyte> last = TOperator.Apply(Vector.LoadUnsafe(ref first, end), Vector.LoadUnsafe(ref second, end));
        for (nuint index = 0; index < end; index += (nuint)Vector<sbyte>.Count)
        {
            TOperator.Apply(Vector.LoadUnsafe(ref first, index), Vector.LoadUnsafe(ref second, index)).StoreUnsafe(ref result, index);
        }

        last.StoreUnsafe(ref result, end);
    }

    private readonly struct Sum : IOperator
    {
        public static Vector<sbyte> Apply(Vector<sbyte> left, Vector<sbyte> right) => Vector.AddSaturate(left, right);

        public static int Apply(int left, int right) => left + right;
    }

    private readonly struct Difference : IOperator
    {
        public static Vector<sbyte> Apply(Vector<sbyte> left, Vector<sbyte> right) => Vector.SubtractSaturate(left, right);

        public static int Apply(int left, int right) => left - right;
    }

    private readonly struct Known : IOperator
    {
        public static Vector<sbyte> Apply(Vector<sbyte> left, Vector<sbyte> right) => Vector.Create<sbyte>(127) + left + left;

        public static int Apply(int left, int right) => 127 - (254 * left);
    }

    private readonly struct Half : IOperator
    {
        // A true comparison is −1, which turns x into x + 1 for a negative x.
        [MethodImpl(AggressiveInlining)]
        public static Vector<sbyte> Apply(Vector<sbyte> left, Vector<sbyte> right) =>
            Vector.Clamp(left - ((left - Vector.IsNegative(left)) >> 1), Vector.Create<sbyte>(-MaxHalf), Vector.Create(MaxHalf));

        public static int Apply(int left, int right) => Math.Clamp(left - (left / 2), -MaxHalf, MaxHalf);
    }
}
