using System.Runtime.InteropServices;

namespace Noma;

/// <summary>
/// Picks each position's coarse user, so that the larger of the users' <i>loads</i> is least. A load is a sum of powers, each as a share of the limit.
/// User 1 is coarse below a threshold on the ratio u2/u1, which is found by bisection on the ratio's bits.
/// </summary>
/// <remarks>The sums are the same on every processor, so that both ends of a link make the same choice.</remarks>
/// <param name="ratios">Each position's ratio, or a negative number where it is not usable. Ties are overwritten.</param>
/// <param name="costs1">User 1's share where it is fine. Where it is coarse, it spends M2² times as much.</param>
/// <param name="costs2">User 2's share where it is fine. Where it is coarse, it spends M1² times as much.</param>
/// <param name="m1">User 1's size.</param>
/// <param name="m2">User 2's size.</param>
internal readonly ref struct Sharing(Span<float> ratios, ReadOnlySpan<float> costs1, ReadOnlySpan<float> costs2, int m1, int m2)
{
    /// <summary>The step of the threshold. Ratios within about 0.03 % tie, so the rounding of a flat channel's magnitudes does not part them.</summary>
    private const int Step = 1 << 11;

    /// <summary>A factor on the gain that covers the rounding of the sums.</summary>
    private const double Margin = 1 - 2e-6;

    private readonly Span<int> _keys = MemoryMarshal.Cast<float, int>(ratios);
    private readonly ReadOnlySpan<float> _costs1 = costs1;
    private readonly ReadOnlySpan<float> _costs2 = costs2;

    /// <summary>Writes the coarse users, and gives the factor by which all distances may grow. Theorem 1 is as good unless that is above 1.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public float Choose(Span<User> coarse)
    {
        // Half a step keeps a ratio of 1 away from the edge of a tie.
        int threshold = -Step / 2;
        for (int step = 1 << 30; step >= Step; step >>= 1)
        {
            (double one, double two) = Loads(threshold + step);
            threshold += one <= two ? step : 0;
        }

        // Between this threshold and the next, the loads cross.
        (int low, int high) = (Math.Max(threshold, 0), (int)Math.Min((long)threshold + Step, int.MaxValue));
        Span<int> keys = _keys;
        (int usable, int ties) = (0, 0);
        for (int index = 0; index < keys.Length; index++)
        {
            int key = keys[index];
            coarse[index] = (User)((int)User.One + (key >= low ? 1 : 0));
            usable += key >= 0 ? 1 : 0;
            ties += (key >= low ? 1 : 0) & (key < high ? 1 : 0);
        }

        // The ties that user 1 takes are spread evenly along the span.
        (double One, double Two) loads = Loads(low);
        int taken = Taken(loads, Loads(high), ties);
        for (long index = 0, owed = ties / 2; taken > 0 && index < keys.Length; index++)
        {
            if ((uint)(keys[(int)index] - low) < (uint)(high - low) && (owed += taken) >= ties)
            {
                (keys[(int)index], coarse[(int)index], owed) = (-1, User.One, owed - ties);
            }
        }

        (double load1, double load2) = taken > 0 ? Loads(low) : loads;
        return usable == 0 ? 1 : (float)(Math.Sqrt(usable / Math.Max(load1, load2)) * Margin);
    }

    /// <summary>Finds how many ties user 1 should take, from the loads when it takes none and when it takes all.</summary>
    private static int Taken((double One, double Two) none, (double One, double Two) all, int ties)
    {
        (double rise, double fall) = ((all.One - none.One) / ties, (none.Two - all.Two) / ties);
        int below = (none.Two - none.One) / (rise + fall) is > 0 and var crossing ? (int)Math.Min(crossing, ties) : 0;
        return below < ties && none.One + ((below + 1) * rise) < none.Two - (below * fall) ? below + 1 : below;
    }

    /// <summary>Sums the loads when user 1 is coarse below a key.</summary>
    private (double One, double Two) Loads(int threshold) => SplitSums.Of(_keys, threshold, _costs1, m2 * m2, _costs2, m1 * m1);
}
