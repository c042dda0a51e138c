using System.ComponentModel;

namespace Noma.CompilerServices;

/// <summary>
/// Floats held as I, Q, I, Q at any width, so that a kernel is written once. No member fuses a multiply with an add,
/// so every width rounds alike. Only the runtime implements this, and it may gain members.
/// </summary>
/// <typeparam name="T">The lanes.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IFloatLanes<T>
    where T : struct, IFloatLanes<T>
{
    /// <summary>Adds.</summary>
    static abstract T operator +(T left, T right);

    /// <summary>Subtracts.</summary>
    static abstract T operator -(T left, T right);

    /// <summary>Multiplies.</summary>
    static abstract T operator *(T left, T right);

    /// <summary>Keeps the bits that are set in both.</summary>
    static abstract T operator &(T left, T right);

    /// <summary>Flips the bits that are set in the other.</summary>
    static abstract T operator ^(T left, T right);

    /// <summary>Shifts the bits of each float left.</summary>
    static abstract T operator <<(T value, int count);

    /// <summary>Puts one value in every lane.</summary>
    static abstract T All(float value);

    /// <summary>Clears the sign.</summary>
    static abstract T Abs(T value);

    /// <summary>Rounds down.</summary>
    static abstract T Floor(T value);

    /// <summary>Takes the smaller. A quiet NaN in <paramref name="value"/> gives <paramref name="limit"/>.</summary>
    static abstract T Min(T value, T limit);

    /// <summary>Takes the larger. A quiet NaN in <paramref name="value"/> gives <paramref name="limit"/>.</summary>
    static abstract T Max(T value, T limit);

    /// <summary>Truncates numbers that are not negative to indexes for <c>Pick</c>. It needs 32 bytes of lanes.</summary>
    static virtual T Index(T value) => throw new NotSupportedException();

    /// <summary>Picks one of 8 constants for each lane. It needs 32 bytes of lanes.</summary>
    static virtual T Pick(T index, float e0, float e1, float e2, float e3, float e4, float e5, float e6, float e7) => throw new NotSupportedException();

    /// <summary>Picks one of 16 constants for each lane. It needs 64 bytes of lanes.</summary>
    static virtual T Pick(
        T index, float e0, float e1, float e2, float e3, float e4, float e5, float e6, float e7,
        float e8, float e9, float e10, float e11, float e12, float e13, float e14, float e15) => throw new NotSupportedException();
}
