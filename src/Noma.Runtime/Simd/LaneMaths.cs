namespace Noma.Simd;

/// <summary>Formulas that are the same at every width.</summary>
internal static class LaneMaths
{
    /// <summary>Loads <see cref="Iq"/> or <see cref="Iq16"/> samples.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Load<T, TSample>(ReadOnlySpan<TSample> samples, nuint index)
        where T : struct, ILanes<T> => typeof(TSample) == typeof(Iq)
        ? T.Load(ref Unsafe.As<TSample, Iq>(ref Raw.At(samples, index)))
        : T.Load(ref Unsafe.As<TSample, Iq16>(ref Raw.At(samples, index)));

    /// <summary>Loads samples of either format with I and Q apart.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void LoadAxes<T, TSample>(ReadOnlySpan<TSample> samples, nuint index, out T i, out T q)
        where T : struct, IAxisLanes<T>
    {
        if (typeof(TSample) == typeof(Iq))
        {
            T.LoadAxes(ref Unsafe.As<TSample, Iq>(ref Raw.At(samples, index)), out i, out q);
        }
        else
        {
            T.LoadAxes(ref Unsafe.As<TSample, Iq16>(ref Raw.At(samples, index)), out i, out q);
        }
    }

    /// <summary>Multiplies raw samples by a scale. Adding 2⁻⁴⁰ of a count first makes denormal ones normal, and changes no whole count.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Scale<T>(T samples, float scale)
        where T : struct, IFloatLanes<T> => (samples + T.All(1f / (1L << 40) / scale)) * T.All(scale);

    /// <summary>Orders words within each 128 bits: [I Q I Q I Q I Q] becomes [I I I I Q Q Q Q].</summary>
    [MethodImpl(AggressiveInlining)]
    public static T SeparateAxes<T>(T words)
        where T : struct, IVectorLanes<T> => T.Lookup(words, T.Bytes(0, 1, 4, 5, 8, 9, 12, 13, 2, 3, 6, 7, 10, 11, 14, 15));

    /// <summary>Stores <see cref="Iq"/> samples as they are, or <see cref="Iq16"/> samples times a scale.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Store<T, TSample>(T value, float scale, ref TSample destination)
        where T : struct, ILanes<T>
    {
        if (typeof(TSample) == typeof(Iq))
        {
            T.Store(value, ref Unsafe.As<TSample, Iq>(ref destination));
        }
        else
        {
            T.Store(value * T.All(scale), ref Unsafe.As<TSample, Iq16>(ref destination));
        }
    }

    /// <summary>Limits a value to ±limit. A quiet NaN gives −limit.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Limit<T>(T value, float limit)
        where T : struct, IFloatLanes<T> => T.Min(T.Max(value, T.All(-limit)), T.All(limit));

    /// <summary>Makes a mask of the I lanes.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T InPhaseMask<T>()
        where T : struct, ILanes<T> => T.All(BitConverter.Int32BitsToSingle(-1), 0);

    /// <summary>Adds I and Q, into both lanes.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T SumAxes<T>(T value)
        where T : struct, ILanes<T> => value + T.Swap(value);

    /// <summary>Multiplies by a complex factor that is given as [re, re] and [−im, im].</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Rotate<T>(T value, T real, T imaginary)
        where T : struct, ILanes<T> => (value * real) + (T.Swap(value) * imaginary);

    /// <summary>Multiplies complex numbers, with the same roundings as <see cref="Rotate"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Multiply<T>(T value, T factor)
        where T : struct, ILanes<T> => Rotate(value, SpreadI(factor), SpreadQ(factor) ^ T.All(-0f, 0));

    /// <summary>Copies I into both lanes of each sample.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T SpreadI<T>(T value)
        where T : struct, ILanes<T> => T.Select(InPhaseMask<T>(), value, T.Swap(value));

    /// <summary>Copies Q into both lanes of each sample.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T SpreadQ<T>(T value)
        where T : struct, ILanes<T> => T.Select(InPhaseMask<T>(), T.Swap(value), value);

    /// <summary>Computes e⁻ˣ for x ≥ 0 within 1e-6, relative. It is exactly 1 at 0, and never denormal.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T ExpOfNegative<T>(T x)
        where T : struct, ILanes<T>
    {
        // e⁻ˣ = 2ⁿ·2ᶠ with |f| ≤ 1/2, and 2ᶠ from its Taylor series. The library's Exp works in doubles and branches.
        T power = T.Max(x * T.All(-1.44269504f), T.All(-80));
        T whole = T.Floor(power + T.All(0.5f));
        T f = power - whole;
        T series = (f * T.All(1.5403530e-4f)) + T.All(1.3333558e-3f);
        series = (series * f) + T.All(9.6181291e-3f);
        series = (series * f) + T.All(5.5504109e-2f);
        series = (series * f) + T.All(2.4022651e-1f);
        series = (series * f) + T.All(6.9314718e-1f);

        // Adding 2²³ + 127 leaves the biased exponent in the low bits.
        return ((series * f) + T.All(1)) * ((whole + T.All(8388735f)) << 23);
    }
}
