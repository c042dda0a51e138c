using Noma.Generators.Model;

namespace Noma.Generators.Tables;

/// <summary>How a pair's byte LLRs are computed: which bits come from 16-bit tables, and what those tables hold.</summary>
/// <param name="pair">The sizes.</param>
/// <param name="orders">The coarse user, or both if each has half of every table.</param>
internal sealed class WordPlan(Pair pair, params int[] orders)
{
    /// <summary>A table spans eight cells, which is as far as a sample can be from the boundary of a bit at this height.</summary>
    public const int Highest = 3;

    /// <summary>A place is a word with this many bits within a cell. Its high byte then counts half-cells, and indexes a table.</summary>
    public const int CellBits = 9;

    /// <summary>Gets a value indicating whether each sample picks its own order's half of the tables.</summary>
    public bool IsShared => orders.Length > 1;

    /// <summary>Gets a value indicating whether a table holds the whole right half of the axis.</summary>
    public bool IsWhole => pair.M <= 16;

    /// <summary>Gets the heights of the boundaries at which a longer axis is folded, after which the last bits of its Gray code repeat in every part.</summary>
    public IEnumerable<int> Folds => Enumerable.Range(Highest, Math.Max(0, pair.Bits - 1 - Highest)).Reverse();

    /// <summary>Tells whether both orders of the users fit one table, which is so for 8 levels.</summary>
    public static bool CanShare(Pair pair) => pair.M == 8;

    /// <summary>Gives the shift that moves the bit of a place which tells odd flips from even ones into the word's sign.</summary>
    public static int FlipToSign(SumBit bit) => 15 - CellBits - bit.Height;

    /// <summary>Tells whether a bit comes from tables. With 4 levels a few float operations are faster, and past 128 a place does not fit a word.</summary>
    public bool HasTable(SumBit bit) => pair.M is >= 8 and <= 128 && bit.Height <= Highest;

    public bool HasIntercepts(SumBit bit) => orders.Any(order => In(order, bit).Wave.Run > 1);

    /// <summary>Gives a bit's table.</summary>
    public HalfCellTable Table(SumBit bit)
    {
        if (IsWhole)
        {
            return HalfCellTable.Shared([.. orders.Select(order => HalfCellTable.From(pair, order, In(order, bit), 0, 1))]);
        }

        // The fine user's first bit has the table of its last flip, which has the longest way to go, with the sign of an even one. The others have that
        // of cells 7 down to 0, which lie before the last fold if there is one, and past it if there are more.
        (HalfCellTable table, bool isOpposite) = bit.IsOdd
            ? (HalfCellTable.From(pair, orders[0], bit, pair.LastFlip(bit), 1), (pair.LastFlip(bit) & bit.Wave.Run) != 0)
            : (HalfCellTable.From(pair, orders[0], bit, 1 << Highest, -1), bit.Height == Highest && Folds.Count() == 1);
        return isOpposite ? table.Negated() : table;
    }

    private SumBit In(int order, SumBit bit) => pair.SumBits(order).Single(other => other.Slot == bit.Slot);
}
