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
