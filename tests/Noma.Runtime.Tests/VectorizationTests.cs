using System.Runtime.Intrinsics;

namespace Noma.Runtime.Tests;

public sealed class VectorizationTests
{
    [Fact]
    public void The_path_is_the_widest_that_dotnet_accelerates()
    {
        VectorPath[] expected = Vector512.IsHardwareAccelerated ? [VectorPath.Avx512]
            : Vector256.IsHardwareAccelerated ? [VectorPath.Avx2]
            : Vector128.IsHardwareAccelerated ? [VectorPath.Sse, VectorPath.Neon]
            : [VectorPath.Scalar];
        Assert.Contains(Vectorization.Path, expected);
    }

    [ExpectedPathFact]
    public void The_path_is_the_one_that_this_run_is_named_for() => Assert.Equal(ExpectedPathFactAttribute.Path, Vectorization.Path.ToString());

    private sealed class ExpectedPathFactAttribute : FactAttribute
    {
        public ExpectedPathFactAttribute() => Skip = Path is null ? "NOMA_EXPECTED_PATH is not set." : null;

        public static string? Path => Environment.GetEnvironmentVariable("NOMA_EXPECTED_PATH");
    }
}
