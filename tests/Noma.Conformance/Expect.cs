using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Noma.Conformance;

public sealed class MismatchException(string message) : Exception(message);

/// <summary>Assertions that work under NativeAOT.</summary>
internal static class Expect
{
    public static void That(bool condition, Func<string> detail, [CallerArgumentExpression(nameof(condition))] string text = "")
    {
        if (!condition)
        {
            throw new MismatchException($"{text} is false: {detail()}");
        }
    }

    public static void Same<T>(ReadOnlySpan<T> expected, ReadOnlySpan<T> actual, string what)
        where T : IEquatable<T>
    {
        int common = expected.CommonPrefixLength(actual);
        if (common != expected.Length || common != actual.Length)
        {
            throw new MismatchException(expected.Length == actual.Length
                ? $"{what}: element {common} of {actual.Length} is {actual[common]}, not {expected[common]}"
                : $"{what}: {actual.Length} elements, not {expected.Length}");
        }
    }

    /// <summary>Compares floats by their bits, which tells −0 from +0.</summary>
    public static void SameBits(ReadOnlySpan<float> expected, ReadOnlySpan<float> actual, string what) =>
        Same(MemoryMarshal.Cast<float, int>(expected), MemoryMarshal.Cast<float, int>(actual), what);

    public static void Near(Complex expected, Complex actual, double relative, string what) =>
        That(Complex.Abs(expected - actual) <= relative * Complex.Abs(expected), () => $"{what} is {actual}, not {expected}");
}
