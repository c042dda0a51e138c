using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;

namespace Noma;

/// <summary>One vector of positions, ready for the generated searches.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct SearchBlock<T>
    where T : struct, IAxisLanes<T>
{
    /// <summary>For trying the small user: the one with fewer levels, or user 2 if both have as many.</summary>
    public Reduced<T> Small;

    /// <summary>For trying the large user. It is filled only where a search needs it.</summary>
    public Reduced<T> Large;

    /// <summary>Turns metrics from trying the small user into squared distances. It is 0 where the position is erased.</summary>
    public T SmallUnit;

    /// <summary>The same for trying the large user.</summary>
    public T LargeUnit;

    /// <summary>A mask of the positions where the small user's gains are not all 0.</summary>
    public T HasSmall;

    public T HasLarge;

    /// <summary>Gets the start of the block, which holds the matched filters until it is reduced.</summary>
    [UnscopedRef]
    public ref Matched<T> Matched
    {
        [MethodImpl(AggressiveInlining)]
        get => ref Unsafe.As<SearchBlock<T>, Matched<T>>(ref this);
    }

    [MethodImpl(AggressiveInlining)]
    public void SetMatched(Phasor<T> small, Phasor<T> large, Phasor<T> cross, T smallEnergy, T largeEnergy)
    {
        ref Matched<T> matched = ref Matched;
        matched.SmallI = small.I;
        matched.SmallQ = small.Q;
        matched.LargeI = large.I;
        matched.LargeQ = large.Q;
        matched.CrossI = cross.I;
        matched.CrossQ = cross.Q;
        matched.SmallEnergy = smallEnergy;
        matched.LargeEnergy = largeEnergy;
    }
}

/// <summary>Samples and the gains at which they arrived: the source of <see cref="SearchBlock{T}"/>s.</summary>
internal interface ISearchInput
{
    /// <summary>Gets the number of positions.</summary>
    int Count { get; }

    /// <summary>Gets a value indicating whether there is one antenna, so that nothing lies across a user's gain.</summary>
    bool IsFlat { get; }

    /// <summary>Checks the spans that it holds against the outputs.</summary>
    void Check<TOutput>(in Outputs<TOutput> outputs);

    /// <summary>Fills one block for each vector of a tile.</summary>
    void Reduce<T>(Tile tile, bool largeToo, scoped ref SearchBlock<T> block)
        where T : struct, IAxisLanes<T>;

    /// <summary>Puts a <see cref="Matched{T}"/> at the start of each block instead.</summary>
    void Match<T>(Tile tile, scoped ref SearchBlock<T> block)
        where T : struct, IAxisLanes<T>;
}

/// <summary>The limits that every <see cref="ISearchInput"/> keeps, so that no search overflows or divides by 0.</summary>
internal static class SearchLimits
{
    /// <summary>
    /// 2⁻³⁰. A search measures in units of one user's gain, so neither counts as less than this share of the other. That is far
    /// below the rounding of a sample.
    /// </summary>
    public const float Least = 9.313226e-10f;

    /// <summary>The range of both users' energy in which its least share is a normal float, and its products are finite.</summary>
    private const float LeastEnergy = 5e-19f;

    private const float MostEnergy = 1e30f;

    /// <summary>Finds how many of the larger gain a sample may lie from 0. Past that, squares would drown the differences between points.</summary>
    [MethodImpl(AggressiveInlining)]
    public static float Reach(Split split) => 2048f * (split.M1 + split.M2);

    /// <summary>Makes a mask of the positions that are not erased, from their gains' energy and anything that grows with their samples.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Usable<T>(T energy, T size)
        where T : struct, IAxisLanes<T> => T.Less(T.All(LeastEnergy), energy) & T.Less(energy, T.All(MostEnergy)) & T.Less(size, T.All(float.PositiveInfinity));

    /// <summary>Adds up the magnitudes of both matched filters' parts.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Size<T>(in Matched<T> matched)
        where T : struct, IAxisLanes<T> => T.Abs(matched.SmallI) + T.Abs(matched.SmallQ) + (T.Abs(matched.LargeI) + T.Abs(matched.LargeQ));
}
