using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Noma.Simd;

/// <summary>Tables of eight words, which one byte shuffle reads. Each repeats across the widest vector, in aligned memory.</summary>
internal static class WordTables
{
    public const int Entries = 8;

    /// <summary>The bytes from one table to the next.</summary>
    public const int Stride = 64;

    [MethodImpl(AggressiveInlining)]
    public static ref byte At(ref byte tables, int table) => ref Unsafe.Add(ref tables, table * Stride);

    /// <summary>Scales 16 bytes into two tables, and saturates. The first is not negative, and is rounded down; the second is rounded to the nearest.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Fill(ref sbyte values, float firstScale, float secondScale, ref byte tables)
    {
        if (Vectorization.Has256)
        {
            // Narrowing leaves halves of the two tables in turn.
            Vector256<long> halves = Avx2.PackSignedSaturate(
                Avx.ConvertToVector256Int32WithTruncation(Floats(ref values) * firstScale),
                Avx.ConvertToVector256Int32(Floats(ref Unsafe.Add(ref values, Entries)) * secondScale)).AsInt64();
            Repeat(Avx2.Permute4x64(halves, 0b10_00_10_00), ref tables);
            Repeat(Avx2.Permute4x64(halves, 0b11_01_11_01), ref At(ref tables, 1));
        }
        else if (Vectorization.Path != VectorPath.Scalar)
        {
            Lanes128.Widen(Raw.Read<sbyte, Lanes128>(ref values), out Lanes128 a, out Lanes128 b, out Lanes128 c, out Lanes128 d);
            (Lanes128 first, Lanes128 second) = (Lanes128.All(firstScale), Lanes128.All(secondScale));
            Raw.Write(ref tables, Lanes128.NarrowToWords(Lanes128.Quantize(a * first, short.MaxValue), Lanes128.Quantize(b * first, short.MaxValue)));
            Raw.Write(ref At(ref tables, 1), Lanes128.NarrowToWords(Lanes128.Round(c * second), Lanes128.Round(d * second)));
        }
        else
        {
            for (int entry = 0; entry < Entries; entry++)
            {
                Word(ref tables, 0, entry) = short.CreateSaturating(Unsafe.Add(ref values, entry) * firstScale);
                Word(ref tables, 1, entry) = short.CreateSaturating(MathF.Round(Unsafe.Add(ref values, Entries + entry) * secondScale));
            }
        }
    }

    /// <summary>Turns each word e into the bytes [2e, 2e + 1]. For −1 both have their top bit set.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Index<T>(T entries)
        where T : struct, IBlockLanes<T> => T.AddWords(T.MultiplyWords(entries, T.Words(0x0202)), T.Words(0x0100));

    /// <summary>Reads one entry, or 0 for a negative one.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int Entry(ref byte tables, int table, int entry) => Word(ref tables, table, entry & (Entries - 1)) & ~(entry >> 31);

    [MethodImpl(AggressiveInlining)]
    private static ref short Word(ref byte tables, int table, int entry) => ref Unsafe.Add(ref Unsafe.As<byte, short>(ref At(ref tables, table)), entry);

    [MethodImpl(AggressiveInlining)]
    private static Vector256<float> Floats(ref sbyte values) =>
        Vector256.ConvertToSingle(Avx2.ConvertToVector256Int32(Vector128.CreateScalarUnsafe(Raw.Read<sbyte, long>(ref values)).AsSByte()));

    [MethodImpl(AggressiveInlining)]
    private static void Repeat(Vector256<long> words, ref byte table)
    {
        if (Vectorization.Bytes == Stride)
        {
            Raw.Write(ref table, Vector512.Create(words));
        }
        else
        {
            Raw.Write(ref table, words);
        }
    }
}
