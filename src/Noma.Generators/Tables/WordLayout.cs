using Noma.Generators.Model;

namespace Noma.Generators.Tables;

/// <summary>
/// The way from one vector of words for each bit to each user's bytes. Two vectors narrow into one, and then each 128 bits hold
/// four samples as [I I I I Q Q Q Q] of the first bit and the same of the second.
/// </summary>
internal sealed class WordLayout
{
    private readonly Pair _pair;

    public WordLayout(Pair pair)
    {
        // A user's bits pair up among themselves where they can, so that most outputs come from one vector.
        int[] slots = [.. pair.Users.SelectMany(user => Enumerable.Range(0, pair.BitsOf(user))
            .Select(bit => (Slot: pair.SlotOf(user, bit), IsLeftOver: bit >= (pair.BitsOf(user) & ~1))))
            .OrderBy(static bit => bit.IsLeftOver).Select(static bit => bit.Slot)];
        _pair = pair;
        Couples = [.. Enumerable.Range(0, (slots.Length + 1) / 2).Select(couple => (slots[2 * couple], slots[Math.Min((2 * couple) + 1, slots.Length - 1)]))];
    }

    /// <summary>Gets the two slots that narrow into each vector.</summary>
    public (int First, int Second)[] Couples { get; }

    /// <summary>Lists a user's float LLRs of two samples as they are stored, two bits at a time.</summary>
    public static IEnumerable<((int Bit, int Sample) First, (int Bit, int Sample) Second)> FloatCouples(int bits) =>
        Enumerable.Range(0, bits).Select(couple => ((2 * couple % bits, 2 * couple / bits), (((2 * couple) + 1) % bits, ((2 * couple) + 1) / bits)));

    /// <summary>Lists, for each byte of a user's LLRs of four samples, the narrowed vector that holds it and its place there.</summary>
    public (int Vector, int Place)[] Sources(int user) =>
    [
        .. from sample in Enumerable.Range(0, 4)
           from bit in Enumerable.Range(0, _pair.BitsOf(user))
           from axis in Enumerable.Range(0, 2)
           let slot = _pair.SlotOf(user, bit)
           let vector = Array.FindIndex(Couples, couple => couple.First == slot || couple.Second == slot)
           select (vector, (Couples[vector].First == slot ? 0 : 8) + (4 * axis) + sample),
    ];
}
