using System.Numerics;

namespace Noma;

/// <summary>A complex sample with the layout of cf32.</summary>
/// <param name="I">The in-phase part.</param>
/// <param name="Q">The quadrature part.</param>
public readonly partial record struct Iq(float I, float Q)
{
    /// <summary>Widens a sample, which loses nothing.</summary>
    /// <param name="sample">The sample.</param>
    [MethodImpl(AggressiveInlining)]
    public static implicit operator Complex(Iq sample) => new(sample.I, sample.Q);

    /// <summary>Rounds a value to single precision.</summary>
    /// <param name="value">The value.</param>
    [MethodImpl(AggressiveInlining)]
    public static explicit operator Iq(Complex value) => new((float)value.Real, (float)value.Imaginary);

    /// <summary>Adds two samples.</summary>
    /// <param name="left">The first.</param>
    /// <param name="right">The second.</param>
    /// <returns>The result, in single precision. An operation with a <see cref="Complex"/> gives a <see cref="Complex"/>.</returns>
    [MethodImpl(AggressiveInlining)]
    public static Iq operator +(Iq left, Iq right) => new(left.I + right.I, left.Q + right.Q);

    /// <summary>Subtracts the second sample from the first.</summary>
    /// <inheritdoc cref="op_Addition"/>
    [MethodImpl(AggressiveInlining)]
    public static Iq operator -(Iq left, Iq right) => new(left.I - right.I, left.Q - right.Q);

    /// <summary>Multiplies two samples as complex numbers.</summary>
    /// <inheritdoc cref="op_Addition"/>
    [MethodImpl(AggressiveInlining)]
    public static Iq operator *(Iq left, Iq right) => new((left.I * right.I) - (left.Q * right.Q), (left.I * right.Q) + (left.Q * right.I));

    /// <summary>Divides the first sample by the second, as complex numbers.</summary>
    /// <inheritdoc cref="op_Addition"/>
    public static Iq operator /(Iq left, Iq right) => (Iq)((Complex)left / (Complex)right);

    /// <summary>Scales a sample.</summary>
    /// <inheritdoc cref="op_Addition"/>
    [MethodImpl(AggressiveInlining)]
    public static Iq operator *(Iq left, float right) => new(left.I * right, left.Q * right);

    /// <summary>Scales a sample.</summary>
    /// <inheritdoc cref="op_Addition"/>
    [MethodImpl(AggressiveInlining)]
    public static Iq operator *(float left, Iq right) => right * left;

    /// <summary>Divides a sample by a real number.</summary>
    /// <inheritdoc cref="op_Addition"/>
    [MethodImpl(AggressiveInlining)]
    public static Iq operator /(Iq left, float right) => new(left.I / right, left.Q / right);

    /// <summary>Negates a sample.</summary>
    /// <param name="sample">The sample.</param>
    /// <returns>The result.</returns>
    [MethodImpl(AggressiveInlining)]
    public static Iq operator -(Iq sample) => new(-sample.I, -sample.Q);

    /// <summary>Gives the complex conjugate.</summary>
    /// <returns>I − jQ.</returns>
    [MethodImpl(AggressiveInlining)]
    public Iq Conjugate() => new(I, -Q);

    /// <summary>Gives the power.</summary>
    /// <returns>I² + Q².</returns>
    [MethodImpl(AggressiveInlining)]
    public float MagnitudeSquared() => (I * I) + (Q * Q);
}
