using System.Runtime.Intrinsics;

namespace Noma;

/// <summary>A way to bring samples into 16 bits, so that an LLR is one table's intercept plus another's slope times an offset.</summary>
internal interface IWideForm
{
    /// <summary>Sets the form up, unless words cannot hold these LLRs closely enough. The variance counts only if it is the one for all samples.
    /// Where the orders vary, the distance is 1.</summary>
    bool TryStart<TKernels, TOrders>(Spacing spacing, float variance, LlrScales scales)
        where TKernels : struct, IPairKernels
        where TOrders : struct, IOrders;

    /// <summary>Scales a bit's generated intercepts <paramref name="a"/> and slopes <paramref name="b"/> to tables of 32 words.</summary>
    void Tables<TKernels, TOrders>(int bit, Vector256<sbyte> a, Vector256<sbyte> b, out Vector512<short> intercepts, out Vector512<short> slopes)
        where TKernels : struct, IPairKernels
        where TOrders : struct, IOrders;

    /// <summary>
    /// Does the float half of a block. A cell is the half-cell's entry in the tables, where 0 erases the axis. The factor
    /// is the factor on the intercepts, when each sample has its own variance.
    /// </summary>
    void Locate<TKernels, TOrders, TSample>(
        scoped in WideInput<TSample> input, nuint index, out Vector512<short> cell, out Vector512<short> offset, out Vector512<short> factor)
        where TKernels : struct, IPairKernels
        where TOrders : struct, IOrders;

    /// <summary>Does the word half of a block, for one bit, from its cells' entries.</summary>
    Vector512<short> Llr<TKernels, TOrders>(int bit, Vector512<short> intercept, Vector512<short> slope, Vector512<short> offset, Vector512<short> factor)
        where TKernels : struct, IPairKernels
        where TOrders : struct, IOrders;
}
