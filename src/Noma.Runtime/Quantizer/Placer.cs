namespace Noma;

/// <summary>Turns samples into the words of a <see cref="FixedPointFormat"/>, and finds their pieces of the axis.</summary>
internal readonly struct Placer<T, TSample>
    where T : struct, IAxisLanes<T>
{
    private readonly float _scale;
    private readonly T _limit;
    private readonly T _factor;
    private readonly int _shift;
    private readonly T _toPlace;
    private readonly T _toHalfCell;
    private readonly T _toCell;

    [MethodImpl(AggressiveInlining)]
    public Placer(ref readonly FixedPointFormat format)
    {
        (_scale, int left, _shift) = (format.Scale, format.LeftShift, format.RightShift);
        (_limit, _factor) = (T.AllWords(_shift > 0 ? ushort.MaxValue : short.MaxValue >> left), T.AllWords(1 << left));

        // Dividing by the unit takes two multiplies, so that the first has 15 bits of precision. It leaves 2^(exponent − 1) for each d.
        int exponent = Raw.Log2(format.Unit);
        _toPlace = T.AllWords(Math.Min(float.ConvertToIntegerNative<int>((format.PerCount * (1 << exponent)) + 0.5f), short.MaxValue));
        (_toHalfCell, _toCell) = (T.AllWords((1 << 17) >> exponent), T.AllWords((1 << 16) >> exponent));
    }

    [MethodImpl(AggressiveInlining)]
    public T Load(ReadOnlySpan<TSample> samples, nuint index, out T sign) => typeof(TSample) == typeof(Iq)
        ? T.LoadMagnitudes(ref Unsafe.As<TSample, Iq>(ref Raw.At(samples, index)), _scale, out sign)
        : T.LoadMagnitudes(ref Unsafe.As<TSample, Iq16>(ref Raw.At(samples, index)), _limit, _factor, _shift, out sign);

    [MethodImpl(AggressiveInlining)]
    public void Place(T magnitude, T sign, out Placed<T> placed)
    {
        T place = T.MultiplyHigh(magnitude, _toPlace);
        (T halfCell, T cell) = (T.MultiplyHigh(place, _toHalfCell), T.MultiplyHigh(place, _toCell));

        // Only floats have NaN, for which both are −1.
        T boundary = T.SubtractWords(halfCell, cell);
        boundary = typeof(TSample) == typeof(Iq) ? T.MinWords(boundary, halfCell) : boundary;
        (placed.Magnitude, placed.Sign, placed.HalfCell, placed.Cell, placed.Boundary) = (magnitude, sign, Index(halfCell), Index(cell), Index(boundary));
    }

    [MethodImpl(AggressiveInlining)]
    private static T Index(T entry) => T.WordIndex(T.MinWords(entry, T.AllWords(WordTables.Entries - 1)));
}
