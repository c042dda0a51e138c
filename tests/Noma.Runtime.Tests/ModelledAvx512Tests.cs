using System.Reflection;
using System.Runtime.Loader;

namespace Noma.Runtime.Tests;

/// <summary>The checks on the 512-bit logic, on any processor: they run on a runtime whose AVX-512 instructions are modelled.</summary>
public sealed class ModelledAvx512Tests
{
    private static readonly Action<string, string, int, int> Run = new Modelled().LoadFromAssemblyName(typeof(Checks).Assembly.GetName())
        .GetType(typeof(Checks).FullName!)!.GetMethod(nameof(Checks.Run))!.CreateDelegate<Action<string, string, int, int>>();

    /// <summary>Gets every pair that has the 16-bit AVX-512 kernels, and one with each larger size of a user.</summary>
    public static TheoryData<string, int, int> Cases
    {
        get
        {
            Split[] larger = [new(8, 4), new(8, 8), new(2, 32), new(64, 2), new(128, 1), new(4, 256)];
            TheoryData<string, int, int> cases = [];
            foreach ((string check, Split split) in Checks.Cases.Where(each => each.Split.M1 * each.Split.M2 <= 16 || larger.Contains(each.Split)))
            {
                cases.Add(check, split.M1, split.M2);
            }

            return cases;
        }
    }

    [ModelledTheory]
    [MemberData(nameof(Cases))]
    public void Holds(string check, int m1, int m2) => Run(nameof(VectorPath.Avx512), check, m1, m2);

    /// <summary>The model is slow, so it is left out where the other tests run the real instructions, unless NOMA_MODELLED is set.</summary>
    private sealed class ModelledTheoryAttribute : TheoryAttribute
    {
        public ModelledTheoryAttribute() =>
            Skip = Vectorization.Path == VectorPath.Avx512 && Environment.GetEnvironmentVariable("NOMA_MODELLED") is null ? "The processor has AVX-512. NOMA_MODELLED=1 runs the model too." : null;
    }

    /// <summary>Loads the project's assemblies once more, with the modelled runtime in place of the real one.</summary>
    private sealed class Modelled : AssemblyLoadContext
    {
        protected override Assembly? Load(AssemblyName name) => name.Name!.StartsWith("Noma.", StringComparison.Ordinal)
            ? LoadFromAssemblyPath(Path.Combine(AppContext.BaseDirectory, name.Name == "Noma.Runtime" ? "modelled" : "", name.Name + ".dll"))
            : null;
    }
}
