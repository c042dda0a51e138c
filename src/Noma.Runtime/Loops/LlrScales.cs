namespace Noma.Loops;

/// <summary>The factor on each user's LLRs.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct LlrScales(float one, float two)
{
    public readonly float One = one;
    public readonly float Two = two;

    /// <summary>
    /// The default where each sample has its own channel. The LLRs that a decoder needs then come from the fades, and
    /// are small whatever the pair: an eighth is fine enough for them, and 16 is as good as certain.
    /// </summary>
    public const float Faded = 8;

    public static LlrScales Unit => new(1, 1);

    [MethodImpl(AggressiveInlining)]
    public LlrScales Times(float factor) => new(One * factor, Two * factor);

    /// <summary>Checks the scales, once the defaults stand in for those that the caller left out.</summary>
    [MethodImpl(AggressiveInlining)]
    public static LlrScales Checked(Split split, float scale1, float scale2)
    {
        Require.Positive(scale1);
        Require.Positive(scale2);

        // A silent user's scale must not keep the other from the AVX-512 kernels, which need both to be near each other.
        return new(split.M1 == 1 ? scale2 : scale1, split.M2 == 1 ? scale1 : scale2);
    }

    /// <summary>
    /// Finds the default for a fixed channel. It fits a user's largest LLR at d²/N0 = 1.5, with one step of noise on top, into 127.
    /// Below 1/4 the LLRs near a boundary, which a decoder needs most, would round to 0, so large constellations saturate instead.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static float Fixed(Split split, User coarse, User user)
    {
        Require.User(user);
        int span = coarse == user ? split.M1 * split.M2 : user == User.One ? split.M1 : split.M2;
        float steps = (span / 2) + 1;
        return float.MaxNative(127f / 6 / (steps * steps), 0.25f);
    }
}
