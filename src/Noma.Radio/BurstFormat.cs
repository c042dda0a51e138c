namespace Noma.Radio;

/// <summary>The sizes of a burst. docs/burst-format.md defines the format.</summary>
public static class BurstFormat
{
    /// <summary>Gets the version that is sent, and the only one that is received.</summary>
    public static int Version => BlockCodec.Version;

    /// <summary>Gets the samples of one burst.</summary>
    public static int Samples => Layout.Length;

    /// <summary>Tells whether bursts can carry a pair: each size must be 2, 4 or 8.</summary>
    /// <param name="split">The sizes.</param>
    /// <returns><see langword="true"/> if they can.</returns>
    public static bool Serves(Split split) => split is { M1: 2 or 4 or 8, M2: 2 or 4 or 8 };

    /// <summary>Gets the most payload bytes in one burst of a user.</summary>
    /// <param name="split">The sizes.</param>
    /// <param name="user">The user.</param>
    /// <returns>511 for QPSK, 1,039 for 16-QAM and 1,567 for 64-QAM.</returns>
    /// <exception cref="ArgumentException">Bursts cannot carry the pair, or the user is not one.</exception>
    public static int Capacity(Split split, User user) => Serves(split)
        ? BlockCodec.CapacityAt(split.BitsPerSymbol(user))
        : throw new ArgumentException($"A burst needs sizes of 2, 4 or 8 levels per axis, but they are {split}.", nameof(split));
}
