namespace Noma.Generators.Tables;

/// <summary>The way from symbols in lanes of their own to packed bytes: neighbours are joined until a lane holds whole bytes, which are then picked.</summary>
internal sealed class PackLayout
{
    /// <summary>Lays out eight symbols of some bits, which start in lanes of some bytes from a given byte on.</summary>
    public PackLayout(int width, int laneBytes = 2, int firstByte = 0)
    {
        int bits = width;
        for (; bits % 8 != 0; bits *= 2, laneBytes *= 2)
        {
            Joins.Add((laneBytes, bits));
        }

        int used = bits / 8;
        Sources = [.. Enumerable.Range(0, width).Select(index => firstByte + (index / used * laneBytes) + used - 1 - (index % used))];
    }

    /// <summary>Gets, for each join, the bytes of a lane before it and the bits that the lane holds.</summary>
    public List<(int LaneBytes, int Bits)> Joins { get; } = [];

    /// <summary>Gets the place of each packed byte after the joins.</summary>
    public int?[] Sources { get; }
}
