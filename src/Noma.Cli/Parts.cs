using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Noma.Cli;

/// <summary>
/// Passes over samples on vectors. TensorPrimitives has both, but starts unoptimised, and the JIT comes to it late while all cores stream:
/// that added a third to the time of a 2 GB file.
/// </summary>
internal static class Parts
{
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

    /// <summary>Gives the mean power of as many samples as fill whole vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Power(ReadOnlySpan<Iq> samples)
    {
        ReadOnlySpan<Vector<float>> vectors = MemoryMarshal.Cast<Iq, Vector<float>>(samples);
        Vector<float> sum = default;
        foreach (Vector<float> vector in vectors)
        {
            sum += vector * vector;
        }

        return 2.0 * Vector.Sum(sum) / (vectors.Length * Vector<float>.Count);
    }
}
