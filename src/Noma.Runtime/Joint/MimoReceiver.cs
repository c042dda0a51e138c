namespace Noma;

/// <summary>
/// The maximum-likelihood receiver for gains that change with each sample, on one antenna or several. On each antenna a sample is
/// gain1·s1 + gain2·s2 + noise, where s holds a user's PAM levels. It views the caller's spans.
/// </summary>
/// <typeparam name="TScheme">The declared pair or sum size.</typeparam>
/// <remarks>
/// <para>
/// Samples come one antenna after the other: with n <i>positions</i>, antenna a's are at a·n to a·n + n − 1. Outputs, and a span
/// of variances, have one entry for each position. All antennas have the same noise variance; where they do not, or
/// where there is interference, put a <see cref="Combiner"/> in front.
/// </para>
/// <para>
/// A user whose gains are all 0 at a position is absent there: it gets its lowest levels and LLR 0, and the other is decided alone.
/// A position is erased in the same way for both users if a sample, a gain or their product is not a finite float, or if the norm of all its gains is
/// outside 1e-9 to 1e15. A sample over a thousand times as far from 0 as any point is pulled in along its direction.
/// </para>
/// </remarks>
/// <example>
/// <code>
/// var receiver = new MimoReceiver&lt;Uplink&gt;(gains1, gains2, antennas: 2);
/// receiver.Demap(y, noiseVariance, llr1, llr2); // y holds antenna 0's samples, then antenna 1's
/// </code>
/// </example>
public readonly ref partial struct MimoReceiver<TScheme> : IReceiver
    where TScheme : struct, INomaScheme
{
    private readonly ReadOnlySpan<Iq> _gains1;
    private readonly ReadOnlySpan<Iq> _gains2;

    /// <summary>Makes a receiver for a declared pair.</summary>
    /// <param name="gains1">User 1's channel times its precoder: laid out as the samples are, or one for each antenna. A silent user's are ignored.</param>
    /// <param name="gains2">User 2's channel times its precoder: laid out as the samples are, or one for each antenna. A silent user's are ignored.</param>
    /// <param name="antennas">The number of antennas, from 1 to 64.</param>
    /// <exception cref="ArgumentException">The antennas are out of range or do not divide the gains, or the scheme has several splits.</exception>
    public MimoReceiver(ReadOnlySpan<Iq> gains1, ReadOnlySpan<Iq> gains2, int antennas = 1)
        : this(TScheme.OnlySplit, gains1, gains2, antennas)
    {
    }

    /// <summary>Makes a receiver for one split of a scheme.</summary>
    /// <param name="split">The sizes.</param>
    /// <param name="gains1">User 1's channel times its precoder: laid out as the samples are, or one for each antenna. A silent user's are ignored.</param>
    /// <param name="gains2">User 2's channel times its precoder: laid out as the samples are, or one for each antenna. A silent user's are ignored.</param>
    /// <param name="antennas">The number of antennas, from 1 to 64.</param>
    /// <exception cref="ArgumentException">The antennas are out of range or do not divide the gains, or the scheme has no such split.</exception>
    public MimoReceiver(Split split, ReadOnlySpan<Iq> gains1, ReadOnlySpan<Iq> gains2, int antennas = 1)
    {
        Require.Served<TScheme>(split);
        Require.Antennas(antennas);
        (Split, Antennas) = (split, antennas);
        _gains1 = split.M1 == 1 ? [] : gains1;
        _gains2 = split.M2 == 1 ? [] : gains2;
        Require.That(_gains1.Length % antennas == 0, nameof(gains1), "Each antenna must have as many gains.");
        Require.That(_gains2.Length % antennas == 0, nameof(gains2), "Each antenna must have as many gains.");
    }

    /// <inheritdoc/>
    public Split Split { get; }

    /// <summary>Gets the number of antennas.</summary>
    public int Antennas { get; }

    /// <inheritdoc/>
    public void Detect(ReadOnlySpan<Iq> samples, Span<byte> bits1, Span<byte> bits2) => Run(samples, new JointBits(bits1, bits2));

    /// <inheritdoc/>
    public void Detect(ReadOnlySpan<Iq16> samples, Span<byte> bits1, Span<byte> bits2) => Run(samples, new JointBits(bits1, bits2));

    /// <inheritdoc/>
    public void Demap(ReadOnlySpan<Iq> samples, float noiseVariance, Span<float> llr1, Span<float> llr2) =>
        Soft(samples, new UniformNoise(noiseVariance), llr1, llr2, LlrScales.Unit);

    /// <inheritdoc/>
    public void Demap(ReadOnlySpan<Iq> samples, ReadOnlySpan<float> noiseVariance, Span<float> llr1, Span<float> llr2) =>
        Soft(samples, new SampleNoise(noiseVariance), llr1, llr2, LlrScales.Unit);

    /// <inheritdoc/>
    public void Demap(ReadOnlySpan<Iq16> samples, float noiseVariance, Span<float> llr1, Span<float> llr2) =>
        Soft(samples, new UniformNoise(noiseVariance), llr1, llr2, LlrScales.Unit);

    /// <inheritdoc/>
    public void Demap(ReadOnlySpan<Iq16> samples, ReadOnlySpan<float> noiseVariance, Span<float> llr1, Span<float> llr2) =>
        Soft(samples, new SampleNoise(noiseVariance), llr1, llr2, LlrScales.Unit);

    /// <inheritdoc/>
    public void Demap(ReadOnlySpan<Iq> samples, float noiseVariance, Span<sbyte> llr1, Span<sbyte> llr2, float? scale1 = null, float? scale2 = null) =>
        Soft(samples, new UniformNoise(noiseVariance), llr1, llr2, Scales(scale1, scale2));

    /// <inheritdoc/>
    public void Demap(ReadOnlySpan<Iq> samples, ReadOnlySpan<float> noiseVariance, Span<sbyte> llr1, Span<sbyte> llr2, float? scale1 = null, float? scale2 = null) =>
        Soft(samples, new SampleNoise(noiseVariance), llr1, llr2, Scales(scale1, scale2));

    /// <inheritdoc/>
    public void Demap(ReadOnlySpan<Iq16> samples, float noiseVariance, Span<sbyte> llr1, Span<sbyte> llr2, float? scale1 = null, float? scale2 = null) =>
        Soft(samples, new UniformNoise(noiseVariance), llr1, llr2, Scales(scale1, scale2));

    /// <inheritdoc/>
    public void Demap(ReadOnlySpan<Iq16> samples, ReadOnlySpan<float> noiseVariance, Span<sbyte> llr1, Span<sbyte> llr2, float? scale1 = null, float? scale2 = null) =>
        Soft(samples, new SampleNoise(noiseVariance), llr1, llr2, Scales(scale1, scale2));

    /// <inheritdoc/>
    public float DefaultScale(User user)
    {
        Require.User(user);
        return LlrScales.Faded;
    }

    /// <summary>Formats the split and the number of antennas, for logs and debuggers.</summary>
    /// <returns>One line, in the invariant culture.</returns>
    public override string ToString() => $"MimoReceiver {{ Split = {Split}, Antennas = {Antennas} }}";

    private LlrScales Scales(float? scale1, float? scale2) => LlrScales.Checked(Split, scale1 ?? LlrScales.Faded, scale2 ?? LlrScales.Faded);

    private void Soft<TSample, TNoise, TLlr>(ReadOnlySpan<TSample> samples, TNoise noise, Span<TLlr> llr1, Span<TLlr> llr2, LlrScales scales)
        where TNoise : struct, INoise, allows ref struct => Run(samples, new JointLlrs<TNoise, TLlr>(noise, new(llr1, llr2), scales, unit: 1));

    [MethodImpl(AggressiveInlining)]
    private void Run<TSample, TOutput>(ReadOnlySpan<TSample> samples, TOutput output)
        where TOutput : struct, IJointOutput, allows ref struct
    {
        var job = new JointJob<AntennaInput<TSample>, TOutput>(new(Split, samples, _gains1, _gains2, Antennas), output);
        Dispatch<TScheme>.Run(Split, ref job);
    }
}
