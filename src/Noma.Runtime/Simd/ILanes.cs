namespace Noma.Simd;

/// <summary>Lanes that hold whole samples, as I, Q, I, Q.</summary>
internal interface ILanes<T> : IArithmetic<T>
    where T : struct, ILanes<T>
{
    /// <summary>Gets the number of samples held.</summary>
    static abstract nuint Samples { get; }

    /// <summary>Puts one value in the I lanes and another in the Q lanes.</summary>
    static abstract T All(float i, float q);

    /// <summary>Puts 16 bytes in every 128 bits.</summary>
    static abstract T AllBytes(ulong low, ulong high);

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

    static abstract T Log(T value);

    /// <summary>Exchanges I and Q in each sample.</summary>
    static abstract T Swap(T value);
}

/// <summary>Lanes that fill a vector register, with what the generated kernels of blocks need.</summary>
internal interface IBlockLanes<T> : ILanes<T>, IVectorLanes<T>, IWordLanes<T>
    where T : struct, IBlockLanes<T>
{
    /// <summary>Makes two vectors of samples from their I and their Q, within each 128 bits.</summary>
    static abstract void Interleave(T i, T q, out T first, out T second);

    /// <summary>Reorders one value for each sample, so that <see cref="Interleave"/> gives the samples in order.</summary>
    static abstract T InInterleaveOrder(T values);

    /// <summary>Loads a mask with one word for each sample of four vectors, set where the entry is <see cref="User.Two"/>.</summary>
    static abstract T LoadIsTwoWords(ref User source);

    /// <summary>Takes 1 from each byte whose <paramref name="left"/> is the less, and limits the result as an unsigned byte.</summary>
    static abstract T DecrementWhereLess(T bytes, T left, T right, int limit);

    /// <summary>Orders the bytes that were narrowed from two vectors of words: [a0 b0 a1 b1 …] becomes [a0 a1 … b0 b1 …].</summary>
    static abstract T InWordOrder(T bytes);
}
