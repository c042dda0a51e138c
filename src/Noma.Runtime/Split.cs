using System.Numerics;

namespace Noma;

/// <summary>The two users' sizes, in levels per axis: 4 is 16-QAM, and 1 is a silent user.</summary>
/// <param name="M1">User 1's levels per axis.</param>
/// <param name="M2">User 2's levels per axis.</param>
public readonly record struct Split(int M1, int M2)
{
    /// <summary>Gets the bits that one symbol of a user carries.</summary>
    /// <param name="user">The user.</param>
    /// <returns>2·log₂ M.</returns>
    /// <exception cref="ArgumentException"><paramref name="user"/> is not a user.</exception>
    /// <exception cref="InvalidOperationException">That user's size is not a power of two.</exception>
    public int BitsPerSymbol(User user)
    {
        Require.User(user);
        int levels = user == User.One ? M1 : M2;

        // Not Log2: without LZCNT, .NET 10.0.12 miscompiles a test of Log2(1) against 0.
        return BitOperations.IsPow2(levels)
            ? 2 * BitOperations.PopCount((uint)levels - 1)
            : throw new InvalidOperationException("Only a size that is a power of two carries whole bits.");
    }

    /// <summary>Gets the bytes that hold a user's packed bits.</summary>
    /// <param name="user">The user.</param>
    /// <param name="symbols">The number of symbols.</param>
    /// <returns>The bit count over 8, rounded up.</returns>
    /// <exception cref="ArgumentException"><paramref name="symbols"/> is negative, or the bytes would not fit a span.</exception>
    public int ByteCount(User user, int symbols)
    {
        long bytes = PackedBits.ByteCount(symbols, BitsPerSymbol(user));
        return symbols >= 0 && bytes <= int.MaxValue
            ? (int)bytes
            : throw new ArgumentOutOfRangeException(nameof(symbols), "The count must not be negative, and its bits must fit in 2^31 - 1 bytes.");
    }

    /// <summary>Writes the sizes as "(M1, M2)".</summary>
    /// <returns>The text.</returns>
    public override string ToString() => $"({M1}, {M2})";
}
