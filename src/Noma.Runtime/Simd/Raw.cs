using System.Runtime.InteropServices;

namespace Noma.Simd;

/// <summary>Unchecked, unaligned access. Callers have checked the spans' lengths.</summary>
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

    /// <summary>Steps to the next multiple of the element's size, a power of two. The JIT aligns the stack to 16 bytes only.</summary>
    [MethodImpl(AggressiveInlining)]
    public static ref T Aligned<T>(ref T onStack) =>
        ref Unsafe.AddByteOffset(ref onStack, Unsafe.ByteOffset(ref onStack, ref Unsafe.NullRef<T>()) & (Unsafe.SizeOf<T>() - 1));

    /// <summary>Puts two floats in one integer, so that one broadcast fills a vector with both.</summary>
    [MethodImpl(AggressiveInlining)]
    public static ulong Pair(float first, float second) => BitConverter.SingleToUInt32Bits(first) | ((ulong)BitConverter.SingleToUInt32Bits(second) << 32);
}
