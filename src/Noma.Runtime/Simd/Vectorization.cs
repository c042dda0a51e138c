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

    /// <summary>Gets the size of the path's widest vector. The scalar path counts as 128 bits.</summary>
    internal static int Bytes
    {
        [MethodImpl(AggressiveInlining)]
        get => Processor.Prefers512 ? 64 : Avx2.IsSupported ? 32 : 16;
    }

    /// <summary>Gets a value indicating whether 256-bit vectors work. Beside wider ones, they serve spans as short as a resource block.</summary>
    internal static bool Has256
    {
        [MethodImpl(AggressiveInlining)]
        get => Avx2.IsSupported;
    }
}
