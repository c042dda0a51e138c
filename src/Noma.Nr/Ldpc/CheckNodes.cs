using System.Runtime.Intrinsics;

namespace Noma.Nr;

/// <summary>The decoder's kernel: the Z checks of one row, a vector at a time. Every offset is into the workspace of <see cref="TannerGraph"/>.</summary>
/// <remarks>
/// A row's <i>leaf</i> is its extension column. No other row touches it, so its LLRs enter the checks as received, and it keeps no messages.
/// A core row's leaf is a column of sure zeros. Lanes past Z hold junk, which never reaches the others.
/// </remarks>
internal static class CheckNodes<T>
    where T : struct, IBytes<T>
{
    /// <summary>
    /// The largest message. Three of them cannot outvote a saturated bit; at 48 they can, and undo good blocks.
    /// At 30, high rates get an error floor.
    /// </summary>
    private const sbyte MaxMessage = 42;

    // A row's summary: for each check, its least magnitude and its two messages.
    private const int Least = 0, ToWeakest = LdpcCode.MaxLifting, ToOthers = 2 * LdpcCode.MaxLifting;

    /// <summary>Takes each bit's last message off its LLR, and sums up those inputs for each check. The inputs replace the messages.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Gather(ref sbyte work, ReadOnlySpan<int> reads, ref sbyte leaf, ref sbyte lastMessages, ref sbyte inputs, ref sbyte summary, nint lifting)
    {
        nint stride = Last(lifting) + T.Count;
        for (nint check = 0; check < lifting; check += T.Count)
        {
            ref sbyte bits = ref Unsafe.Add(ref work, check);
            nint slot = check;
            T sign = T.Load(ref leaf, check);
            (T least, T second, T third) = (T.Abs(sign), T.Of(127), T.Of(127));
            foreach (int read in reads)
            {
                T input = T.SubtractSaturate(T.Load(ref bits, read), T.Load(ref lastMessages, slot));
                input.Store(ref inputs, slot);
                slot += stride;
                sign ^= input;
                T magnitude = T.Abs(input);
                T larger = T.Max(least, magnitude);
                least = T.Min(least, magnitude);
                third = T.Min(third, T.Max(second, larger));
                second = T.Min(second, larger);
            }

            // The weakest bit hears the next two, and every other bit hears all three.
            T toWeakest = BoxPlus(second, third);
            T toOthers = BoxPlus(T.Min(least, toWeakest), T.Max(least, toWeakest));
            least.Store(ref summary, Least + check);
            T.TimesSign(T.Min(toWeakest, T.Of(MaxMessage)), sign).Store(ref summary, ToWeakest + check);
            T.TimesSign(T.Min(toOthers, T.Of(MaxMessage)), sign).Store(ref summary, ToOthers + check);
        }
    }

    /// <summary>Adds the new messages to one column's inputs, and writes the column twice over, in this row's rotation.</summary>
    /// <remarks>Going column by column keeps each store's address free of loads. Some processors hold every later load until it is known.</remarks>
    [MethodImpl(AggressiveInlining)]
    public static void Scatter(ref sbyte column, ref sbyte messages, ref sbyte summary, nint lifting)
    {
        // The last vector goes first. Its junk lies where the second copy starts, which the first vector then writes.
        ref sbyte again = ref Unsafe.Add(ref column, lifting);
        for (nint check = Last(lifting); check >= 0; check -= T.Count)
        {
            T input = T.Load(ref messages, check);
            T posterior = T.AddSaturate(input, Message(input, ref summary, check));

            // Only what saturation let through is kept, or the next iteration would take off more than this one added.
            (posterior - input).Store(ref messages, check);
            posterior.Store(ref column, check);
            posterior.Store(ref again, check);
        }
    }

    /// <summary>Writes the checks' messages to the leaf, in whole vectors.</summary>
    public static void Answer(ref sbyte leaf, ref sbyte messages, ref sbyte summary, nint lifting)
    {
        for (nint check = 0; check < lifting; check += T.Count)
        {
            Message(T.Load(ref leaf, check), ref summary, check).Store(ref messages, check);
        }
    }

    /// <summary>Tells whether every check holds and no bit is undecided. A leaf that is less sure than all the check's other bits follows them.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static bool Hold(ref sbyte work, ReadOnlySpan<int> reads, ref sbyte leaf, nint lifting)
    {
        for (nint check = 0; check < lifting; check += T.Count)
        {
            ref sbyte bits = ref Unsafe.Add(ref work, check);
            (T sign, T least) = (T.Load(ref leaf, check), T.Of(127));
            T leafMagnitude = T.Abs(sign);
            foreach (int read in reads)
            {
                T posterior = T.Load(ref bits, read);
                sign ^= posterior;
                least = T.Min(least, T.Abs(posterior));
            }

            ulong broken = T.IfEqual(T.Min(least, leafMagnitude), least, sign, default).Signs() | (least - T.Of(1)).Signs();
            if (broken << (int)(64 - Math.Min(lifting - check, T.Count)) != 0)
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(AggressiveInlining)]
    private static nint Last(nint lifting) => (lifting - 1) & -T.Count;

    [MethodImpl(AggressiveInlining)]
    private static T Message(T input, ref sbyte summary, nint check) =>
        T.TimesSign(T.IfEqual(T.Abs(input), T.Load(ref summary, Least + check), T.Load(ref summary, ToWeakest + check), T.Load(ref summary, ToOthers + check)), input);

    /// <summary>For magnitudes a ≤ b, a ⊞ b is nearly a − ln(1 + e^(a − b)). The table holds that logarithm at the workspace's scale of 4.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T BoxPlus(T smaller, T larger) =>
        T.Reduce(smaller, T.Lookup(Vector128.Create((sbyte)3, 2, 2, 2, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0), T.Min(larger - smaller, T.Of(15))));
}
