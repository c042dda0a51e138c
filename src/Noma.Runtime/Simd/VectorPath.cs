namespace Noma;

/// <summary>The instructions that the span methods run on.</summary>
public enum VectorPath
{
    /// <summary>One sample at a time.</summary>
    Scalar,

    /// <summary>128 bits on x64, with SSE4.1.</summary>
    Sse,

    /// <summary>128 bits on Arm64.</summary>
    Neon,

    /// <summary>256 bits.</summary>
    Avx2,

    /// <summary>512 bits.</summary>
    Avx512,
}
