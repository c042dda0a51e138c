using System.Runtime.Intrinsics;

namespace Noma.Simd;

/// <summary>Moves the first bytes of a vector and touches no other memory. The count is even and constant.</summary>
internal static class Prefix
{
    [MethodImpl(AggressiveInlining)]
    public static Vector128<byte> Load128(ref byte source, int bytes) =>
        bytes == 16 ? Vector128.LoadUnsafe(ref source)
        : bytes > 8 ? Vector128.Create(Raw.Read<byte, ulong>(ref source), Load64(ref Unsafe.Add(ref source, 8), bytes - 8)).AsByte()
        : Vector128.CreateScalarUnsafe(Load64(ref source, bytes)).AsByte();

    [MethodImpl(AggressiveInlining)]
    public static Vector512<byte> Load512(ref byte source, int bytes) =>
        bytes == 64 ? Vector512.LoadUnsafe(ref source)
        : bytes > 32 ? Vector512.Create(Vector256.LoadUnsafe(ref source), Load256(ref Unsafe.Add(ref source, 32), bytes - 32))
        : Load256(ref source, bytes).ToVector512Unsafe();

    [MethodImpl(AggressiveInlining)]
    public static void Store(Vector128<byte> value, int bytes, ref byte destination)
    {
        if (bytes == 16)
        {
            value.StoreUnsafe(ref destination);
            return;
        }

        if ((bytes & 8) != 0)
        {
            Raw.Write(ref destination, value.AsUInt64().ToScalar());
        }

        if ((bytes & 4) != 0)
        {
            Raw.Write(ref Unsafe.Add(ref destination, bytes & 8), value.AsUInt32().GetElement((bytes & 8) / 4));
        }

        if ((bytes & 2) != 0)
        {
            Raw.Write(ref Unsafe.Add(ref destination, bytes & 12), value.AsUInt16().GetElement((bytes & 12) / 2));
        }
    }

    [MethodImpl(AggressiveInlining)]
    public static void Store(Vector256<byte> value, int bytes, ref byte destination)
    {
        if (bytes == 32)
        {
            value.StoreUnsafe(ref destination);
        }
        else if (bytes > 16)
        {
            value.GetLower().StoreUnsafe(ref destination);
            Store(value.GetUpper(), bytes - 16, ref Unsafe.Add(ref destination, 16));
        }
        else
        {
            Store(value.GetLower(), bytes, ref destination);
        }
    }

    [MethodImpl(AggressiveInlining)]
    public static void Store(Vector512<byte> value, int bytes, ref byte destination)
    {
        if (bytes == 64)
        {
            value.StoreUnsafe(ref destination);
        }
        else if (bytes > 32)
        {
            value.GetLower().StoreUnsafe(ref destination);
            Store(value.GetUpper(), bytes - 32, ref Unsafe.Add(ref destination, 32));
        }
        else
        {
            Store(value.GetLower(), bytes, ref destination);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static ulong Load64(ref byte source, int bytes) =>
        bytes == 8 ? Raw.Read<byte, ulong>(ref source)
        : bytes == 6 ? Raw.Read<byte, uint>(ref source) | ((ulong)Raw.Read<byte, ushort>(ref Unsafe.Add(ref source, 4)) << 32)
        : bytes == 4 ? Raw.Read<byte, uint>(ref source)
        : Raw.Read<byte, ushort>(ref source);

    [MethodImpl(AggressiveInlining)]
    private static Vector256<byte> Load256(ref byte source, int bytes) =>
        bytes == 32 ? Vector256.LoadUnsafe(ref source)
        : bytes > 16 ? Vector256.Create(Vector128.LoadUnsafe(ref source), Load128(ref Unsafe.Add(ref source, 16), bytes - 16))
        : Load128(ref source, bytes).ToVector256Unsafe();
}
