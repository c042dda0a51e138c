using Noma.Generators.Model;
using Noma.Generators.Tables;

namespace Noma.Generators.Tests;

public sealed class LlrTableTests
{
    private static IEnumerable<(Pair Pair, int Coarse, SumBit Bit)> Bits(int fewestLevels, int mostLevels) =>
        from pair in Standard.Pairs where pair.M >= fewestLevels && pair.M <= mostLevels from coarse in Enumerable.Range(1, 2) from bit in pair.SumBits(coarse) select (pair, coarse, bit);

    [Fact]
    public void A_segment_gives_the_LLR_throughout_its_cell() => Assert.All(Bits(4, 32), each =>
    {
        // Only a fine QPSK user's bit, which flips at every boundary, breaks inside a cell.
        LlrSegment[]? segments = LlrSegment.PerCell(each.Pair, each.Coarse, each.Bit);
        Assert.Equal(each.Bit is { IsOdd: true, Height: 0 }, segments is null);
        foreach ((int cell, LlrSegment segment) in (segments ?? []).Index())
        {
            Assert.All([cell + 0.125, cell + 0.875], x => Assert.Equal(Standard.Llr(each.Pair, each.Coarse, each.Bit, x), segment.Slope * (x - segment.Root)));
        }
    });

    [Fact]
    public void A_whole_axis_table_gives_the_LLR_in_each_half_cell() => Assert.All(Bits(2, 16), each =>
    {
        var table = HalfCellTable.Whole(each.Pair, each.Coarse, each.Bit);
        for (double x = 0.625 - (each.Pair.M / 2); x < (each.Pair.M - 1) / 2.0; x += 0.5)
        {
            int entry = (int)Math.Floor(2 * x) + 17;
            Assert.Equal(Standard.Llr(each.Pair, each.Coarse, each.Bit, x), (table.Intercepts[entry] / 4.0) + (table.Slopes[entry] * (x - Math.Round(x)) / 2));
        }
    });

    [Fact]
    public void A_piece_table_gives_the_LLR_right_of_0() => Assert.All(Bits(2, 16), each =>
    {
        PieceTable[] rows = PieceTable.ForShuffle(each.Pair, each.Coarse, each.Bit);
        for (double overD = 0.25; overD < 40; overD += 0.5)
        {
            int entry = Math.Min(7, (int)(rows[0].Piece switch { Piece.HalfCell => overD, Piece.Boundary => (overD + 1) / 2, _ => overD / 2 }));
            Assert.Equal(Standard.Llr(each.Pair, each.Coarse, each.Bit, overD / 2), rows.Max(row => row.Slopes[entry] * (overD - row.Roots[entry]) / 4));
        }
    });

    [Fact]
    public void A_word_table_gives_the_LLR_where_its_folds_lead() => Assert.All(Bits(8, 128).Where(each => new WordPlan(each.Pair, each.Coarse).HasTable(each.Bit)), each =>
    {
        (Pair pair, int coarse, SumBit bit) = each;
        var plan = new WordPlan(pair, coarse);
        HalfCellTable table = plan.Table(bit);
        for (double x = 0.125; x < (pair.M - 1) / 2.0; x += 0.5)
        {
            (double from, int sign) = (x, 1);
            if (!plan.IsWhole && bit.IsOdd)
            {
                double flip = Math.Round(Math.Min(x, pair.LastFlip(bit)) / bit.Wave.Run);
                (from, sign) = (Math.Abs(x - (flip * bit.Wave.Run)), Math.Sign(x - (flip * bit.Wave.Run)) * (flip % 2 == 0 ? 1 : -1));
            }

            foreach (int height in plan.IsWhole || bit.IsOdd ? [] : plan.Folds)
            {
                (from, sign) = (Math.Abs(from - (1 << height)), bit.Height == height ? Math.Sign(from - (1 << height)) : 1);
            }

            int entry = (int)(2 * from);
            Assert.Equal(Standard.Llr(pair, coarse, bit, x), sign * ((table.Intercepts[entry] / 4.0) + (table.Slopes[entry] * Math.Abs(x - Math.Round(x)) / 2)));
        }
    });

    [Fact]
    public void Each_stored_byte_comes_from_its_own_bit_sample_and_axis() => Assert.All(Standard.Pairs, pair =>
    {
        var layout = new WordLayout(pair);
        foreach (int user in pair.Users)
        {
            int bits = pair.BitsOf(user);
            Assert.Equal(
                Enumerable.Range(0, 8 * bits).Select(index => (Slot: (user == 1 ? 0 : pair.Bits1) + (index / 2 % bits), Axis: index % 2, Sample: index / 2 / bits)),
                layout.Sources(user).Select(source => (source.Place < 8 ? layout.Couples[source.Vector].First : layout.Couples[source.Vector].Second, source.Place / 4 % 2, source.Place % 4)));
            Assert.Equal(Enumerable.Range(0, 2 * bits), WordLayout.FloatCouples(bits).SelectMany(couple => new[] { couple.First, couple.Second }).Select(each => (each.Sample * bits) + each.Bit));
        }
    });
}
