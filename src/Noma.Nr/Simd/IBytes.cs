using System.Runtime.Intrinsics;

namespace Noma.Nr;

/// <summary>A vector of signed bytes. The decoder's kernel is written once against it, and each width is a struct.</summary>
internal interface IBytes<T>
    where T : struct, IBytes<T>
{
    static abstract int Count { get; }

    static abstract T Of(sbyte value);

    static abstract T Load(ref sbyte source, nint offset);

    void Store(ref sbyte destination, nint offset);

    static abstract T operator ^(T left, T right);

    /// <summary>Subtracts, and wraps around.</summary>
    static abstract T operator -(T left, T right);

    static abstract T AddSaturate(T left, T right);

    static abstract T SubtractSaturate(T left, T right);

    /// <summary>Gives magnitudes, which are unsigned: that of −128 is 128.</summary>
    static abstract T Abs(T value);

    /// <summary>Gives the smaller magnitudes.</summary>
    static abstract T Min(T left, T right);

    /// <summary>Gives the larger magnitudes.</summary>
    static abstract T Max(T left, T right);

    /// <summary>Takes an amount off a magnitude, and stops at 0.</summary>
    static abstract T Reduce(T magnitude, T amount);

    static abstract T IfEqual(T left, T right, T then, T otherwise);

    /// <summary>Negates the lanes whose sign is negative. A sign of 0 counts as positive.</summary>
    static abstract T TimesSign(T value, T sign);

    /// <summary>Reads a table at indices from 0 to 15.</summary>
    static abstract T Lookup(Vector128<sbyte> table, T indices);

    /// <summary>Gives a bit for each negative lane, the first in bit 0.</summary>
    ulong Signs();
}
