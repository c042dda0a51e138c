namespace Noma;

/// <summary>The distance d of a regular QAM, and the way from samples to <i>positions</i>: samples over 2d.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Spacing(float distance)
{
    /// <summary>
    /// 2⁻⁷⁰. A multiply on a denormal number takes from twice to a hundred times as long, and an add does not. So samples
    /// first get this share of d added, which makes the denormal ones normal and is lost in the rounding of all others.
    /// </summary>
    public const float NudgeShare = 8.4703295e-22f;

    public float Distance { get; } = distance;

    public float Nudge { get; } = distance * NudgeShare;

    /// <summary>Gets 1/2d.</summary>
    public float Inverse { get; } = 0.5f / distance;

    [MethodImpl(AggressiveInlining)]
    public T Position<T>(T samples)
        where T : struct, IFloatLanes<T> => (samples + T.All(Nudge)) * T.All(Inverse);
}
