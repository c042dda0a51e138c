using System.Runtime.Intrinsics;

namespace Noma.Radio;

/// <summary>Sixteen 16-bit scores, in as few registers as the processor allows.</summary>
internal interface IWords<T>
    where T : struct, IWords<T>
{
    static abstract T operator +(T left, T right);

    static abstract T operator -(T left, T right);

    static abstract T Max(T left, T right);

    static abstract T Of(Vector128<short> lower, Vector128<short> upper);

    /// <summary>Multiplies an LLR by eight signs, into both halves.</summary>
    static abstract T Times(ref sbyte llr, Vector128<short> signs);

    /// <summary>Puts the first word in all.</summary>
    static abstract T First(T words);

    /// <summary>[a b …] and [x y …] become [a x b y …].</summary>
    static abstract void Zip(T even, T odd, out T lower, out T upper);

    static abstract void Unzip(T lower, T upper, out T even, out T odd);

    /// <summary>Collects the signs of 32 words, in the order that <see cref="Zip"/> would give them.</summary>
    static abstract uint ZippedSigns(T even, T odd);

    /// <summary>Takes the larger of words j and j + 8.</summary>
    static abstract Vector128<short> FoldHalves(T words);
}
