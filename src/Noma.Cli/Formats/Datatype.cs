using System.Buffers.Binary;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Noma.Cli.Links;

namespace Noma.Cli.Formats;

/// <summary>A complex SigMF datatype. Integers keep their own unit; unsigned ones have their zero at half the range.</summary>
internal sealed record Datatype(char Kind, int Bits, bool IsBigEndian)
{
    public int SampleBytes => Bits / 4;

    /// <summary>Gets the largest value that a part can hold, or null for floats.</summary>
    public double? FullScale => Kind == 'f' ? null : Math.Pow(2, Bits - 1) - 1;

    /// <summary>
    /// Reads a name such as cf32_le, also as people and other programs write it: in any case, without _le, and with fc, sc or cs for cf and ci.
    /// A <see cref="FormatException"/> says what was expected.
    /// </summary>
    public static Datatype Parse(string name)
    {
        name = name.ToLowerInvariant();
        string type = name is [.. var start, '_', 'l' or 'b', 'e'] ? start : name;
        type = type switch { ['f', 'c', .. var bits] => "cf" + bits, ['s', 'c', .. var bits] => "ci" + bits, ['c', 's', .. var bits] => "ci" + bits, _ => type };
        return type is not ['c' or 'r', .. "f32" or "f64" or "i32" or "u32" or "i16" or "u16" or "i8" or "u8"]
            ? throw new FormatException("a known datatype: cf64, cf32, ci32, cu32, ci16 or cu16 with _le or _be, or ci8 or cu8")
            : type[0] == 'r' ? throw new FormatException("complex samples; real-valued data has no Q part")
            : new(type[1], int.Parse(type.AsSpan(2), provider: null), name.EndsWith("_be", StringComparison.Ordinal) && type[2] != '8');
    }

    public override string ToString() => Invariant($"c{Kind}{Bits}{(Bits == 8 ? "" : IsBigEndian ? "_be" : "_le")}");

    /// <summary>Converts stored samples, which it may overwrite. The result is in <paramref name="stored"/> or in <paramref name="spare"/>.</summary>
    public Span<Iq> Decode(Span<byte> stored, Span<Iq> spare)
    {
        Reorder(stored);
        if (this is { Kind: 'f', Bits: 32 })
        {
            return MemoryMarshal.Cast<byte, Iq>(stored);
        }

        Span<Iq> samples = spare[..(stored.Length / SampleBytes)];
        Span<float> parts = Parts.Of(samples);
        switch (Kind, Bits)
        {
            case ('f', 16): TensorPrimitives.ConvertToSingle(MemoryMarshal.Cast<byte, Half>(stored), parts); break;
            case ('f', _): TensorPrimitives.ConvertTruncating<double, float>(MemoryMarshal.Cast<byte, double>(stored), parts); break;
            case (_, 8): Widen<sbyte>(stored, parts); break;
            case (_, 16): Widen<short>(stored, parts); break;
            case (_, 24): WidenThreeBytes(stored, parts); break;
            case (_, 32): Widen<int>(stored, parts); break;
            default: Widen<long>(stored, parts); break;
        }

        return samples;
    }

    /// <summary>Stores samples, which it may overwrite. Integers are rounded and saturated.</summary>
    /// <returns>The number of parts that were saturated.</returns>
    public int Encode(Span<Iq> samples, Span<byte> stored)
    {
        Span<float> parts = Parts.Of(samples);
        int clipped = 0;
        switch (Kind, Bits)
        {
            case ('f', 32): MemoryMarshal.AsBytes(parts).CopyTo(stored); break;
            case ('f', _): TensorPrimitives.ConvertTruncating<float, double>(parts, MemoryMarshal.Cast<byte, double>(stored)); break;
            case (_, 8): clipped = Narrow<sbyte>(parts, stored); break;
            case (_, 16): clipped = Narrow<short>(parts, stored); break;
            default: clipped = Narrow<int>(parts, stored); break;
        }

        Reorder(stored);
        return clipped;
    }

    /// <summary>Widens the signed little-endian parts that only WAV has.</summary>
    private static void WidenThreeBytes(ReadOnlySpan<byte> stored, Span<float> parts)
    {
        for (int index = 0; index < parts.Length; index++)
        {
            parts[index] = stored[3 * index] | (stored[(3 * index) + 1] << 8) | ((sbyte)stored[(3 * index) + 2] << 16);
        }
    }

    private void Widen<T>(Span<byte> stored, Span<float> parts)
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    {
        Span<T> integers = MemoryMarshal.Cast<byte, T>(stored);
        Centre(integers);
        TensorPrimitives.ConvertTruncating<T, float>(integers, parts);
    }

    private int Narrow<T>(Span<float> parts, Span<byte> stored)
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    {
        Span<T> integers = MemoryMarshal.Cast<byte, T>(stored);
        int clipped = 0;
        for (int index = 0; index < parts.Length; index++)
        {
            double rounded = Math.Round((double)parts[index]);
            integers[index] = T.CreateSaturating(rounded);
            clipped += double.CreateTruncating(integers[index]) == rounded ? 0 : 1;
        }

        Centre(integers);
        return clipped;
    }

    /// <summary>Flips the top bit of unsigned parts, which turns offset binary into two's complement and back.</summary>
    private void Centre<T>(Span<T> integers)
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    {
        if (Kind == 'u')
        {
            TensorPrimitives.Xor(integers, T.MinValue, integers);
        }
    }

    private void Reorder(Span<byte> stored)
    {
        switch (IsBigEndian == BitConverter.IsLittleEndian ? Bits : 0)
        {
            case 16: BinaryPrimitives.ReverseEndianness(MemoryMarshal.Cast<byte, short>(stored), MemoryMarshal.Cast<byte, short>(stored)); break;
            case 32: BinaryPrimitives.ReverseEndianness(MemoryMarshal.Cast<byte, int>(stored), MemoryMarshal.Cast<byte, int>(stored)); break;
            case 64: BinaryPrimitives.ReverseEndianness(MemoryMarshal.Cast<byte, long>(stored), MemoryMarshal.Cast<byte, long>(stored)); break;
        }
    }
}
