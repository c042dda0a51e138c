using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Noma.Nr;

/// <summary>Packed bits, the first in the top of byte 0, moved a vector at a time. The callers' buffers have <see cref="Slack"/> to spare.</summary>
internal static class BitStrings
{
    /// <summary>The most bytes that a call reads or writes past its last bit.</summary>
    public const int Slack = 128;

    /// <summary>Loads a vector that starts at any bit.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector<byte> Load(ref byte source, int bit)
    {
        // At a shift of 3, the bytes abcdefgh and ijklmnop give defghijk. No processor shifts bytes, so a mask drops what the neighbours shift in.
        (nuint start, int shift) = ((uint)bit >> 3, bit & 7);
        Vector<ulong> high = Vector.LoadUnsafe(ref source, start).As<byte, ulong>() << shift;
        Vector<ulong> low = Vector.LoadUnsafe(ref source, start + 1).As<byte, ulong>() >>> (8 - shift);
        return Vector.ConditionalSelect(Vector.Create((byte)(0xFF << shift)), high.As<ulong, byte>(), low.As<ulong, byte>());
    }

    /// <summary>Copies bits to the end of a string. The bits before them stay, and those after them are spoilt.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Append(ref byte buffer, int from, int to, int count)
    {
        ref byte first = ref Unsafe.Add(ref buffer, to >> 3);
        if (((from | to) & 7) == 0)
        {
            // Every lifting size from 64 up is whole bytes.
            for (nuint index = 0; index < (uint)(count + 7) / 8; index += (nuint)Vector<byte>.Count)
            {
                Vector.LoadUnsafe(ref buffer, ((uint)from >> 3) + index).StoreUnsafe(ref first, index);
            }

            return;
        }

        int kept = to & 7;
        int before = first & (0xFF00 >> kept);
        for (int bit = 0; bit < kept + count; bit += 8 * Vector<byte>.Count)
        {
            Load(ref buffer, from - kept + bit).StoreUnsafe(ref first, (uint)bit >> 3);
        }

        first = (byte)(before | (first & (0xFF >> kept)));
    }

    /// <summary>Writes a 1 for each LLR that is not positive. So erased bits give ones, which fail a CRC where zeros would pass.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Decide(ref sbyte llrs, ref byte bits, int count)
    {
        var reversed = Vector128.Create((sbyte)7, 6, 5, 4, 3, 2, 1, 0, 15, 14, 13, 12, 11, 10, 9, 8);
        for (nuint bit = 0; bit < (nuint)count; bit += 16)
        {
            uint ones = Vector128.LessThan(Vector128.Shuffle(Vector128.LoadUnsafe(ref llrs, bit), reversed), Vector128<sbyte>.One).ExtractMostSignificantBits();
            BinaryPrimitives.WriteUInt16LittleEndian(MemoryMarshal.CreateSpan(ref Unsafe.Add(ref bits, bit >> 3), 2), (ushort)ones);
        }
    }

    /// <summary>Copies whole bytes, and clears the spare bits of the last. Neither span needs slack.</summary>
    public static void Copy(ReadOnlySpan<byte> source, Span<byte> destination, int bits)
    {
        int bytes = (bits + 7) / 8;
        source[..bytes].CopyTo(destination);
        destination[bytes - 1] &= (byte)(0xFF << (-bits & 7));
    }
}
