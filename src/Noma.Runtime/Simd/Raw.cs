using System.Runtime.InteropServices;

namespace Noma.Simd;

/// <summary>Unchecked access to memory and to the bits of floats. Callers have checked the spans' lengths.</summary>
internal static class Raw
{
    /// <summary>The bits of a float's exponent.</summary>
    public const int Exponent = 0x7F800000;

    [MethodImpl(AggressiveInlining)]
    public static ref T At<T>(ReadOnlySpan<T> span, nuint index) => ref Unsafe.Add(ref MemoryMarshal.GetReference(span), index);

    [MethodImpl(AggressiveInlining)]
    public static ref T At<T>(Span<T> span, nuint index) => ref Unsafe.Add(ref MemoryMarshal.GetReference(span), index);

    [MethodImpl(AggressiveInlining)]
    public static TValue Read<T, TValue>(ref T source) => Unsafe.ReadUnaligned<TValue>(ref Unsafe.As<T, byte>(ref source));

    [MethodImpl(AggressiveInlining)]
    public static void Write<T, TValue>(ref T destination, TValue value) => Unsafe.WriteUnaligned(ref Unsafe.As<T, byte>(ref destination), value);

    /// <summary>Moves on to the next multiple of a power of two. The JIT aligns the stack to 16 bytes only.</summary>
    [MethodImpl(AggressiveInlining)]
    public static ref T Aligned<T>(ref T onStack, int bytes) =>
        ref Unsafe.AddByteOffset(ref onStack, Unsafe.ByteOffset(ref onStack, ref Unsafe.NullRef<T>()) & (bytes - 1));

    /// <summary>Puts two floats in one integer, so that one broadcast fills a vector with both.</summary>
    [MethodImpl(AggressiveInlining)]
    public static ulong Pair(float first, float second) => BitConverter.SingleToUInt32Bits(first) | ((ulong)BitConverter.SingleToUInt32Bits(second) << 32);

    /// <summary>Gives the exponent of a positive float.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int Log2(float value) => (BitConverter.SingleToInt32Bits(value) >> 23) - 127;

    [MethodImpl(AggressiveInlining)]
    public static float RoundDownToPowerOfTwo(float value) => BitConverter.Int32BitsToSingle(BitConverter.SingleToInt32Bits(value) & Exponent);

    /// <summary>Takes the smaller without a branch, and the limit if either is NaN, as x64's vectors do.</summary>
    [MethodImpl(AggressiveInlining)]
    public static float Min(float value, float limit) => Choose(value < limit, value, limit);

    /// <summary>Takes the larger in the same way.</summary>
    [MethodImpl(AggressiveInlining)]
    public static float Max(float value, float limit) => Choose(limit < value, value, limit);

    [MethodImpl(AggressiveInlining)]
    private static float Choose(bool first, float value, float other) =>
        Unsafe.BitCast<int, float>(Unsafe.BitCast<float, int>(other) ^ ((Unsafe.BitCast<float, int>(value) ^ Unsafe.BitCast<float, int>(other)) & -(first ? 1 : 0)));
}
