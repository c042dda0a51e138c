using Noma.Generators.Model;
using Noma.Generators.Tables;

namespace Noma.Cli.Export;

/// <summary>The generator's tables of one pair, in the shapes that the exported code reads.</summary>
internal sealed class ExportedPair(Pair pair)
{
    /// <summary>Up to here, both users' bits of a sample fit 16 bits, and a slope times a sample times a gain fits 32.</summary>
    public const int MostLevels = 256;

    /// <summary>The integer that stands for a scale of 1.</summary>
    public const int UnitScale = 256;

    /// <summary>A gain is normalised to at least this. Its 10 bits leave an LLR off by at most 1/4 before it is rounded.</summary>
    public const int LeastGain = 512;

    /// <summary>The range of a gain's shift. Below it any LLR but 0 saturates, and above it all are 0 or 1.</summary>
    public const int LeastShift = 2, MostShift = 32;

    public Pair Pair => pair;

    /// <summary>Gets the largest distance at which the outermost point fits a sample.</summary>
    public int MostDistance => short.MaxValue / (pair.M - 1);

    public List<(int N, int M)> Farey { get; } = FareyTable.Terms(pair);

    /// <summary>Gets each bit's LLR in each half-cell right of 0: user 1's bits and then user 2's, for each coarse user in turn.</summary>
    public (int Coarse, SumBit Bit, PieceTable Table)[] Pieces { get; } =
    [
        .. from coarse in Enumerable.Range(1, 2)
           from bit in pair.SumBits(coarse)
           orderby coarse, bit.Slot
           select (coarse, bit, PieceTable.Of(pair, coarse, bit, Piece.HalfCell, pair.M)),
    ];

    public bool SlopesFitBytes => Pieces.All(row => row.Table.Slopes.All(slope => slope is >= sbyte.MinValue and <= sbyte.MaxValue));

    public int SizeOf(int user) => 1 << pair.BitsOf(user);

    /// <summary>Gives the PAM level for each label of one axis.</summary>
    public int[] Levels(int user) => [.. LevelGroups.ByLabel(SizeOf(user)).Select(index => (int)(2 * LevelGroups.Place(index, SizeOf(user))))];

    /// <summary>Gives the label for each index of one axis, spread over the even bits.</summary>
    public int[] Labels(int user) => LabelTables.OfLevels(SizeOf(user));
}
