namespace Noma;

/// <summary>
/// <see cref="Iq16"/> samples to both users' packed bits, in integers. A rounded product finds a boundary next to the sample,
/// and a table has the first count above each. The table is made with the quantizer of floats, so the decisions are the same.
/// </summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly ref struct FixedPointDetectPass<TGrid>(TGrid grid, ReadOnlySpan<Iq16> samples, Span<byte> bits1, Span<byte> bits2, int levels) : IPass
    where TGrid : struct, IGrid, allows ref struct
{
    /// <summary>Below this many samples, making the table takes longer than it saves.</summary>
    private const int FewestSamples = 128;

    private readonly TGrid _grid = grid;
    private readonly ReadOnlySpan<Iq16> _samples = samples;
    private readonly Span<byte> _bits1 = bits1;
    private readonly Span<byte> _bits2 = bits2;

    /// <summary>The width of a cell, 2d, in whole counts.</summary>
    private readonly int _width = Nearest(2 * grid.Common.Distance);

    public static nuint Vectors => 4;

    /// <summary>Tells whether the span is long enough, and both 2d and 32,768/2d fit a word.</summary>
    [MethodImpl(AggressiveInlining)]
    public static bool Serves(Spacing spacing, int samples) => samples >= FewestSamples && spacing.Distance is >= 1 and <= 16000;

    /// <summary>Gives, for each level, its first count less the nearest multiple of the width; and 1/2d as a fraction.</summary>
    [MethodImpl(AggressiveInlining)]
    public Invariants<T> Prepare<T>()
        where T : struct, ILanes<T>
    {
        Spacing spacing = _grid.Common;
        (ulong low, ulong high) = typeof(T) == typeof(OneSample) ? default : Offsets(spacing, _width, levels);
        return new(T.AllBytes(low, high), T.All(BitConverter.Int32BitsToSingle(0x10001 * Nearest(32768 * spacing.Inverse))));
    }

    [MethodImpl(AggressiveInlining)]
    public void Block<TKernels, T>(nuint index, Invariants<T> invariants)
        where TKernels : struct, IPairKernels
        where T : struct, IBlockLanes<T>
    {
        int half = 1 << (TKernels.Bits1 + TKernels.Bits2 - 1);
        (T first, T second) = (Raw.Read<Iq16, T>(ref Raw.At(_samples, index)), Raw.Read<Iq16, T>(ref Raw.At(_samples, index + (2 * T.Samples))));
        (T firstBoundary, T secondBoundary) = (T.MultiplyFractions(first, invariants.Second), T.MultiplyFractions(second, invariants.Second));
        T width = T.Words(_width);
        T offset = T.NarrowToBytes(T.SubtractWords(first, T.MultiplyWords(firstBoundary, width)), T.SubtractWords(second, T.MultiplyWords(secondBoundary, width)));

        // The level above the boundary, or the one below it. Past the top, whatever the table gives is cut off.
        T above = T.AddBytes(T.MaxBytes(T.NarrowToBytes(firstBoundary, secondBoundary), -half), half);
        T level = T.InWordOrder(T.DecrementWhereLess(above, offset, T.Lookup(invariants.First, above), (2 * half) - 1));
        ref byte bits1 = ref PackedBits.Start(_bits1, index, 2 * TKernels.Bits1);
        ref byte bits2 = ref PackedBits.Start(_bits2, index, 2 * TKernels.Bits2);
        if (TGrid.MayBeCoarse(User.One))
        {
            TKernels.PackOneCoarse(level, ref bits1, ref bits2);
        }
        else
        {
            TKernels.PackTwoCoarse(level, ref bits1, ref bits2);
        }
    }

    [MethodImpl(AggressiveInlining)]
    public void Sample<TKernels>(nuint index, Invariants<OneSample> invariants)
        where TKernels : struct, IPairKernels => new DetectPass<TGrid, Iq16>(_grid, _samples, _bits1, _bits2).Sample<TKernels>(index, invariants);

    [MethodImpl(AggressiveInlining)]
    private static int Nearest(float value) => float.ConvertToIntegerNative<int>(MathF.Round(value));

    /// <summary>Packs the table into 16 signed bytes. Nothing is below level 0, so its entry is the lowest.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static (ulong Low, ulong High) Offsets(Spacing spacing, int width, int levels)
    {
        UInt128 table = 0;
        for (int boundary = (levels / 2) - 1; boundary > -levels / 2; boundary--)
        {
            int nearest = Nearest(2 * boundary * spacing.Distance);
            int first = nearest + (spacing.Position(OneSample.All(nearest)).I < boundary ? 1 : 0);
            table = (table | (byte)(first - (boundary * width))) << 8;
        }

        return ((ulong)table | 0x80, (ulong)(table >> 64));
    }
}
