using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace Noma;

/// <summary>A term of a Farey sequence. 1/0 stands for infinity.</summary>
/// <remarks>The layout is two little-endian 16-bit numbers. Generated tables are bytes in that layout, so it is fixed.</remarks>
[StructLayout(LayoutKind.Sequential)]
public readonly record struct Fraction
{
    private readonly ushort _numerator;
    private readonly ushort _denominator;

    /// <summary>Makes a fraction. It is not reduced.</summary>
    /// <param name="numerator">From 0 to 65,535.</param>
    /// <param name="denominator">From 0 to 65,535.</param>
    /// <exception cref="ArgumentException">A part is out of range.</exception>
    public Fraction(int numerator, int denominator)
    {
        RequirePart(numerator);
        RequirePart(denominator);
        _numerator = LittleEndian((ushort)numerator);
        _denominator = LittleEndian((ushort)denominator);
    }

    /// <summary>Gets the numerator.</summary>
    public int Numerator => LittleEndian(_numerator);

    /// <summary>Gets the denominator.</summary>
    public int Denominator => LittleEndian(_denominator);

    /// <summary>Writes the fraction as "n/m".</summary>
    /// <returns>The text.</returns>
    public override string ToString() => $"{Numerator}/{Denominator}";

    internal static void RequirePart(int value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        Require.That(value is >= 0 and <= ushort.MaxValue, name, "The value must be from 0 to 65,535.");

    private static ushort LittleEndian(ushort value) => BitConverter.IsLittleEndian ? value : BinaryPrimitives.ReverseEndianness(value);
}
