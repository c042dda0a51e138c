using Noma.Generators.Model;
using Noma.Generators.Tables;
using static Noma.Cli.Export.ExportedPair;

namespace Noma.Cli.Export;

/// <summary>Inputs of the exported receiver, with the outputs that it gives, to the bit.</summary>
internal static class TestVectors
{
    private const int RandomSamples = 64;

    /// <summary>Covers both coarse users at three distances: each boundary and its neighbours, the rails, and random samples.</summary>
    public static IEnumerable<(string Name, object? Value)[]> Rows(ExportedPair tables)
    {
        Pair pair = tables.Pair;
        var random = new Random(1);
        foreach ((int distance, int overSnr, int scale) in new[] { (tables.MostDistance, 1, 8 * UnitScale), ((tables.MostDistance / 3) | 1, 10, UnitScale), (1, 1, UnitScale / 4) })
        {
            int reach = Math.Min(short.MaxValue, (pair.M + 2) * distance);
            int[] axis =
            [
                short.MinValue, short.MaxValue, .. Enumerable.Range(0, RandomSamples).Select(_ => random.Next(-reach, reach)),
                .. from boundary in Enumerable.Range(1 - (pair.M / 2), pair.M - 1) from offset in Enumerable.Range(-1, 3) select (2 * boundary * distance) + offset,
            ];
            int noise = distance * distance * overSnr;
            foreach (int coarse in Enumerable.Range(1, 2))
            {
                foreach ((int i, int q) in axis.Zip(Enumerable.Reverse(axis)))
                {
                    yield return
                    [
                        ("distance", distance), ("coarse", coarse), ("noise", noise), .. pair.Users.Select(user => ($"scale{user}", (object?)(scale * user))), ("i", i), ("q", q),
                        .. pair.Users.SelectMany(user => Outputs(tables, user, new(distance, coarse, noise, scale * user), [i, q])),
                    ];
                }
            }
        }
    }

    private static IEnumerable<(string Name, object? Value)> Outputs(ExportedPair tables, int user, Setup setup, int[] axes)
    {
        Pair pair = tables.Pair;
        int[] indexes = [.. axes.Select(y => pair.IndexOf(user, setup.Coarse, Math.Clamp((y + (pair.M * setup.Distance)) / (2 * setup.Distance), 0, pair.M - 1)))];
        int shift = Enumerable.Range(LeastShift, MostShift - LeastShift).FirstOrDefault(each => setup.Gain(each) >= LeastGain, MostShift);
        (long mantissa, int[] labels) = (setup.Gain(shift), tables.Labels(user));
        return
        [
            ($"mantissa{user}", mantissa), ($"shift{user}", shift),
            ($"label{user}", (labels[indexes[0]] << 1) | labels[indexes[1]]),
            ($"level{user}_i", (2 * indexes[0]) + 1 - tables.SizeOf(user)), ($"level{user}_q", (2 * indexes[1]) + 1 - tables.SizeOf(user)),
            .. from row in tables.Pieces
               where row.Coarse == setup.Coarse && row.Bit.User == user
               from axis in Enumerable.Range(0, 2)
               select ($"llr{user}_{(2 * row.Bit.Place) + axis}", (object?)Llr(row.Bit, row.Table, axes[axis])),
        ];

        long Llr(SumBit bit, PieceTable table, int y)
        {
            int entry = Math.Min(Math.Abs(y) / setup.Distance, pair.M - 1);
            long line = (bit.IsOdd && y < 0 ? -1 : 1) * table.Slopes[entry] * (Math.Abs(y) - (table.Roots[entry] * setup.Distance));
            return Math.Sign(line) * Math.Min(((Math.Abs(line) * mantissa) + (1L << (shift - 1))) >> shift, 127);
        }
    }

    private readonly record struct Setup(int Distance, int Coarse, int Noise, int Scale)
    {
        /// <summary>Gives 4·d·scale/N0 times 2^shift, rounded down.</summary>
        public long Gain(int shift) => (long)((Int128)(4L * Distance * Scale) * (1L << shift) / ((long)UnitScale * Noise));
    }
}
