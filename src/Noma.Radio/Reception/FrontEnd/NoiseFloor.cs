namespace Noma.Radio;

/// <summary>One antenna's power in its quietest recent stretch. Where the users pause, that is the noise alone.</summary>
internal struct NoiseFloor()
{
    /// <summary>
    /// The factor by which the floor may rise in a hop, which is 1 dB in 600,000 samples.
    /// More follows a rising gain, and forgets a pause sooner.
    /// </summary>
    private const float Rise = 1.0002f;

    private float _last;
    private float _beforeLast;

    public float Power { get; private set; } = float.PositiveInfinity;

    /// <summary>Takes a hop's variance. A stretch is three hops, and one that touches digital silence says nothing of the noise.</summary>
    public void Add(float variance)
    {
        bool isLive = Math.Min(variance, Math.Min(_last, _beforeLast)) > 0;
        Power = Math.Min(Power * Rise, isLive ? Math.Max(variance, Math.Max(_last, _beforeLast)) : float.PositiveInfinity);
        (_beforeLast, _last) = (_last, variance);
    }
}
