using CsCheck;

namespace Noma.Nr.Tests;

public sealed class FormatTests
{
    /// <summary>Table 5.1.3.2-1 of TS 38.214.</summary>
    private static readonly int[] SmallSizes =
    [
        24, 32, 40, 48, 56, 64, 72, 80, 88, 96, 104, 112, 120, 128, 136, 144, 152, 160, 168, 176, 184, 192, 208, 224, 240, 256, 272, 288, 304, 320, 336, 352, 368, 384, 408, 432, 456,
        480, 504, 528, 552, 576, 608, 640, 672, 704, 736, 768, 808, 848, 888, 928, 984, 1032, 1064, 1128, 1160, 1192, 1224, 1256, 1288, 1320, 1352, 1416, 1480, 1544, 1608, 1672, 1736,
        1800, 1864, 1928, 2024, 2088, 2152, 2216, 2280, 2408, 2472, 2536, 2600, 2664, 2728, 2792, 2856, 2976, 3104, 3240, 3368, 3496, 3624, 3752, 3824,
    ];

    [Fact]
    public void The_largest_block_of_a_100_MHz_carrier_has_its_known_size() => Assert.Equal(1277992, TransportFormat.BlockBitsFor(948 / 1024.0, 8, 273 * 156, 4));

    [Fact]
    public void Block_sizes_follow_the_clause_and_make_a_format() =>
        Gen.Select(Gen.Int[30, 948], Gen.Int[0, 5].Select(half => Math.Max(2 * half, 1)), Gen.Double[0, 15.4], Gen.Int[1, 4]).Holds(
            each =>
            {
                (double rate, int bits, int symbols, int layers) = (each.Item1 / 1024.0, each.Item2, (int)Math.Pow(2, each.Item3), each.Item4);
                TransportFormat format = TransportFormat.For(rate, bits, symbols, layers);
                Assert.Equal((Clause(symbols * rate * bits * layers, rate), symbols * bits * layers), (format.BlockBits, format.CodedBits));
            },
            count: 5000);

    [Fact]
    public void Every_small_size_is_reached() => Assert.Equal(SmallSizes, Enumerable.Range(1, 3824).Select(symbols => TransportFormat.BlockBitsFor(0.5, 2, symbols)).Distinct());

    [Theory]
    [InlineData("blockBits", 16, 0.5, 2, 100, 1, 0)]
    [InlineData("blockBits", 100, 0.5, 2, 200, 1, 0)]
    [InlineData("blockBits", 8432, 0.5, 2, 17000, 1, 0)]
    [InlineData("blockBits", int.MaxValue - 7, 0.5, 2, 17000, 1, 0)]
    [InlineData("targetRate", 104, 490, 2, 200, 1, 0)]
    [InlineData("targetRate", 104, 0, 2, 200, 1, 0)]
    [InlineData("targetRate", 104, double.NaN, 2, 200, 1, 0)]
    [InlineData("bitsPerSymbol", 104, 0.5, 3, 201, 1, 0)]
    [InlineData("bitsPerSymbol", 104, 0.5, 0, 200, 1, 0)]
    [InlineData("bitsPerSymbol", 104, 0.5, 12, 240, 1, 0)]
    [InlineData("codedBits", 104, 0.5, 4, 204, 2, 0)]
    [InlineData("codedBits", 104, 0.5, 2, -200, 1, 0)]
    [InlineData("codedBits", 21000, 0.5, 2, 4, 1, 0)]
    [InlineData("layers", 104, 0.5, 2, 200, 5, 0)]
    [InlineData("layers", 104, 0.5, 2, 200, 0, 0)]
    [InlineData("bufferLimit", 104, 0.5, 2, 200, 1, 100)]
    [InlineData("bufferLimit", 104, 0.5, 2, 200, 1, -1)]
    public void A_format_outside_the_standard_is_refused_by_name(string name, int bits, double rate, int order, int coded, int layers, int limit) =>
        Assert.Throws<ArgumentException>(name, () => new TransportFormat(bits, rate, order, coded, layers, limit));

    [Fact]
    public void Only_the_standards_codes_are_allowed()
    {
        Assert.Equal(LdpcModel.Liftings, Enumerable.Range(-1, 800).Where(lifting => Record.Exception(() => new LdpcCode(1, lifting)) is null));
        Assert.Throws<ArgumentException>("baseGraph", () => new LdpcCode(3, 384));
    }

    private static int Clause(double info, double rate)
    {
        if (info <= 3824)
        {
            double step = Math.Pow(2, Math.Max(3, Math.Floor(Math.Log2(info)) - 6));
            return SmallSizes.First(size => size >= Math.Max(24, step * Math.Floor(info / step)));
        }

        double unit = Math.Pow(2, Math.Floor(Math.Log2(info - 24)) - 5);
        double rounded = Math.Max(3840, unit * Math.Floor(((info - 24) / unit) + 0.5));
        double blocks = rate <= 0.25 ? Math.Ceiling((rounded + 24) / 3816) : rounded > 8424 ? Math.Ceiling((rounded + 24) / 8424) : 1;
        return (int)(8 * blocks * Math.Ceiling((rounded + 24) / (8 * blocks))) - 24;
    }
}
