using System.Numerics;
using System.Runtime.InteropServices;

namespace Noma;

// Each conversion runs on whole vectors of parts, and then on the parts that are left.
public readonly partial record struct Iq
{
    /// <summary>Rounds values to single precision.</summary>
    /// <param name="source">The input.</param>
    /// <param name="destination">Receives as many results.</param>
    /// <exception cref="ArgumentException">The destination is too short, or overlaps the source.</exception>
    public static void FromComplex(ReadOnlySpan<Complex> source, Span<Iq> destination)
    {
        Span<float> to = Parts<Complex, Iq, float>(source, destination);
        ReadOnlySpan<double> from = MemoryMarshal.Cast<Complex, double>(source);
        int done = 0;
        for (; done <= from.Length - Vector<float>.Count; done += Vector<float>.Count)
        {
            Vector.Narrow(new Vector<double>(from[done..]), new Vector<double>(from[(done + Vector<double>.Count)..])).CopyTo(to[done..]);
        }

        for (; done < from.Length; done++)
        {
            to[done] = (float)from[done];
        }
    }

    /// <summary>Widens samples to double precision.</summary>
    /// <inheritdoc cref="FromComplex"/>
    public static void ToComplex(ReadOnlySpan<Iq> source, Span<Complex> destination)
    {
        Span<double> to = Parts<Iq, Complex, double>(source, destination);
        ReadOnlySpan<float> from = MemoryMarshal.Cast<Iq, float>(source);
        int done = 0;
        for (; done <= from.Length - Vector<float>.Count; done += Vector<float>.Count)
        {
            Vector.Widen(new Vector<float>(from[done..]), out Vector<double> low, out Vector<double> high);
            low.CopyTo(to[done..]);
            high.CopyTo(to[(done + Vector<double>.Count)..]);
        }

        for (; done < from.Length; done++)
        {
            to[done] = from[done];
        }
    }

    /// <summary>Multiplies a converter's samples by a scale.</summary>
    /// <param name="source">The input.</param>
    /// <param name="destination">Receives as many results.</param>
    /// <param name="scale">The factor, positive and finite.</param>
    /// <exception cref="ArgumentException">The destination is too short or overlaps the source, or the scale is out of range.</exception>
    public static void FromIq16(ReadOnlySpan<Iq16> source, Span<Iq> destination, float scale = 1)
    {
        Require.Positive(scale);
        Span<float> to = Parts<Iq16, Iq, float>(source, destination);
        ReadOnlySpan<short> from = MemoryMarshal.Cast<Iq16, short>(source);
        int done = 0;
        for (; done <= from.Length - Vector<short>.Count; done += Vector<short>.Count)
        {
            Vector.Widen(new Vector<short>(from[done..]), out Vector<int> low, out Vector<int> high);
            (Vector.ConvertToSingle(low) * scale).CopyTo(to[done..]);
            (Vector.ConvertToSingle(high) * scale).CopyTo(to[(done + Vector<int>.Count)..]);
        }

        for (; done < from.Length; done++)
        {
            to[done] = from[done] * scale;
        }
    }

    /// <summary>Multiplies samples by a scale, rounds them to the nearest and saturates them. NaN gives 0.</summary>
    /// <inheritdoc cref="FromIq16"/>
    public static void ToIq16(ReadOnlySpan<Iq> source, Span<Iq16> destination, float scale = 1)
    {
        Require.Positive(scale);
        Span<short> to = Parts<Iq, Iq16, short>(source, destination);
        ReadOnlySpan<float> from = MemoryMarshal.Cast<Iq, float>(source);
        int done = 0;
        for (; done <= from.Length - Vector<short>.Count; done += Vector<short>.Count)
        {
            Vector.NarrowWithSaturation(Rounded(from[done..]), Rounded(from[(done + Vector<int>.Count)..])).CopyTo(to[done..]);
        }

        for (; done < from.Length; done++)
        {
            to[done] = short.CreateSaturating((int)MathF.Round(from[done] * scale));
        }

        Vector<int> Rounded(ReadOnlySpan<float> parts) => Vector.ConvertToInt32(Vector.Round(new Vector<float>(parts) * scale));
    }

    private static Span<TPart> Parts<TSource, TDestination, TPart>(ReadOnlySpan<TSource> source, Span<TDestination> destination)
        where TDestination : struct
        where TPart : struct
    {
        Require.Apart(Require.Room<TDestination>(destination, source.Length, nameof(destination)), source, nameof(destination));
        return MemoryMarshal.Cast<TDestination, TPart>(destination[..source.Length]);
    }
}
