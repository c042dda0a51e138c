using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Noma;

/// <summary>Tells which instructions this process uses.</summary>
public static class Vectorization
{
    /// <summary>Gets the widest path that the processor, the .NET settings and the build allow.</summary>
    public static VectorPath Path
    {
        [MethodImpl(AggressiveInlining)]
        get =>
            Processor.Prefers512 ? VectorPath.Avx512
            : Avx2.IsSupported ? VectorPath.Avx2
            : Sse41.IsSupported ? VectorPath.Sse
            : AdvSimd.Arm64.IsSupported ? VectorPath.Neon
            : VectorPath.Scalar;
    }
}
