using System.Runtime.InteropServices;

namespace Noma.Nr;

/// <summary>The decoder's state for one codeword: each bit's LLR, and each check's last messages.</summary>
/// <remarks>
/// LLRs are held at a scale of 4, where a byte has room for several sure messages. A core column stays in the rotation of the row that last wrote it,
/// and is stored twice, Z apart. So any row reads it with plain unaligned loads.
/// </remarks>
internal sealed class TannerGraph
{
    private const int MaxLifting = LdpcCode.MaxLifting;

    /// <summary>The widest vector, which is also a cache line.</summary>
    private const int Line = 64;

    // The parts of the workspace, as offsets. The core's columns come first.
    private const int ColumnStride = (2 * MaxLifting) + Line;
    private const int Summary = Graph.MaxCoreColumns * ColumnStride;
    private const int SureZeros = Summary + (3 * MaxLifting);
    private const int NoMessages = SureZeros + MaxLifting;
    private const int Received = NoMessages + (Graph.MaxDegree * MaxLifting);
    private const int Messages = Received + (68 * MaxLifting) + Line;

    private readonly Graph[] _graphs = Graph.Both;
    private readonly sbyte[] _memory;
    private readonly int _start;
    private readonly byte[] _decisions = new byte[(22 * MaxLifting / 8) + (3 * BitStrings.Slack)];
    private readonly int[] _rotations = new int[Graph.MaxCoreColumns];
    private readonly int[] _reads = new int[Graph.MaxDegree];
    private readonly int[] _layers = new int[Graph.MaxRows];
    private Graph _graph;
    private LdpcCode _code;
    private int _rows;
    private int _layerCount;

