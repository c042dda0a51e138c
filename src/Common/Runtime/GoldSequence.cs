namespace Noma;

/// <summary>The sequence c(n) of TS 38.211 §5.2.1, 64 bits at a time, with the first in the top.</summary>
/// <remarks>
/// Modulo 2, a polynomial's fourth power has its taps four times as far apart. So x₁(n + 31) = x₁(n + 3) + x₁(n) gives
/// x₁(n + 124) = x₁(n + 12) + x₁(n), which reaches far enough back to make a whole word at once.
/// </remarks>
internal struct GoldSequence
{
    private const int Discarded = 1600;

    // The next 128 bits of each m-sequence.
    private Window _x1;
    private Window _x2;

    public GoldSequence(int seed)
    {
        Require.That(seed >= 0, nameof(seed), "The seed must be from 0 to 2^31 - 1.");

        // These hold 31 bits, the earliest in bit 0.
        (uint x1, uint x2) = (1, (uint)seed);
        for (int bit = 0; bit < 128; bit++)
        {
            (_x1, _x2) = (new(_x1.From(1), (_x1.Second << 1) | (x1 & 1)), new(_x2.From(1), (_x2.Second << 1) | (x2 & 1)));
            x1 = (x1 >> 1) | (((x1 ^ (x1 >> 3)) & 1) << 30);
            x2 = (x2 >> 1) | (((x2 ^ (x2 >> 1) ^ (x2 >> 2) ^ (x2 >> 3)) & 1) << 30);
        }

        for (int bit = 0; bit < Discarded; bit += 64)
        {
            Next();
        }
    }

    [MethodImpl(AggressiveInlining)]
    public ulong Next()
    {
        ulong word = _x1.First ^ _x2.First;
        _x1 = new(_x1.Second, _x1.From(4) ^ _x1.From(16));
        _x2 = new(_x2.Second, _x2.From(4) ^ _x2.From(8) ^ _x2.From(12) ^ _x2.From(16));
        return word;
    }

    private readonly record struct Window(ulong First, ulong Second)
    {
        /// <summary>Gets the 64 bits that start at a bit from 1 to 63.</summary>
        [MethodImpl(AggressiveInlining)]
        public ulong From(int bit) => (First << bit) | (Second >> (64 - bit));
    }
}
