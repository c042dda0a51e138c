using System.Runtime.Intrinsics;

namespace Noma;

/// <summary>The one AVX-512 DQ instruction that the runtime uses.</summary>
internal static class Avx512DQ
{
    /// <summary>Takes the smaller magnitude, with the first operand's sign (2) or with none (10). A signalling NaN passes, and a quiet one gives the other operand.</summary>
    public static Vector512<float> Range(Vector512<float> value, Vector512<float> limit, byte control) => control is not (2 or 10) ? throw new NotSupportedException() : Lanewise.Of(lane =>
    {
        bool signalling = float.IsNaN(value[lane]) && (value.AsInt32()[lane] & 0x400000) == 0;
        return signalling ? float.NaN : MathF.CopySign(float.MinMagnitudeNumber(value[lane], limit[lane]), control == 2 ? value[lane] : 1);
    });
}
