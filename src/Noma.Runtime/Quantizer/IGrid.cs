namespace Noma;

/// <summary>The regular QAM of each sample: its distance, and which user is coarse. An index counts samples.</summary>
internal interface IGrid
{
    /// <summary>Gets a value indicating whether each sample has its own distance and coarse user.</summary>
    static abstract bool Varies { get; }

    /// <summary>Gets the spacing that all samples share. Where they do not, its distance is 1.</summary>
    Spacing Common { get; }

    /// <summary>Gets the distances, if there is one for each sample.</summary>
    ReadOnlySpan<float> Distances { get; }

    /// <summary>Gets the coarse users, if there is one for each sample.</summary>
    ReadOnlySpan<User> Coarse { get; }

    static abstract bool MayBeCoarse(User user);

    /// <summary>Checks the spans that the grid holds.</summary>
    void Check<TOutput>(in Outputs<TOutput> outputs);

    /// <summary>Puts the nudge and the inverse of the <see cref="Spacing"/> in vectors, if all samples share them.</summary>
    Invariants<T> PrepareSpacing<T>()
        where T : struct, IFloatLanes<T>;

    /// <summary>Decides four vectors of samples, and writes their packed bits.</summary>
    void Detect<TKernels, T>(nuint index, T a, T b, T c, T d, Invariants<T> spacing, ref byte bits1, ref byte bits2)
        where TKernels : struct, IPairKernels
        where T : struct, IBlockLanes<T>;

    /// <summary>Decides one sample, and gives each user's label.</summary>
    (int One, int Two) Detect<TKernels>(nuint index, OneSample sample)
        where TKernels : struct, IPairKernels;

    /// <summary>Works out the share of the <see cref="LlrFactors"/> that is the same for the whole span.</summary>
    Invariants<T> PrepareFactors<TNoise, T>(TNoise noise, LlrScales scales, float largest)
        where TNoise : struct, INoise, allows ref struct
        where T : struct, IArithmetic<T>;

    /// <summary>Computes the float LLRs of one vector of samples.</summary>
    void Demap<TKernels, TMetric, TNoise, T>(nuint index, T samples, TNoise noise, Invariants<T> prepared, ref Llrs<T> llrs)
        where TKernels : struct, IPairKernels
        where TMetric : struct, IMetric
        where TNoise : struct, INoise, allows ref struct
        where T : struct, ILanes<T>;

    /// <summary>Turns one vector of samples, with I and Q apart, into their positions, and gives their factors.</summary>
    Invariants<T> Locate<TNoise, T>(nuint index, ref T i, ref T q, TNoise noise, Invariants<T> spacing, Invariants<T> prepared)
        where TNoise : struct, INoise, allows ref struct
        where T : struct, IAxisLanes<T>;

    /// <summary>Computes the LLRs of one vector of located samples, as words.</summary>
    void Words<TKernels, T>(nuint index, scoped in Located<T> samples, scoped ref Llrs<T> words)
        where TKernels : struct, IPairKernels
        where T : struct, IAxisLanes<T>;
}
