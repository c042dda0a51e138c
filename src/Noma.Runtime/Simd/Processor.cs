using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Noma.Simd;

/// <summary>The test for AVX-512. It stands alone so that the modelled build of the tests can replace it.</summary>
internal static class Processor
{
    /// <summary>Gets a value indicating whether the processor has AVX-512, and .NET finds it worth using there.</summary>
    public static bool Prefers512
    {
        [MethodImpl(AggressiveInlining)]
        get => Avx512BW.IsSupported && Vector512.IsHardwareAccelerated;
    }
}
