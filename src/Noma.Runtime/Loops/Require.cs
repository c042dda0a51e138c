using System.Diagnostics.CodeAnalysis;

namespace Noma.Loops;

/// <summary>The checks of the runtime's own kinds of argument.</summary>
internal static partial class Require
{
    /// <summary>The range of distances whose reciprocal is also a normal float.</summary>
    public const double MinDistance = 1e-37;

    /// <inheritdoc cref="MinDistance"/>
    public const double MaxDistance = 1e37;

    [MethodImpl(AggressiveInlining)]
    public static void User(User user, [CallerArgumentExpression(nameof(user))] string name = "") =>
        That(user is Noma.User.One or Noma.User.Two, name, "The user must be User.One or User.Two.");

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

    /// <summary>Checks an input that has one element for each sample against both users' outputs.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Input<TInput, TOutput>(ReadOnlySpan<TInput> input, string name, in Outputs<TOutput> outputs)
    {
        Exactly(input.Length, outputs.Samples, name);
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
