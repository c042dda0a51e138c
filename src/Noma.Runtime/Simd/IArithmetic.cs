namespace Noma.Simd;

/// <summary>What the runtime's own formulas need of float lanes, whatever they hold. A mask has all bits of a lane set or clear.</summary>
internal interface IArithmetic<T> : IFloatLanes<T>
    where T : struct, IArithmetic<T>
{
    static abstract T operator /(T left, T right);

    /// <summary>Turns denormal numbers into 0. A multiply on one takes from twice to a hundred times as long.</summary>
    static abstract T Flush(T value);

    static abstract T Sqrt(T value);

    /// <summary>Makes a mask that is clear where either side is NaN.</summary>
    static abstract T Less(T left, T right);

    /// <summary>Makes a mask of the lanes that are not NaN.</summary>
    static abstract T IsNumber(T value);

    static abstract T Select(T mask, T whereSet, T whereClear);
}
