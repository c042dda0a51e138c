using System.Runtime.Intrinsics;

namespace Noma.Radio;

/// <summary>A score for each of the code's 64 states, in order. A state is the last six bits, with the newest lowest.</summary>
/// <remarks>
/// States j and j + 32 lead to 2j and 2j + 1. Both polynomials tap the newest and the oldest bit, so those four branches differ in
/// sign only. A branch scores the sum of its LLRs, each negated where its bit is 1.
/// </remarks>
internal struct Scores<T>
    where T : struct, IWords<T>
{
    /// <summary>The steps between two calls of <see cref="Rebase"/>. A score moves by at most 256 a step, and no sum of two overflows.</summary>
    public const int Group = 16;

    private const short Unreachable = -8192;

    public T From0;
    public T From16;
    public T From32;
    public T From48;

    /// <summary>Gets the scores at either end of a block, where the register is clear.</summary>
    public static Scores<T> Cleared
    {
        [MethodImpl(AggressiveInlining)]
        get
        {
            var none = Vector128.Create(Unreachable);
            return new() { From0 = T.Of(none.WithElement(0, (short)0), none), From16 = T.Of(none, none), From32 = T.Of(none, none), From48 = T.Of(none, none) };
        }
    }

    /// <summary>Finds the branch from j to 2j, for j from 0 and from 16. Bit 3 of j changes no coded bit, and bit 4 flips the first.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Branches(ref sbyte llrs, out T from0, out T from16)
    {
        T first = T.Times(ref llrs, Vector128.Create(1, 1, -1, -1, -1, -1, 1, 1));
        T second = T.Times(ref Unsafe.Add(ref llrs, 1), Vector128.Create(1, -1, -1, 1, -1, 1, 1, -1));
        (from0, from16) = (second + first, second - first);
    }

    /// <summary>Takes one step on. Bit s of the result is set where the best way to state s dropped a 1 from the register.</summary>
    [MethodImpl(AggressiveInlining)]
    public ulong Forward(ref sbyte llrs)
    {
        Branches(ref llrs, out T branch0, out T branch16);
        uint lower = Butterflies(From0, From32, branch0, out T to0, out T to16);
        uint upper = Butterflies(From16, From48, branch16, out From32, out From48);
        (From0, From16) = (to0, to16);
        return lower | ((ulong)upper << 32);
    }

    /// <summary>Counts every score from that of state 0.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Rebase()
    {
        T level = T.First(From0);
        (From0, From16, From32, From48) = (From0 - level, From16 - level, From32 - level, From48 - level);
    }

    [MethodImpl(AggressiveInlining)]
    private static uint Butterflies(T low, T high, T branch, out T lower, out T upper)
    {
        (T evenViaLow, T evenViaHigh, T oddViaLow, T oddViaHigh) = (low + branch, high - branch, low - branch, high + branch);
        T.Zip(T.Max(evenViaLow, evenViaHigh), T.Max(oddViaLow, oddViaHigh), out lower, out upper);
        return T.ZippedSigns(evenViaLow - evenViaHigh, oddViaLow - oddViaHigh);
    }
}
