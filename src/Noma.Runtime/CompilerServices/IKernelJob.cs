using System.ComponentModel;

namespace Noma.CompilerServices;

/// <summary>
/// Work that the runtime hands to a scheme, which calls it back with its kernels as a type argument. The kernels
/// stay private to the generated file, and the compiler still specialises each loop for them.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IKernelJob
{
    /// <summary>Does the work.</summary>
    /// <typeparam name="TKernels">The kernels of one split.</typeparam>
    void Run<TKernels>()
        where TKernels : struct, IPairKernels;
}
