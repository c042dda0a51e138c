using System.Runtime.InteropServices;

namespace Noma;

/// <summary>Both users' packed bits, by way of <see cref="JointPositions"/>. Every tile starts on a byte of them.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly ref struct JointBits(Span<byte> bits1, Span<byte> bits2) : IJointOutput
{
    private readonly Span<byte> _bits1 = bits1;
    private readonly Span<byte> _bits2 = bits2;

    public static bool NeedsDifferences => false;

    /// <summary>Counts the small user's point, and the position.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int ResultVectors<TKernels>()
        where TKernels : struct, IPairKernels => 4;

    [MethodImpl(AggressiveInlining)]
    public void Check<TKernels, TInput>(scoped ref TInput input)
        where TKernels : struct, IPairKernels
        where TInput : struct, IJointInput, allows ref struct => input.Check(PackedBits.Checked<TKernels>(input.Count, _bits1, _bits2));

    [MethodImpl(AggressiveInlining)]
    public void Finish<TKernels, TSearch, T>(scoped ref TSearch search, Tile tile, scoped ref T blocks, scoped ref T results, scoped ref T spare)
        where TKernels : struct, IPairKernels
        where TSearch : struct, ISearch, allows ref struct
        where T : struct, IAxisLanes<T>
    {
        ref Iq positions = ref Unsafe.As<T, Iq>(ref Unsafe.Add(ref results, 2 * tile.BlockCount<T>()));
        JointPositions.Decide<TKernels, TSearch, T>(ref search, tile, ref blocks, ref results, ref spare, ref positions);
        var pack = new DetectPass<UniformGrid<OneCoarse>, Iq>(
            new(JointPositions.Spacing), MemoryMarshal.CreateSpan(ref positions, tile.Length), _bits1[(tile.Start / 4 * TKernels.Bits1)..], _bits2[(tile.Start / 4 * TKernels.Bits2)..]);
        Sweep.Run<DetectPass<UniformGrid<OneCoarse>, Iq>, TKernels>(pack, tile.Length);
    }
}