    public TannerGraph()
    {
        _graph = _graphs[0];
        _memory = GC.AllocateArray<sbyte>(Messages + (_graph.Edges * MaxLifting) + Line, pinned: true);
        _start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_memory, 0) & (Line - 1));
        Work.Slice(SureZeros, MaxLifting).Fill(127);
    }

    private Span<sbyte> Work => _memory.AsSpan(_start);

    /// <summary>Gets the rows to decode, in order.</summary>
    private ReadOnlySpan<int> Layers => _layers.AsSpan(0, _layerCount);

    /// <summary>Starts a codeword, from LLRs at a scale of 8 that leave out the fillers.</summary>
    public void Load(LdpcCode code, ReadOnlySpan<sbyte> llrs, Fillers fillers)
    {
        (_graph, _code) = (_graphs[code.BaseGraph - 1], code);
        (int lifting, int punctured, int before) = (code.Lifting, LdpcCode.PuncturedColumns * code.Lifting, Math.Min(fillers.Start, llrs.Length));
        int end = fillers.End + llrs.Length - before;
        _rows = Math.Max(((punctured + end + lifting - 1) / lifting) - code.MessageColumns, Graph.CoreRows);

        Span<sbyte> received = Work.Slice(Received, (code.MessageColumns + _rows) * lifting);
        Span<sbyte> sent = received[punctured..];
        received[..punctured].Clear();
        Llrs.Halve(llrs[..before], sent);
        sent[before..fillers.Start].Clear();
        sent[fillers.Start..fillers.End].Fill(127);
        Llrs.Halve(llrs[before..], sent[fillers.End..]);
        sent[end..].Clear();

        for (int column = 0; column < code.MessageColumns + Graph.CoreRows; column++)
        {
            ReadOnlySpan<sbyte> bits = received.Slice(column * lifting, lifting);
            bits.CopyTo(Work[(column * ColumnStride)..]);
            bits.CopyTo(Work[((column * ColumnStride) + lifting)..]);
            _rotations[column] = 0;
        }

        // A row whose parity bits are all erased, as between two redundancy versions, has nothing to tell.
        _layerCount = 0;
        foreach (int row in _graph.Schedule)
        {
            if (row < _rows && Leaf(row).ContainsAnyExcept((sbyte)0))
            {
                _layers[_layerCount++] = row;
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public void Iterate<T>(bool first)
        where T : struct, IBytes<T>
    {
        ref sbyte work = ref Work[0];
        foreach (int row in Layers)
        {
            ReadOnlySpan<Graph.Edge> edges = _graph.Row(row, _code.Lifting);
            ref sbyte messages = ref Unsafe.Add(ref work, MessagesOf<T>(row));
            Gather<T>(ref work, row, ref first ? ref Unsafe.Add(ref work, NoMessages) : ref messages);
            Scatter<T>(ref work, edges, ref messages);
        }
    }

    public bool ChecksHold<T>()
        where T : struct, IBytes<T>
    {
        // The core's long rows come last in the schedule, and are the likeliest to fail.
        for (int layer = _layerCount - 1; layer >= 0; layer--)
        {
            if (!CheckNodes<T>.Hold(ref Work[0], Reads(_layers[layer]), ref Leaf(_layers[layer])[0], _code.Lifting))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Writes the message's bits.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Decide(Span<byte> message)
    {
        // Each column is packed in the first part of the buffer, and then joins the message in the second.
        const int Column = 8, Joined = 8 * 2 * BitStrings.Slack;
        for (int column = 0; column < _code.MessageColumns; column++)
        {
            BitStrings.Decide(ref Posteriors(column)[0], ref _decisions[Column / 8], _code.Lifting);
            BitStrings.Append(ref _decisions[0], Column, Joined + (column * _code.Lifting), _code.Lifting);
        }

        BitStrings.Copy(_decisions.AsSpan(Joined / 8), message, _code.MessageBits);
    }

    /// <summary>Replaces the received LLRs with what the code adds to them. No iteration may follow.</summary>
    public void FindExtrinsic<T>()
        where T : struct, IBytes<T>
    {
        ref sbyte work = ref Work[0];
        for (int row = Graph.CoreRows; row < _rows; row++)
        {
            Span<sbyte> messages = Work[MessagesOf<T>(row)..];
            Gather<T>(ref work, row, ref Layers.Contains(row) ? ref messages[0] : ref Work[NoMessages]);
            CheckNodes<T>.Answer(ref Leaf(row)[0], ref messages[0], ref Work[Summary], _code.Lifting);
            messages[.._code.Lifting].CopyTo(Leaf(row));
        }

        for (int column = 0; column < _code.MessageColumns + Graph.CoreRows; column++)
        {
            Span<sbyte> received = Work.Slice(Received + (column * _code.Lifting), _code.Lifting);
            Llrs.Subtract(Posteriors(column), received, received);
        }
    }

    /// <summary>Writes the results of <see cref="FindExtrinsic"/> at a scale of 8, without the fillers.</summary>
    public void CopyExtrinsic(Fillers fillers, Span<sbyte> extrinsic)
    {
        ReadOnlySpan<sbyte> sent = Work[(Received + (LdpcCode.PuncturedColumns * _code.Lifting))..];
        int before = Math.Min(fillers.Start, extrinsic.Length);
        Llrs.Add(sent[..before], sent, extrinsic);
        Llrs.Add(sent.Slice(fillers.End, extrinsic.Length - before), sent[fillers.End..], extrinsic[before..]);
    }

    [MethodImpl(AggressiveInlining)]
    private void Gather<T>(ref sbyte work, int row, ref sbyte lastMessages)
        where T : struct, IBytes<T> =>
        CheckNodes<T>.Gather(ref work, Reads(row), ref Leaf(row)[0], ref lastMessages, ref Unsafe.Add(ref work, MessagesOf<T>(row)), ref Unsafe.Add(ref work, Summary), _code.Lifting);

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Scatter<T>(ref sbyte work, ReadOnlySpan<Graph.Edge> edges, ref sbyte messages)
        where T : struct, IBytes<T>
    {
        (nint lifting, nint stride) = (_code.Lifting, Stride<T>());
        foreach (Graph.Edge edge in edges)
        {
            CheckNodes<T>.Scatter(ref Unsafe.Add(ref work, edge.Column * ColumnStride), ref messages, ref Unsafe.Add(ref work, Summary), lifting);
            messages = ref Unsafe.Add(ref messages, stride);
        }

        int[] rotations = _rotations;
        foreach (Graph.Edge edge in edges)
        {
            rotations[edge.Column] = edge.Shift;
        }
    }

    /// <summary>Finds where each of a row's columns has the bit of check 0.</summary>
    [MethodImpl(AggressiveInlining)]
    private ReadOnlySpan<int> Reads(int row)
    {
        ReadOnlySpan<Graph.Edge> edges = _graph.Row(row, _code.Lifting);
        Span<int> reads = _reads.AsSpan(0, edges.Length);
        for (int edge = 0; edge < edges.Length; edge++)
        {
            reads[edge] = Place(edges[edge].Column, edges[edge].Shift);
        }

        return reads;
    }

    /// <summary>Finds a bit in the first copy of its column.</summary>
    [MethodImpl(AggressiveInlining)]
    private int Place(int column, int bit)
    {
        int offset = bit - _rotations[column];
        return (column * ColumnStride) + offset + (_code.Lifting & (offset >> 31));
    }

    [MethodImpl(AggressiveInlining)]
    private Span<sbyte> Posteriors(int column) => Work.Slice(Place(column, 0), _code.Lifting);

    [MethodImpl(AggressiveInlining)]
    private Span<sbyte> Leaf(int row) =>
        Work.Slice(row < Graph.CoreRows ? SureZeros : Received + ((_code.MessageColumns + row) * _code.Lifting), _code.Lifting);

    [MethodImpl(AggressiveInlining)]
    private int MessagesOf<T>(int row)
        where T : struct, IBytes<T> => Messages + (_graph.FirstEdge(row) * Stride<T>());

    /// <summary>Gets the bytes of one edge's messages: Z in whole vectors.</summary>
    [MethodImpl(AggressiveInlining)]
    private int Stride<T>()
        where T : struct, IBytes<T> => (_code.Lifting + T.Count - 1) & -T.Count;
}
