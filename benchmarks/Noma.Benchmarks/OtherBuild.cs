using System.Reflection;
using System.Runtime.Loader;

namespace Noma.Benchmarks;

/// <summary>Loads the benchmarks of another commit beside these, with that commit's libraries, so that both are timed in one run.</summary>
internal sealed class OtherBuild(string folder) : AssemblyLoadContext
{
    protected override Assembly? Load(AssemblyName assemblyName) => assemblyName.Name!.StartsWith("Noma.", StringComparison.Ordinal)
        ? LoadFromAssemblyPath(Path.GetFullPath(Path.Combine(folder, assemblyName.Name + ".dll")))
        : null;
}
