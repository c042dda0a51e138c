using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;

namespace Noma.Loops;

/// <summary>Argument checks. Each throws from a method of its own, so the check stays small enough to inline.</summary>
internal static class Require
{
    /// <summary>The range of distances whose reciprocal is also a normal float.</summary>
    public const double MinDistance = 1e-37;

    /// <inheritdoc cref="MinDistance"/>
    public const double MaxDistance = 1e37;

    public const int MostAntennas = 64;

    [MethodImpl(AggressiveInlining)]
    public static void That(bool condition, string name, string needed)
    {
        if (!condition)
        {
            Throw(name, needed);
        }
    }

    [MethodImpl(AggressiveInlining)]
    public static void User(User user, [CallerArgumentExpression(nameof(user))] string name = "") =>
        That(user is Noma.User.One or Noma.User.Two, name, "The user must be User.One or User.Two.");

    [MethodImpl(AggressiveInlining)]
    public static void Antennas(int antennas) => That(antennas is >= 1 and <= MostAntennas, nameof(antennas), "There must be from 1 to 64 antennas.");

    [MethodImpl(AggressiveInlining)]
    public static void Positive(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        That(IsPositive(value), name, "The value must be positive and finite.");

    [MethodImpl(AggressiveInlining)]
    public static bool IsPositive(double value) => value is > 0 and <= double.MaxValue;

    /// <summary>Checks sizes for the design maths, which needs no compiled pair.</summary>
    public static void Sizes(Split split)
    {
        That(IsSize(split.M1) && IsSize(split.M2), nameof(split), "Each size must be 1 or a positive even number of levels per axis.");
        That(split.M1 > 1 || split.M2 > 1, nameof(split), "At most one user may be silent.");

        static bool IsSize(int levels) => levels == 1 || (levels > 0 && levels % 2 == 0);
    }

    [MethodImpl(AggressiveInlining)]
    public static void Served<TScheme>(Split split)
        where TScheme : struct, INomaScheme
    {
        if (!TScheme.Serves(split))
        {
            ThrowUnserved<TScheme>(split);
        }
    }

    /// <summary>Refuses a link, transmitter or receiver that no constructor has set.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Split Constructed(Split split)
    {
        if (split.M1 == 0)
        {
            ThrowDefault();
        }

        return split;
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
    public static void OnePerSample(int length, int samples, string name)
    {
        if (length != samples)
        {
            ThrowLength(name, "exactly", samples, length);
        }
    }

    /// <summary>Refuses shared memory: a span's last block overlaps the one before, so some inputs are read twice.</summary>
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

    /// <summary>Checks an input that has one element for each sample against both users' outputs.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Input<TInput, TOutput>(ReadOnlySpan<TInput> input, string name, in Outputs<TOutput> outputs)
    {
        OnePerSample(input.Length, outputs.Samples, name);
        Apart(input, outputs);
    }

    /// <summary>Checks that an input overlaps neither user's output.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Apart<TInput, TOutput>(ReadOnlySpan<TInput> input, in Outputs<TOutput> outputs)
    {
        Apart(outputs.One, input, Outputs<TOutput>.Name1);
        Apart(outputs.Two, input, Outputs<TOutput>.Name2);
    }

    [DoesNotReturn]
    public static void Throw(string name, string needed) => throw new ArgumentException(needed, name);

    [MethodImpl(AggressiveInlining)]
    private static nuint Bytes<T>(ReadOnlySpan<T> span) => (nuint)(uint)span.Length * (nuint)Unsafe.SizeOf<T>();

    [DoesNotReturn]
    private static void ThrowLength(string name, string bound, long needed, int length) =>
        throw new ArgumentException(LengthMessage(bound, needed, length), name);

    private static string LengthMessage(string bound, long needed, int length) =>
        "The span must hold " + bound + " " + needed + " elements, but it holds " + length + ".";

    [DoesNotReturn]
    private static void ThrowUnserved<TScheme>(Split split)
        where TScheme : struct, INomaScheme => throw new ArgumentException(UnservedMessage<TScheme>(split), nameof(split));

    private static string UnservedMessage<TScheme>(Split split)
        where TScheme : struct, INomaScheme
    {
        (string served, int count) = ("", 0);
        for (int sizes = 0; sizes < 81; sizes++)
        {
            var each = new Split(1 << (sizes / 9), 1 << (sizes % 9));
            served += TScheme.Serves(each) ? (count++ == 0 ? "" : ", ") + Text(each) : "";
        }

        return (split == default ? "The scheme has several splits, and must be given one." : "The scheme holds no kernels for " + Text(split) + ".")
            + " It holds " + (count == 70 ? "powers of two up to 256 whose product is from 2 to 4096" : served) + ".";

        // Concatenation keeps the code for formatting out of a small NativeAOT program.
        static string Text(Split sizes) => "(" + sizes.M1 + ", " + sizes.M2 + ")";
    }

    [DoesNotReturn]
    private static void ThrowDefault() =>
        throw new InvalidOperationException("This is a default value. Get one from Design or from a constructor.");
}
