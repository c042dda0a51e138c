namespace Noma.Loops;

/// <summary>The factor on each user's LLRs.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct LlrScales(float one, float two)
{
    public readonly float One = one;
    public readonly float Two = two;

    public static LlrScales Unit => new(1, 1);

    /// <summary>Takes the caller's scales, or the defaults for those left out.</summary>
    /// <param name="split">The sizes.</param>
    /// <param name="coarse">The coarse user, or null when either may be.</param>
    /// <param name="scale1">User 1's scale.</param>
    /// <param name="scale2">User 2's scale.</param>
    [MethodImpl(AggressiveInlining)]
    public static LlrScales Checked(Split split, User? coarse, float? scale1, float? scale2)
    {
        var scales = new LlrScales(scale1 ?? Default(split, coarse, User.One), scale2 ?? Default(split, coarse, User.Two));
        Require.Positive(scales.One, nameof(scale1));
        Require.Positive(scales.Two, nameof(scale2));

        // A silent user's scale must not keep the other from the 16-bit kernel.
        return new(split.M1 == 1 ? scales.Two : scales.One, split.M2 == 1 ? scales.One : scales.Two);
    }

    /// <summary>
    /// Fits a user's largest LLR at d²/N0 = 1.5, with one step of noise on top, into 127. Below 1/4 the LLRs near a
    /// boundary, which a decoder needs most, would round to 0, so large constellations saturate instead.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static float Default(Split split, User? coarse, User user)
    {
        Require.User(user);
        bool fine = coarse is not null && coarse != user;
        int span = !fine ? split.M1 * split.M2 : user == User.One ? split.M1 : split.M2;
        float steps = (span / 2) + 1;
        return float.MaxNative(127f / 6 / (steps * steps), 0.25f);
    }
}
