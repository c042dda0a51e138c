namespace Noma;

/// <summary>Samples at any gains to both users' packed bits, by way of a <see cref="PositionPass{TInput, TSearch}"/>.</summary>
[method: MethodImpl(AggressiveInlining)]
internal ref struct JointDetectJob<TInput, TSearch>(TInput input, Span<byte> bits1, Span<byte> bits2) : IKernelJob
    where TInput : struct, ISearchInput, allows ref struct
    where TSearch : struct, ISearch
{
    /// <summary>A multiple of 4, so that each chunk starts on a byte of packed bits.</summary>
    private const int Chunk = 512;

    // Not readonly: each call on a readonly field of a type parameter would copy it first.
    private TInput _input = input;
    private readonly Span<byte> _bits1 = bits1;
    private readonly Span<byte> _bits2 = bits2;

    [MethodImpl(AggressiveOptimization)]
    public void Run<TKernels>()
        where TKernels : struct, IPairKernels
    {
        _input.Check(PackedBits.Checked<TKernels>(_input.Count, _bits1, _bits2));
        Span<Iq> room = stackalloc Iq[Chunk];
        for (int rest = _input.Count; rest > 0; rest -= Chunk)
        {
            int start = _input.Count - rest;
            Span<Iq> positions = room[..Math.Min(rest, Chunk)];
            new PositionPass<TInput, TSearch>(_input, start, positions).Run<TKernels>();
            var pack = new DetectPass<UniformGrid<OneCoarse>, Iq>(
                new(PositionPass<TInput, TSearch>.Spacing), positions, _bits1[(start / 4 * TKernels.Bits1)..], _bits2[(start / 4 * TKernels.Bits2)..]);
            Sweep.Run<DetectPass<UniformGrid<OneCoarse>, Iq>, TKernels>(pack, positions.Length);
        }
    }
}
