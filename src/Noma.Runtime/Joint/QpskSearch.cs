namespace Noma;

/// <summary>The differences of two QPSK users, straight from the matched filters. All their points have one energy, so nothing is divided or squared.</summary>
/// <remarks>
/// A point s of the tried user scores Re(s*·z) + |Re u| + |Im u|, where u is the other's filter less correlation·s. On each axis,
/// |u| less the part that all points share is −m ∓ k for ±s. Here m is the smaller magnitude of u's two terms, and k is m with the
/// sign of their product. That form keeps a strong user's score from drowning a weak one's.
/// </remarks>
internal static class QpskSearch
{
    [MethodImpl(AggressiveInlining)]
    public static bool Serves<TKernels>()
        where TKernels : struct, IPairKernels => TKernels.Bits1 == 1 && TKernels.Bits2 == 1;

    /// <summary>Finds half of each squared distance's difference, as I and Q of user 1 and then of user 2.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Differences<T>(in Matched<T> matched, ref T differences)
        where T : struct, IAxisLanes<T>
    {
        // Correlation·(1 + j) = b + ja, and correlation·(1 − j) = a − jb. Its conjugate exchanges a and b.
        (T a, T b) = (matched.CrossI + matched.CrossQ, matched.CrossI - matched.CrossQ);
        (Phasor<T> small, Phasor<T> large) = (new(matched.SmallI, matched.SmallQ), new(matched.LargeI, matched.LargeQ));
        Try(large, small, b, a, ref differences);
        Try(small, large, a, b, ref Unsafe.Add(ref differences, 2));
    }

    [MethodImpl(AggressiveInlining)]
    private static void Try<T>(Phasor<T> tried, Phasor<T> other, T a, T b, ref T differences)
        where T : struct, IAxisLanes<T>
    {
        T sign = T.All(-0f);
        (T sizeA, T sizeB, T sizeI, T sizeQ) = (T.Abs(a), T.Abs(b), T.Abs(other.I), T.Abs(other.Q));
        (T bI, T aQ, T aI, T bQ) = (T.Least(sizeB, sizeI), T.Least(sizeA, sizeQ), T.Least(sizeA, sizeI), T.Least(sizeB, sizeQ));

        // The costs of ±(1 + j) are same ∓ sameLead, and those of ±(1 − j) are mixed ∓ mixedLead.
        (T same, T mixed) = (bI + aQ, aI + bQ);
        T sameLead = tried.I + tried.Q - (bI ^ ((b ^ other.I) & sign)) - (aQ ^ ((a ^ other.Q) & sign));
        T mixedLead = tried.I - tried.Q - (aI ^ ((a ^ other.I) & sign)) + (bQ ^ ((b ^ other.Q) & sign));
        (T up, T down, T right, T left) = (same - sameLead, same + sameLead, mixed - mixedLead, mixed + mixedLead);
        differences = T.Min(down, left) - T.Min(up, right);
        Unsafe.Add(ref differences, 1) = T.Min(down, right) - T.Min(up, left);
    }
}
