using System.ComponentModel;

namespace Noma.CompilerServices;

/// <summary>The one part of a generated scalar detector that plain C# would do with branches.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Quantizer
{
    /// <summary>Rounds down, within limits. NaN gives the lower limit.</summary>
    /// <param name="position">The value.</param>
    /// <param name="bottom">The smallest result.</param>
    /// <param name="top">The largest result.</param>
    /// <returns>The integer.</returns>
    [MethodImpl(AggressiveInlining)]
    public static int Floor(float position, float bottom, float top) =>
        float.ConvertToIntegerNative<int>(MathF.Floor(float.MinNative(float.MaxNumber(position, bottom), top)));
}
