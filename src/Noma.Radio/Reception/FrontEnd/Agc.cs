namespace Noma.Radio;

/// <summary>
/// A digital AGC. It scales the stream by a power of two, so that single precision holds its powers at any level.
/// A sample that is not finite becomes 0.
/// </summary>
internal sealed class Agc
{
    /// <summary>How far from 1 the level may wander before the scale changes. A change spoils the bursts that it falls in.</summary>
    private const float Range = 1 << 20;

    /// <summary>The clip on a scaled sample, whose fourth power must still be a float.</summary>
    private const float Largest = 1 << 24;

    private const int Parts = 16;

    public float Scale { get; private set; } = 1;

    public void Reset() => Scale = 1;

    /// <summary>Scales a hop in place, and tells whether the scale has changed.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public bool Apply(Span<Iq> samples)
    {
        Span<Vector<float>> values = MemoryMarshal.Cast<Iq, Vector<float>>(samples);

        // The level is the third highest of the parts' peaks, which no lone pulse can raise.
        (float first, float second, float third) = (0, 0, 0);
        for (int part = 0, length = values.Length / Parts; part < Parts; part++)
        {
            Vector<float> peaks = default;
            foreach (ref Vector<float> value in values.Slice(part * length, length))
            {
                value &= Vector.AsVectorSingle(Vector.LessThanOrEqual(Vector.Abs(value), new Vector<float>(float.MaxValue)));
                peaks = Vector.MaxNative(peaks, Vector.Abs(value));
            }

            float peak = 0;
            for (int lane = 0; lane < Vector<float>.Count; lane++)
            {
                peak = float.MaxNative(peak, peaks[lane]);
            }

            (first, second, third) = (float.MaxNative(first, peak), float.MaxNative(second, float.MinNative(first, peak)), float.MaxNative(third, float.MinNative(second, peak)));
        }

        float before = Scale;
        Scale = third == 0 || third * Scale is > 1 / Range and < Range ? Scale : float.ScaleB(1, Math.Clamp(-float.ILogB(third), -126, 126));
        foreach (ref Vector<float> value in values)
        {
            value = Vector.ClampNative(value * Scale, new(-Largest), new(Largest));
        }

        return Scale != before;
    }
}
