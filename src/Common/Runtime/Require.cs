using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;

namespace Noma.Loops;

/// <summary>Argument checks. Each throws from a method of its own, so the check stays small enough to inline.</summary>
internal static partial class Require
{
    public const int MostAntennas = 64;

    [MethodImpl(AggressiveInlining)]
    public static void That(bool condition, string name, string needed)
    {
        if (!condition)
        {
            Throw(name, needed);
        }
    }

    /// <summary>Cuts a span to the part that a call will use.</summary>
    [MethodImpl(AggressiveInlining)]
    public static ReadOnlySpan<T> Room<T>(ReadOnlySpan<T> span, long needed, string name)
    {
        if (span.Length < needed)
        {
            ThrowLength(name, "at least", needed, span.Length);
        }

        return MemoryMarshal.CreateReadOnlySpan(ref MemoryMarshal.GetReference(span), (int)needed);
    }

    [MethodImpl(AggressiveInlining)]
    public static void Exactly(int length, long needed, string name)
    {
        if (length != needed)
        {
            ThrowLength(name, "exactly", needed, length);
        }
    }

    /// <summary>Refuses shared memory, since a call may read an input after it has written an output.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Apart<TOutput, TOther>(ReadOnlySpan<TOutput> output, ReadOnlySpan<TOther> other, string name)
    {
        nuint offset = (nuint)Unsafe.ByteOffset(
            ref Unsafe.As<TOutput, byte>(ref MemoryMarshal.GetReference(output)),
            ref Unsafe.As<TOther, byte>(ref MemoryMarshal.GetReference(other)));
        if ((offset < Bytes(output) || 0 - offset < Bytes(other)) && !output.IsEmpty && !other.IsEmpty)
        {
            Throw(name, "The output must not overlap an input or another output.");
        }
    }

    [MethodImpl(AggressiveInlining)]
    public static void Antennas(int antennas) => That(antennas is >= 1 and <= MostAntennas, nameof(antennas), "There must be from 1 to 64 antennas.");

    [MethodImpl(AggressiveInlining)]
    public static void Positive(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        That(IsPositive(value), name, "The value must be positive and finite.");

    [MethodImpl(AggressiveInlining)]
    public static bool IsPositive(double value) => value is > 0 and <= double.MaxValue;

    [DoesNotReturn]
    public static void Throw(string name, string needed) => throw new ArgumentException(needed, name);

    [MethodImpl(AggressiveInlining)]
    private static nuint Bytes<T>(ReadOnlySpan<T> span) => (nuint)(uint)span.Length * (nuint)Unsafe.SizeOf<T>();

    [DoesNotReturn]
    private static void ThrowLength(string name, string bound, long needed, int length) =>
        throw new ArgumentException(LengthMessage(bound, needed, length), name);

    private static string LengthMessage(string bound, long needed, int length) =>
        "The span must hold " + bound + " " + needed + " elements, but it holds " + length + ".";
}
