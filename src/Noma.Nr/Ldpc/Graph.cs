using System.Globalization;

namespace Noma.Nr;

/// <summary>A base graph, with its shifts at every lifting size.</summary>
/// <remarks>
/// The <i>core</i> is the first four rows, and the columns that they touch: the message and four of parity.
/// Each later row adds one <i>extension</i> column of parity, which no other row touches.
/// </remarks>
internal sealed class Graph
{
    public const int CoreRows = 4;
    public const int MaxRows = 46;
    public const int MaxDegree = 19;
    public const int MaxCoreColumns = 26;

    private readonly int[] _rowStarts;
    private readonly Edge[][] _edges = new Edge[LdpcCode.MaxLifting + 1][];

    private Graph(string table)
    {
        int[][][] rows = [.. table.TrimEnd(';').Split(';').Select(row => row.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries)[1..].Select(Numbers).ToArray())];
        _rowStarts = [.. Enumerable.Range(0, rows.Length + 1).Select(row => rows[..row].Sum(entries => entries.Length))];
        foreach (int lifting in Enumerable.Range(0, _edges.Length).Where(LdpcCode.IsLifting))
        {
            int set = LdpcCode.OddPart(lifting) / 2;
            _edges[lifting] = [.. rows.SelectMany(entries => entries).Select(entry => new Edge((short)entry[0], (short)(entry[1 + set] % lifting)))];
        }

        Schedule = [.. Enumerable.Range(0, rows.Length).OrderBy(row => (HasBothPunctured(rows[row]), rows[row].Length, row))];

        static int[] Numbers(string entry) => [.. entry.Split(':', ',').Select(number => int.Parse(number, CultureInfo.InvariantCulture))];
        static bool HasBothPunctured(int[][] entries) => entries[1][0] < LdpcCode.PuncturedColumns;
    }

    /// <summary>Gets graphs 1 and 2. Encoders and decoders read this when they are built, so that no later call allocates.</summary>
    public static Graph[] Both { get; } = [new(ShiftTables.Graph1), new(ShiftTables.Graph2)];

    /// <summary>
    /// Gets the rows in the decoder's order: those with one punctured column first, and among those the shortest.
    /// They recover the punctured bits soonest, which gains 0.12 dB at rate 1/2 and 10 iterations.
    /// </summary>
    public int[] Schedule { get; }

    /// <summary>Gets the number of entries in the core's columns.</summary>
    public int Edges => _rowStarts[^1];

    public int FirstEdge(int row) => _rowStarts[row];

    /// <summary>Gets a row's entries in the core's columns, in rising order.</summary>
    [MethodImpl(AggressiveInlining)]
    public ReadOnlySpan<Edge> Row(int row, int lifting) => new(_edges[lifting], _rowStarts[row], _rowStarts[row + 1] - _rowStarts[row]);

    /// <summary>Check i of the row holds bit (i + Shift) mod Z of the column.</summary>
    public readonly record struct Edge(short Column, short Shift);
}
