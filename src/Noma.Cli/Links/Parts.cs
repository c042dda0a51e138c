using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Noma.Cli.Links;

/// <summary>
/// Passes over samples. TensorPrimitives has some, but starts unoptimised, and the JIT comes to it late while all cores stream:
/// that added a third to the time of a 2 GB file.
/// </summary>
internal static class Parts
{
    public static Span<float> Of(Span<Iq> samples) => MemoryMarshal.Cast<Iq, float>(samples);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool AreFinite(ReadOnlySpan<Iq> samples)
    {
        // An exponent of all ones carries into the sign.
        const int Exponent = 0x7F80_0000, One = 0x0080_0000;
        ReadOnlySpan<int> parts = MemoryMarshal.Cast<Iq, int>(samples);
        (Vector<int> signs, int sign) = (default, 0);
        foreach (Vector<int> vector in MemoryMarshal.Cast<int, Vector<int>>(parts))
        {
            signs |= (vector & new Vector<int>(Exponent)) + new Vector<int>(One);
        }

        foreach (int part in parts[^(parts.Length % Vector<int>.Count)..])
        {
            sign |= (part & Exponent) + One;
        }

        return sign >= 0 && !Vector.LessThanAny(signs, Vector<int>.Zero);
    }

    /// <summary>Gives the mean power, in single precision.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Power(ReadOnlySpan<Iq> samples)
    {
        ReadOnlySpan<float> parts = MemoryMarshal.Cast<Iq, float>(samples);
        (Vector<float> sums, float sum) = (default, 0);
        foreach (Vector<float> vector in MemoryMarshal.Cast<float, Vector<float>>(parts))
        {
            sums += vector * vector;
        }

        foreach (float part in parts[^(parts.Length % Vector<float>.Count)..])
        {
            sum += part * part;
        }

        return (Vector.Sum(sums) + (double)sum) / samples.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Complex Mean(ReadOnlySpan<Iq> samples)
    {
        Iq sum = default;
        foreach (Iq sample in samples)
        {
            sum += sample;
        }

        return (Complex)sum / samples.Length;
    }

    /// <summary>Adds the samples, times a weight, to some sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddTimes(Iq weight, ReadOnlySpan<Iq> samples, Span<Iq> sums)
    {
        for (int index = 0; index < sums.Length; index++)
        {
            sums[index] += weight * samples[index];
        }
    }

    /// <summary>Takes one offset off each channel. The channels come one after the other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Iq[] Less(ReadOnlySpan<Iq> samples, ReadOnlySpan<Iq> offsets)
    {
        Iq[] rest = samples.ToArray();
        for (int channel = 0, each = rest.Length / offsets.Length; channel < offsets.Length; channel++)
        {
            foreach (ref Iq sample in rest.AsSpan(channel * each, each))
            {
                sample -= offsets[channel];
            }
        }

        return rest;
    }
}
