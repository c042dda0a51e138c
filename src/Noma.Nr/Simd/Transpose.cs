using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Noma.Nr;

/// <summary>Turns symbols of Qm bytes into Qm rows, and back, a vector of symbols at a time. Qm is 1 or even.</summary>
/// <remarks>
/// A zip of the two halves of N bytes moves byte x to 2x mod (N − 1). For W symbols N is W·Qm, so log₂ W zips move byte j·Qm + i to i·W + j.
/// That is the transpose, whatever Qm is. Unzips undo it.
/// </remarks>
internal sealed class Transpose
{
    /// <summary>The most symbols of a call, and the distance between rows.</summary>
    public const int Symbols = 512;

    public const int MaxRows = 10;

    private readonly sbyte[][] _rows = [new sbyte[MaxRows * Symbols], new sbyte[MaxRows * Symbols]];

    /// <summary>Gets the room for rows that <see cref="Join"/> reads.</summary>
    public Span<sbyte> Rows => _rows[0];

    private static int Width => Vector<sbyte>.Count;

    /// <summary>Gives rows, which last until the next call.</summary>
    [MethodImpl(AggressiveOptimization)]
    public ReadOnlySpan<sbyte> Split(ReadOnlySpan<sbyte> symbols, int rows)
    {
        int count = symbols.Length / rows;
        if (rows == 1 || count % Width != 0)
        {
            // The zips read whole vectors.
            symbols.CopyTo(_rows[0]);
            symbols = _rows[0];
        }

        for (int pass = 1; rows > 1 && 1 << pass <= Width; pass++)
        {
            (nint step, nint half) = pass == 1 ? (rows * Width, Width) : (Width, Symbols);
            for (nint row = 0; row < rows / 2; row++)
            {
                Zip(ref Unsafe.Add(ref MemoryMarshal.GetReference(symbols), row * half), rows / 2 * half, step, ref _rows[pass & 1][2 * row * Symbols], count);
            }

            symbols = _rows[pass & 1];
        }

        return symbols;
    }

    /// <summary>Gives the symbols of <see cref="Rows"/>, which last until the next call.</summary>
    [MethodImpl(AggressiveOptimization)]
    public ReadOnlySpan<sbyte> Join(int count, int rows)
    {
        sbyte[] result = _rows[0];
        for (int pass = 1; rows > 1 && 1 << pass <= Width; pass++)
        {
            (nint step, nint half) = 1 << pass == Width ? (rows * Width, Width) : (Width, Symbols);
            for (nint row = 0; row < rows / 2; row++)
            {
                Unzip(ref result[2 * row * Symbols], ref _rows[pass & 1][row * half], rows / 2 * half, step, count);
            }

            result = _rows[pass & 1];
        }

        return result.AsSpan(0, count * rows);
    }

    /// <summary>Zips vectors that lie some bytes apart into two rows: abcd and ABCD give aAbB and cCdD.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Zip(ref sbyte source, nint apart, nint step, ref sbyte rows, nint count)
    {
        for (nint done = 0; done < count; done += Width, source = ref Unsafe.Add(ref source, step))
        {
            (Vector<byte> lower, Vector<byte> upper) =
                Zip(Vector.LoadUnsafe(ref source).As<sbyte, byte>(), Vector.LoadUnsafe(ref source, (nuint)apart).As<sbyte, byte>());
            lower.As<byte, sbyte>().StoreUnsafe(ref rows, (nuint)done);
            upper.As<byte, sbyte>().StoreUnsafe(ref rows, (nuint)done + Symbols);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static (Vector<byte> Lower, Vector<byte> Upper) Zip(Vector<byte> first, Vector<byte> second)
    {
        if (Avx2.IsSupported && Width == Vector256<byte>.Count)
        {
            (Vector256<byte> low, Vector256<byte> high) =
                (Avx2.UnpackLow(first.AsVector256(), second.AsVector256()), Avx2.UnpackHigh(first.AsVector256(), second.AsVector256()));
            return (Avx2.Permute2x128(low, high, 0x20).AsVector(), Avx2.Permute2x128(low, high, 0x31).AsVector());
        }

        return (
            (Vector.WidenLower(first) | (Vector.WidenLower(second) << 8)).As<ushort, byte>(),
            (Vector.WidenUpper(first) | (Vector.WidenUpper(second) << 8)).As<ushort, byte>());
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Unzip(ref sbyte rows, ref sbyte destination, nint apart, nint step, nint count)
    {
        for (nint done = 0; done < count; done += Width, destination = ref Unsafe.Add(ref destination, step))
        {
            (Vector<ushort> lower, Vector<ushort> upper) =
                (Vector.LoadUnsafe(ref rows, (nuint)done).As<sbyte, ushort>(), Vector.LoadUnsafe(ref rows, (nuint)done + Symbols).As<sbyte, ushort>());
            Vector.Narrow(lower, upper).As<byte, sbyte>().StoreUnsafe(ref destination);
            Vector.Narrow(lower >>> 8, upper >>> 8).As<byte, sbyte>().StoreUnsafe(ref destination, (nuint)apart);
        }
    }
}
