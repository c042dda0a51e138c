namespace Noma.Nr;

/// <summary>Encodes messages with any code of TS 38.212 §5.3.2. It allocates only when it is built, and serves one thread at a time.</summary>
/// <example>
/// <code>
/// var code = new LdpcCode(baseGraph: 1, lifting: 384);
/// byte[] codeword = new byte[code.CodewordBits / 8];
/// new LdpcEncoder().Encode(code, message, codeword);
/// </code>
/// </example>
public sealed class LdpcEncoder
{
    // The scratch is columns, each twice over so that a cyclic shift is one load. After the core's come these, and then the bits in and out.
    private const int Sum = Graph.MaxCoreColumns, Zero = Sum + 1, RowSums = Zero + 1;
    private const int ColumnStride = (2 * LdpcCode.MaxLifting) + (8 * BitStrings.Slack);
    private const int Input = (RowSums + Graph.CoreRows) * ColumnStride;
    private const int Output = Input + (22 * LdpcCode.MaxLifting) + (8 * BitStrings.Slack);

    private readonly Graph.Edge[] _rowSums = [.. Enumerable.Range(RowSums, Graph.CoreRows).Select(column => new Graph.Edge((short)column, 0))];
    private readonly Graph[] _graphs = Graph.Both;
    private readonly byte[] _scratch = new byte[((Output + LdpcCode.MaxCodewordBits) / 8) + BitStrings.Slack];

    /// <summary>Encodes one message. Bits are packed, the first in the top of byte 0.</summary>
    /// <param name="code">The code.</param>
    /// <param name="message">At least <see cref="LdpcCode.MessageBits"/> bits, with any filler bits as 0.</param>
    /// <param name="codeword">
    /// Receives <paramref name="codedBits"/> packed bits, which start after the 2·Z punctured ones. Spare bits of the last byte become 0.
    /// </param>
    /// <param name="codedBits">How many to write, from 1 to <see cref="LdpcCode.CodewordBits"/>. Left out, it is all of them.</param>
    /// <exception cref="ArgumentException">A span is too short, or the count is out of range. Nothing is written.</exception>
    [MethodImpl(AggressiveOptimization)]
    public void Encode(LdpcCode code, ReadOnlySpan<byte> message, Span<byte> codeword, int? codedBits = null)
    {
        code.RequireConstructed(nameof(code));
        int count = codedBits ?? code.CodewordBits;
        Require.That(count >= 1 && count <= code.CodewordBits, nameof(codedBits), "The count must be from 1 to the code's CodewordBits.");
        message = Require.Room(message, (code.MessageBits + 7) / 8, nameof(message));
        Require.Room<byte>(codeword, (count + 7) / 8, nameof(codeword));

        (Graph graph, int lifting, int columns) = (_graphs[code.BaseGraph - 1], code.Lifting, code.MessageColumns);
        ref byte scratch = ref _scratch[0];
        message.CopyTo(_scratch.AsSpan(Input / 8));
        for (int column = 0; column < columns; column++)
        {
            SetColumn(ref scratch, column, Input + (column * lifting), lifting);
        }

        int bit = (columns - LdpcCode.PuncturedColumns) * lifting;
        BitStrings.Append(ref scratch, Input + (LdpcCode.PuncturedColumns * lifting), Output, bit);
        SolveCore(ref scratch, graph, columns, lifting);
        for (int row = 0; bit < count; row++, bit += lifting)
        {
            if (row >= Graph.CoreRows)
            {
                Add(ref scratch, Zero, graph.Row(row, lifting), Sum, lifting);
            }

            BitStrings.Append(ref scratch, (row < Graph.CoreRows ? columns + row : Sum) * ColumnStride, Output + bit, lifting);
        }

        BitStrings.Copy(_scratch.AsSpan(Output / 8), codeword, count);
    }

    /// <summary>Finds the core's four columns of parity.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void SolveCore(ref byte scratch, Graph graph, int columns, int lifting)
    {
        // In the sum of the core's rows, the parity columns cancel in pairs. One shifted copy of the first is left.
        int shift = 0;
        for (int row = 0; row < Graph.CoreRows; row++)
        {
            ReadOnlySpan<Graph.Edge> edges = graph.Row(row, lifting);
            int known = Before(edges, columns);
            Add(ref scratch, Zero, edges[..known], RowSums + row, lifting);
            shift ^= edges[known].Column == columns ? edges[known].Shift : 0;
        }

        Add(ref scratch, Zero, _rowSums, Sum, lifting);
        SetColumn(ref scratch, columns + 1, Sum * ColumnStride, lifting);
        SetColumn(ref scratch, columns, ((columns + 1) * ColumnStride) + lifting - shift, lifting);

        // Each of the first three rows then ends with one column that is not yet known.
        for (int row = 0; row < Graph.CoreRows - 1; row++)
        {
            ReadOnlySpan<Graph.Edge> edges = graph.Row(row, lifting);
            Add(ref scratch, RowSums + row, edges[Before(edges, columns)..^1], Sum, lifting);
            SetColumn(ref scratch, columns + 1 + row, Sum * ColumnStride, lifting);
        }
    }

    private static int Before(ReadOnlySpan<Graph.Edge> edges, int column)
    {
        int count = edges.Length;
        while (edges[count - 1].Column >= column)
        {
            count--;
        }

        return count;
    }

    [MethodImpl(AggressiveInlining)]
    private static void SetColumn(ref byte scratch, int column, int from, int lifting)
    {
        BitStrings.Append(ref scratch, from, column * ColumnStride, lifting);
        BitStrings.Append(ref scratch, from, (column * ColumnStride) + lifting, lifting);
    }

    /// <summary>Adds shifted columns to a first one, modulo 2.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Add(ref byte scratch, int first, ReadOnlySpan<Graph.Edge> edges, int result, int lifting)
    {
        for (int bit = 0; bit < lifting; bit += 8 * Vector<byte>.Count)
        {
            ref byte start = ref Unsafe.Add(ref scratch, (uint)bit / 8);
            Vector<byte> sum = Vector.LoadUnsafe(ref start, (uint)first * ColumnStride / 8);
            foreach (Graph.Edge edge in edges)
            {
                sum ^= BitStrings.Load(ref start, (edge.Column * ColumnStride) + edge.Shift);
            }

            sum.StoreUnsafe(ref start, (uint)result * ColumnStride / 8);
        }
    }
}
