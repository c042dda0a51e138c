namespace Noma.Simd;

/// <summary>What the runtime's own formulas need beyond the generated kernels. A mask has all bits of a lane set or clear.</summary>
internal interface ILanes<T> : IFloatLanes<T>
    where T : struct, ILanes<T>
{
    /// <summary>Gets the number of samples held.</summary>
    static abstract nuint Samples { get; }

    static abstract T operator /(T left, T right);

    /// <summary>Puts one value in the I lanes and another in the Q lanes.</summary>
    static abstract T All(float i, float q);

    static abstract T Load(ref Iq source);

    static abstract T Load(ref Iq16 source);

    /// <summary>Loads one value for each sample into both of its lanes.</summary>
    static abstract T LoadPerSample(ref float source);

    /// <summary>Loads a mask of the samples whose entry is <see cref="User.Two"/>.</summary>
    static abstract T LoadIsTwo(ref User source);

    static abstract void Store(T value, ref Iq destination);

    /// <summary>Rounds ties to even and saturates. No lane is NaN.</summary>
    static abstract void Store(T value, ref Iq16 destination);

    /// <summary>Stores the I lane of each sample.</summary>
    static abstract void StorePerSample(T value, ref float destination);

    /// <summary>Stores <see cref="User.Two"/> where the mask is set in a sample's I lane, and otherwise <see cref="User.One"/>.</summary>
    static abstract void StoreIsTwo(T mask, ref User destination);

    /// <summary>Turns denormal numbers into 0. A multiply on one takes from twice to a hundred times as long.</summary>
    static abstract T Flush(T value);

    static abstract T Sqrt(T value);

    static abstract T Log(T value);

    /// <summary>Exchanges I and Q in each sample.</summary>
    static abstract T Swap(T value);

    /// <summary>Parts two vectors of samples into their I and their Q, in an order that only <see cref="Interleave"/> needs to know.</summary>
    static abstract void Deinterleave(T first, T second, out T i, out T q);

    static abstract void Interleave(T i, T q, out T first, out T second);

    /// <summary>Makes a mask that is clear where either side is NaN.</summary>
    static abstract T Less(T left, T right);

    /// <summary>Makes a mask of the lanes that are not NaN.</summary>
    static abstract T IsNumber(T value);

    static abstract T Select(T mask, T whereSet, T whereClear);

    /// <summary>Selects by a comparison, which on AVX-512 stays in a mask register.</summary>
    static abstract T IfLess(T left, T right, T whereLess, T otherwise);
}
