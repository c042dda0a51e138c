using System.ComponentModel;
using System.Runtime.InteropServices;

namespace Noma.CompilerServices;

/// <summary>The parts of a generated search of a Farey table. Indexes are not checked.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class FareySearch
{
    /// <summary>Views constant bytes as fractions. Only byte data is free of allocation in a Debug build.</summary>
    /// <param name="bytes">Two little-endian 16-bit numbers for each term.</param>
    /// <returns>The table.</returns>
    [MethodImpl(AggressiveInlining)]
    public static ReadOnlySpan<Fraction> Table(ReadOnlySpan<byte> bytes) => MemoryMarshal.Cast<byte, Fraction>(bytes);

    /// <summary>Checks a received step.</summary>
    /// <param name="step">The step.</param>
    /// <param name="name">The caller's name for it.</param>
    /// <returns>The step.</returns>
    /// <exception cref="ArgumentException">It is not from 0 to 1e290.</exception>
    [MethodImpl(AggressiveInlining)]
    public static double Checked(double step, [CallerArgumentExpression(nameof(step))] string name = "") =>
        step is >= 0 and <= 1e290 ? step : throw new ArgumentException("A received step must be from 0 to 1e290.", name);

    /// <summary>Moves an index on by a stride if the term there is at most step2/step1, without a branch.</summary>
    /// <param name="table">The table.</param>
    /// <param name="index">The index so far.</param>
    /// <param name="stride">The stride.</param>
    /// <param name="step1">User 1's step.</param>
    /// <param name="step2">User 2's step.</param>
    /// <returns>The new index.</returns>
    [MethodImpl(AggressiveInlining)]
    public static int Advance(ReadOnlySpan<Fraction> table, int index, int stride, double step1, double step2)
    {
        Fraction term = Term(table, index + stride);
        return index + (stride & -(step2 * term.Denominator >= step1 * term.Numerator ? 1 : 0));
    }

    /// <summary>Takes the smaller |step1·n − step2·m| of a term and the next.</summary>
    /// <param name="table">The table.</param>
    /// <param name="index">The first term's index.</param>
    /// <param name="step1">User 1's step.</param>
    /// <param name="step2">User 2's step.</param>
    /// <returns>The distance.</returns>
    [MethodImpl(AggressiveInlining)]
    public static double Nearer(ReadOnlySpan<Fraction> table, int index, double step1, double step2)
    {
        Fraction below = Term(table, index);
        Fraction above = Term(table, index + 1);
        return double.MinNative(
            Math.Abs((step1 * below.Numerator) - (step2 * below.Denominator)),
            Math.Abs((step1 * above.Numerator) - (step2 * above.Denominator)));
    }

    [MethodImpl(AggressiveInlining)]
    private static Fraction Term(ReadOnlySpan<Fraction> table, int index) => Unsafe.Add(ref MemoryMarshal.GetReference(table), (uint)index);
}
