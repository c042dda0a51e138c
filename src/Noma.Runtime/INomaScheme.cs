using System.ComponentModel;

namespace Noma;

/// <summary>A type that holds compiled kernels for one or more splits. The generator implements it.</summary>
public interface INomaScheme
{
    /// <summary>Gets the only split of a scheme that has one, and <see langword="default"/> otherwise.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    static virtual Split OnlySplit => default;

    /// <summary>Tells whether the scheme holds kernels for a split.</summary>
    /// <param name="split">The sizes.</param>
    /// <returns><see langword="true"/> if it does.</returns>
    static abstract bool Serves(Split split);

    /// <summary>Runs a job on the kernels of a split that the scheme serves.</summary>
    /// <typeparam name="TJob">The kind of job.</typeparam>
    /// <param name="split">The sizes.</param>
    /// <param name="job">The job.</param>
    [EditorBrowsable(EditorBrowsableState.Never)]
    static abstract void Run<TJob>(Split split, ref TJob job)
        where TJob : IKernelJob, allows ref struct;
}
