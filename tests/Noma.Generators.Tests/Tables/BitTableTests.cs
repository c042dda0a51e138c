using Noma.Generators.Tables;

namespace Noma.Generators.Tests;

public sealed class BitTableTests
{
    [Fact]
    public void Label_tables_give_the_standard_s_bits() => Assert.All(Standard.Pairs.Where(pair => pair.Bits <= 4), pair =>
    {
        foreach (int coarse in pair.Users)
        {
            foreach ((int level, (_, int[] labels)) in Standard.Sum(pair, coarse).Index())
            {
                Assert.All(pair.Users, user => Assert.Equal(labels[user - 1], Gathered(LabelTables.Whole(pair, user, coarse)[level])));
                Assert.Equal(labels, Standard.Sum(pair, 1)[coarse == 1 ? level : level ^ LabelTables.Exchange(pair)[level]].Labels);
                Assert.Equal((labels[coarse - 1] << pair.BitsOf(3 - coarse)) | labels[2 - coarse], ~(level ^ ((level >> 1) & LabelTables.GrayMask(pair, coarse))) & (pair.M - 1));
            }
        }
    });

    [Fact]
    public void A_large_user_s_label_comes_from_two_nibbles() => Assert.All(Enumerable.Range(5, 4), bits => Assert.All(Enumerable.Range(0, 1 << bits), index =>
    {
        int gray = index ^ (index >> 1);
        Assert.Equal((2 * index) + 1 - (1 << bits), Standard.Level((Gathered(LabelTables.OfGray(bits - 4)[gray >> 4]) << 4) | Gathered(LabelTables.OfGray(4)[gray & 15]), bits));
    }));

    [Fact]
    public void Packing_and_mapping_keep_the_order_of_the_bits() => Assert.All(Enumerable.Range(1, 8), bits =>
    {
        byte[] packed = new byte[2 * bits];
        new Random(bits).NextBytes(packed);
        int[] stream = [.. packed.SelectMany(each => Enumerable.Range(0, 8).Select(bit => (each >> (7 - bit)) & 1))];
        ulong[] lanes = [.. stream.Chunk(2 * bits).Select(symbol => (ulong)Number(symbol))];
        var layout = new PackLayout(2 * bits);
        layout.Joins.ForEach(join => lanes = [.. lanes.Chunk(2).Select(two => (two[0] << join.Bits) | two[1])]);
        byte[] joined = [.. lanes.SelectMany(lane => BitConverter.GetBytes(lane).Take(16 / lanes.Length))];
        Assert.Equal(packed, layout.Sources.Select(place => joined[place!.Value]));

        MapTables[] parts = bits > 4 ? [new(bits, 0), new(bits, 4)] : [new(bits, 0)];
        foreach ((int symbol, int[] sent) in stream.Chunk(2 * bits).Index())
        {
            int level = parts.Aggregate(0, (sum, part) =>
            {
                int word = ((packed[part.Windows[(2 * symbol) + 1]!.Value] << 8) | (part.Windows[2 * symbol] is int low ? packed[low] : 0)) * part.Shifts[symbol];
                return sum ^ part.Levels[Number([(word >> 15) & 1, (word >> 11) & 1, (word >> 13) & 1, (word >> 9) & 1])];
            });
            Assert.Equal(Standard.Level(Number(sent.Where((_, index) => index % 2 == 0)), bits), parts[0].IsHalved ? (2 * level) + 1 : level);
        }
    });

    private static int Number(IEnumerable<int> bits) => bits.Aggregate(0, (number, bit) => (2 * number) + bit);

    private static int Gathered(int spread) => Number(Enumerable.Range(0, 4).Select(bit => (spread >> (6 - (2 * bit))) & 1));
}
